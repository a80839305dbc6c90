import { groupBy } from '../../../core/collections.ts';
import { withoutUndefined } from '../../../core/json.ts';
import type { Component, Viewpoint } from '../../../core/schemas/viewpoints.ts';
import type { XmlElement } from '../../xml/parse.ts';
import { orNone } from '../topic.ts';
import { colorFrom, globalIdFrom } from '../values.ts';
import { all, attribute, first, flag, listed, type Maybe, text } from './elements.ts';
import type { Warnings } from './warnings.ts';

type Shown = Pick<Viewpoint, 'selection' | 'visibility' | 'coloring'>;

function componentsFrom(elements: XmlElement[], warnings: Warnings): Component[] {
  return elements.flatMap((element) => {
    const id = warnings.name('IfcGuid', attribute(element, 'IfcGuid'));
    const component = withoutUndefined({
      id: id && globalIdFrom(id),
      originatingSystem: warnings.text('OriginatingSystem', text(element, 'OriginatingSystem')),
      authoringToolId: warnings.text('AuthoringToolId', text(element, 'AuthoringToolId')),
    });
    return Object.keys(component).length ? [component] : [];
  });
}

/** BCF 2.0 has one list of components, and no way to say what becomes of the rest of the model. */
function fromFlatList(list: XmlElement[], warnings: Warnings): Shown {
  const read = (elements: XmlElement[]): Component[] => componentsFrom(elements, warnings);
  const hidden = list.filter((element) => flag(element, 'Visible') === false);
  // A component that is listed for no other reason is listed to be shown alone.
  const isolates = list.some((element) => !flag(element, 'Selected') && !attribute(element, 'Color'));
  let visibility: Shown['visibility'];
  if (hidden.length) visibility = { default: true, exceptions: read(hidden) };
  else if (isolates) visibility = { default: false, exceptions: read(list) };
  const colored = [...groupBy(list, (element) => colorFrom(attribute(element, 'Color')))];
  return {
    selection: orNone(read(list.filter((element) => flag(element, 'Selected')))),
    visibility,
    coloring: orNone(colored.flatMap(([color, elements]) => (color ? [{ color, components: read(elements) }] : []))),
  };
}

function visibilityFrom(components: Maybe, isVersion3: boolean, warnings: Warnings): Shown['visibility'] {
  const visibility = first(components, 'Visibility');
  const hints = first(visibility, 'ViewSetupHints') ?? first(components, 'ViewSetupHints');
  if (!visibility && !hints) return undefined;
  const exceptions = componentsFrom(all(first(visibility, 'Exceptions'), 'Component'), warnings);
  // 2.1 names no default. Hiding everything, with no exception, cannot have been meant.
  const unstated = !visibility || (!isVersion3 && !exceptions.length);
  return withoutUndefined({
    default: flag(visibility, 'DefaultVisibility') ?? unstated,
    exceptions,
    spaces: flag(hints, 'SpacesVisible'),
    spaceBoundaries: flag(hints, 'SpaceBoundariesVisible'),
    openings: flag(hints, 'OpeningsVisible'),
  });
}

export function readComponents(components: Maybe, isVersion3: boolean, warnings: Warnings): Shown {
  const flat = all(components, 'Component');
  if (flat.length) return fromFlatList(flat, warnings);
  const coloring = all(first(components, 'Coloring'), 'Color').flatMap((group) => {
    const color = colorFrom(attribute(group, 'Color'));
    if (!color) return warnings.add('bad-color', 'A colour that is not RRGGBB or AARRGGBB was left out.') ?? [];
    const members = componentsFrom(listed(group, 'Components', 'Component'), warnings);
    return members.length ? [{ color, components: members }] : [];
  });
  return {
    selection: orNone(componentsFrom(all(first(components, 'Selection'), 'Component'), warnings)),
    visibility: visibilityFrom(components, isVersion3, warnings),
    coloring: orNone(coloring),
  };
}
