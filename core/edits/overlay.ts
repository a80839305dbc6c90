import { groupBy } from '../collections.ts';
import { getOwn, setOwn } from '../dictionary.ts';
import type { FileObject, ModelObject, Property, PropertyKind, Sets } from '../schemas/objects.ts';
import { type CompetingEdit, propertyKey, winningEdit } from './resolve.ts';

/** This is a live edit with its final state. The SDK's unsaved ones lack what only the server knows. */
export interface OverlayEdit extends CompetingEdit {
  type?: string;
  kind?: PropertyKind;
  unit?: string;
  /**
   * The property gets this type, kind and unit if nothing else tells: the object lacks it, and the edit names no type.
   */
  ifNew?: Pick<Property, 'type' | 'kind' | 'unit'>;
}

export const propertyIn = (sets: Sets, set: string, name: string): Property | undefined =>
  getOwn(getOwn(sets, set), name);

export function mergeSets(inherited: Sets, own: Sets): Sets {
  const sets = { ...inherited };
  for (const [name, properties] of Object.entries(own)) {
    const below = getOwn(sets, name);
    setOwn(sets, name, below ? { ...below, ...properties } : properties);
  }
  return sets;
}

function editedProperty(edit: OverlayEdit, existing: Property | undefined): Property {
  const original: Partial<Property> | undefined = existing ?? edit.ifNew;
  const kind = edit.kind ?? original?.kind ?? 'single';
  const type = edit.type ?? original?.type ?? null;
  const unit = edit.unit ?? [original, edit.ifNew].find((source) => source?.type === type)?.unit;
  const value = edit.value ?? null;
  return {
    type,
    kind,
    value: kind === 'enumerated' && value !== null && typeof value !== 'object' ? [value] : value,
    source: 'edit',
    ...(unit && { unit }),
    ...(original?.options && { options: original.options }),
    ...(edit.state === 'conflict' && { disputed: true }),
  };
}

/**
 * Returns one object's sets with its live edits applied; `below` are its type's sets. Sets are shared between objects,
 * so nothing is changed in place.
 */
export function overlay(
  sets: Sets,
  edits: OverlayEdit[],
  { below = {}, ...flags }: { below?: Sets; inherited?: true } = {},
): Sets {
  if (!edits.length) return sets;
  const result = { ...sets };
  for (const competing of groupBy(edits, propertyKey).values()) {
    const edit = winningEdit(competing);
    if (edit.state === 'applied' || edit.state === 'orphaned') continue;
    const properties = { ...getOwn(result, edit.set) };
    if (edit.remove) delete properties[edit.name];
    else
      setOwn(properties, edit.name, {
        ...editedProperty(edit, getOwn(properties, edit.name) ?? propertyIn(below, edit.set, edit.name)),
        ...flags,
      });
    if (Object.keys(properties).length) setOwn(result, edit.set, properties);
    else delete result[edit.set];
  }
  return result;
}

/**
 * Returns an object as everyone sees it. `editsOf` gives the live edits of an object or a type, with their final
 * states.
 */
export function withEdits(
  { own, inherited, ...object }: FileObject,
  editsOf: (id: string) => OverlayEdit[],
): ModelObject {
  const fromType = object.type ? overlay(inherited, editsOf(object.type.id), { inherited: true }) : inherited;
  return { ...object, sets: mergeSets(fromType, overlay(own, editsOf(object.id), { below: fromType })) };
}
