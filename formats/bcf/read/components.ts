import { groupBy } from '../../../core/collections.ts';
import { withoutUndefined } from '../../../core/json.ts';
import type { Component, Viewpoint } from '../../../core/schemas/viewpoints.ts';
import type { XmlElement } from '../../xml/parse.ts';
import { nonEmpty } from '../topic.ts';
import { colorFrom, globalIdFrom } from '../values.ts';
import {
  attribute,
  booleanAttribute,
  childrenNamed,
  childText,
  firstChild,
  listItems,
  type OptionalElement,
} from './elements.ts';
import type { BcfWarningList } from './warnings.ts';

type ComponentDisplay = Pick<Viewpoint, 'selection' | 'visibility' | 'coloring'>;

function componentsFrom(elements: XmlElement[], warnings: BcfWarningList): Component[] {
  return elements.flatMap((element) => {
    const id = warnings.limitName('IfcGuid', attribute(element, 'IfcGuid'));
    const component = withoutUndefined({
      id: id && globalIdFrom(id),
      originatingSystem: warnings.limitText('OriginatingSystem', childText(element, 'OriginatingSystem')),
      authoringToolId: warnings.limitText('AuthoringToolId', childText(element, 'AuthoringToolId')),
    });
    return Object.keys(component).length ? [component] : [];
  });
}

/** BCF 2.0 has one list of components, and no way to say what becomes of the rest of the model. */
function fromFlatList(list: XmlElement[], warnings: BcfWarningList): ComponentDisplay {
  const read = (elements: XmlElement[]): Component[] => componentsFrom(elements, warnings);
  const hidden = list.filter((element) => booleanAttribute(element, 'Visible') === false);
  // A component that is listed for no other reason is listed to be shown alone.
  const isolates = list.some((element) => !booleanAttribute(element, 'Selected') && !attribute(element, 'Color'));
  let visibility: ComponentDisplay['visibility'];
  if (hidden.length) visibility = { default: true, exceptions: read(hidden) };
  else if (isolates) visibility = { default: false, exceptions: read(list) };
  const colored = [...groupBy(list, (element) => colorFrom(attribute(element, 'Color')))];
  return {
    selection: nonEmpty(read(list.filter((element) => booleanAttribute(element, 'Selected')))),
    visibility,
    coloring: nonEmpty(colored.flatMap(([color, elements]) => (color ? [{ color, components: read(elements) }] : []))),
  };
}

function visibilityFrom(
  components: OptionalElement,
  isVersion3: boolean,
  warnings: BcfWarningList,
): ComponentDisplay['visibility'] {
  const visibility = firstChild(components, 'Visibility');
  const hints = firstChild(visibility, 'ViewSetupHints') ?? firstChild(components, 'ViewSetupHints');
  if (!visibility && !hints) return undefined;
  const exceptions = componentsFrom(childrenNamed(firstChild(visibility, 'Exceptions'), 'Component'), warnings);
  // 2.1 names no default. Hiding everything, with no exception, cannot have been meant.
  const fallbackVisibility = !visibility || (!isVersion3 && !exceptions.length);
  return withoutUndefined({
    default: booleanAttribute(visibility, 'DefaultVisibility') ?? fallbackVisibility,
    exceptions,
    spaces: booleanAttribute(hints, 'SpacesVisible'),
    spaceBoundaries: booleanAttribute(hints, 'SpaceBoundariesVisible'),
    openings: booleanAttribute(hints, 'OpeningsVisible'),
  });
}

export function readComponents(
  components: OptionalElement,
  isVersion3: boolean,
  warnings: BcfWarningList,
): ComponentDisplay {
  const flat = childrenNamed(components, 'Component');
  if (flat.length) return fromFlatList(flat, warnings);
  const coloring = childrenNamed(firstChild(components, 'Coloring'), 'Color').flatMap((group) => {
    const color = colorFrom(attribute(group, 'Color'));
    if (!color) return warnings.add('bad-color', 'A colour that is not RRGGBB or AARRGGBB was left out.') ?? [];
    const members = componentsFrom(listItems(group, 'Components', 'Component'), warnings);
    return members.length ? [{ color, components: members }] : [];
  });
  return {
    selection: nonEmpty(componentsFrom(childrenNamed(firstChild(components, 'Selection'), 'Component'), warnings)),
    visibility: visibilityFrom(components, isVersion3, warnings),
    coloring: nonEmpty(coloring),
  };
}
