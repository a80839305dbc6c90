// These functions find an object's properties that are in conflict, and put them into words for a sheet.
import { groupBy } from '../../core/collections.ts';
import { overlay, propertyIn } from '../../core/edits/overlay.ts';
import { propertyKey } from '../../core/edits/resolve.ts';
import type { Edit } from '../../core/schemas/edits.ts';
import type { FileObject, PropertyValue, Sets } from '../../core/schemas/objects.ts';
import type { SheetDispute } from '../../core/schemas/sheets.ts';

export interface DisputedProperty {
  set: string;
  name: string;
  dispute: SheetDispute;
}

const MAX_QUOTED_VALUE_LENGTH = 100;

function disputesAmong(edits: Edit[], inFile: Sets[], ofType: boolean): DisputedProperty[] {
  return [...groupBy(edits, propertyKey).values()].flatMap((rivals) => {
    const { set, name } = rivals[0] as Edit;
    if (!rivals.some(({ state }) => state === 'conflict')) return [];
    const { value = null, unit } = inFile.map((sets) => propertyIn(sets, set, name)).find(Boolean) ?? {};
    const values = rivals.map(({ value, unit, by }) => ({ value, ...(unit && { unit }), by }));
    return { set, name, dispute: { edits: values, file: { value, ...(unit && { unit }) }, ofType } };
  });
}

/**
 * Lists an object's properties that are in conflict, those that it takes from its type included. `editsOf` gives the
 * live edits of an object or a type.
 */
export function disputesOf(
  { id, type, own, inherited }: FileObject,
  editsOf: (id: string) => Edit[],
): DisputedProperty[] {
  const ofObject = disputesAmong(editsOf(id), [own, inherited], false);
  const ofType = type ? disputesAmong(editsOf(type.id), [inherited], true) : [];
  if (!ofType.length) return ofObject;
  const ownSets = overlay(own, editsOf(id));
  const reachesObject = ({ set, name }: DisputedProperty): boolean =>
    !propertyIn(ownSets, set, name) && !ofObject.some((other) => other.set === set && other.name === name);
  return [...ofObject, ...ofType.filter(reachesObject)];
}

function describeValue({ value, unit }: { value: PropertyValue; unit?: string }): string {
  if (value === null) return 'no value';
  const text = (typeof value === 'object' ? JSON.stringify(value) : String(value)).replace(/\s+/g, ' ');
  const short =
    text.length > MAX_QUOTED_VALUE_LENGTH ? `${text.slice(0, MAX_QUOTED_VALUE_LENGTH).toWellFormed()}…` : text;
  return unit ? `${short} ${unit}` : short;
}

/** Returns one line, such as `is disputed: EI60 by ana / EI90 by ben / EI30 in the file`. */
export function describeDispute({ edits, file, ofType }: SheetDispute): string {
  const values = [...edits.map((edit) => `${describeValue(edit)} by ${edit.by}`), `${describeValue(file)} in the file`];
  return `is disputed${ofType ? ' on the type' : ''}: ${values.join(' / ')}`;
}
