import { fingerprint } from '../fingerprint.ts';
import type { EditState } from '../schemas/edits.ts';
import type { Property } from '../schemas/objects.ts';
import type { CompetingEdit } from './resolve.ts';

/** One property of one object in one file. */
export interface PropertyInFile {
  own: Property | undefined;
  inherited: Property | undefined;
  /** The id of the object's type. */
  typeId: string | undefined;
  amongQuantities: boolean;
}

/** Exporters print reals with fewer digits than a double has. */
const rounded = (_key: string, value: unknown): unknown =>
  typeof value === 'number' ? Number(value.toPrecision(12)) : value;

/** Equal for values that count as the same; `undefined` stands for a property that is not there. */
export function valueFingerprint(value: unknown): string {
  const single = Array.isArray(value) && value.length === 1 ? value[0] : value;
  return fingerprint(single === undefined ? undefined : JSON.parse(JSON.stringify(single, rounded)));
}

export const fileValueFingerprint = (fact: PropertyInFile): string =>
  valueFingerprint((fact.own ?? fact.inherited)?.value);

export const editValueFingerprint = (edit: Pick<CompetingEdit, 'value' | 'remove'>): string =>
  valueFingerprint(edit.remove ? undefined : (edit.value ?? null));

/** The unit in which a file holds a value of this type for the property. */
export function unitIn(
  fact: PropertyInFile,
  type: string | undefined,
  units: Record<string, string>,
): string | undefined {
  const property = fact.own ?? fact.inherited;
  return property && property.type === type ? property.unit : units[type ?? ''];
}

/** An edit's state against a file. `other-unit` is a conflict in which the edit's number means something else now. */
export type StateAgainstFile = EditState | 'other-unit';

interface ComparableEdit extends Pick<CompetingEdit, 'value' | 'remove'> {
  type?: string;
  unit?: string;
  /** Marks of the values that its author knowingly replaced. */
  seen: string[];
}

export function stateAgainstFile(
  edit: ComparableEdit,
  fact: PropertyInFile | undefined,
  units: Record<string, string>,
): StateAgainstFile {
  if (!fact) return 'orphaned';
  const unit = unitIn(fact, edit.type, units);
  if (edit.unit && unit && edit.unit !== unit && edit.value !== null) return 'other-unit';
  if (edit.remove ? !fact.own : fileValueFingerprint(fact) === editValueFingerprint(edit)) return 'applied';
  return edit.seen.includes(fileValueFingerprint(fact)) ? 'pending' : 'conflict';
}
