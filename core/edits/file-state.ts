import { fingerprint } from '../fingerprint.ts';
import type { EditState } from '../schemas/edits.ts';
import type { Property } from '../schemas/objects.ts';
import type { CompetingEdit } from './resolve.ts';

/** This tells what one file says about one property of one object. */
export interface PropertyInFile {
  own: Property | undefined;
  inherited: Property | undefined;
  /** This is the id of the object's type. */
  typeId: string | undefined;
  amongQuantities: boolean;
}

/** Exporters print reals with fewer digits than a double has. */
const roundReals = (_key: string, value: unknown): unknown =>
  typeof value === 'number' ? Number(value.toPrecision(12)) : value;

/**
 * Returns text that is equal for values that count as the same. `undefined` stands for a property that is not there.
 */
export function valueFingerprint(value: unknown): string {
  const single = Array.isArray(value) && value.length === 1 ? value[0] : value;
  return fingerprint(single === undefined ? undefined : JSON.parse(JSON.stringify(single, roundReals)));
}

export const fileValueFingerprint = (inFile: PropertyInFile): string =>
  valueFingerprint((inFile.own ?? inFile.inherited)?.value);

export const editValueFingerprint = (edit: Pick<CompetingEdit, 'value' | 'remove'>): string =>
  valueFingerprint(edit.remove ? undefined : (edit.value ?? null));

/** Returns the unit in which a file holds a value of this type for the property. */
export function unitInFile(
  inFile: PropertyInFile,
  type: string | undefined,
  units: Record<string, string>,
): string | undefined {
  const property = inFile.own ?? inFile.inherited;
  return property && property.type === type ? property.unit : units[type ?? ''];
}

/**
 * An edit has this state against a file. `other-unit` is a conflict in which the edit's number means something else
 * now.
 */
export type StateAgainstFile = EditState | 'other-unit';

interface ComparableEdit extends Pick<CompetingEdit, 'value' | 'remove'> {
  type?: string;
  unit?: string;
  /** These are the fingerprints of the values that the edit's author knowingly replaced. */
  seen: string[];
}

export function stateAgainstFile(
  edit: ComparableEdit,
  inFile: PropertyInFile | undefined,
  units: Record<string, string>,
): StateAgainstFile {
  if (!inFile) return 'orphaned';
  const unit = unitInFile(inFile, edit.type, units);
  if (edit.unit && unit && edit.unit !== unit && edit.value !== null) return 'other-unit';
  if (edit.remove ? !inFile.own : fileValueFingerprint(inFile) === editValueFingerprint(edit)) return 'applied';
  return edit.seen.includes(fileValueFingerprint(inFile)) ? 'pending' : 'conflict';
}
