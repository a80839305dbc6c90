/** A reference is written as `#12`. */
interface RefValue {
  ref: number;
}
/**
 * An enumeration value is written as `.ELEMENT.`, and held in upper case. Booleans and logicals are `T`, `F` and `U`.
 */
interface EnumValue {
  enum: string;
}
/** A typed value is written as `IFCLABEL('a')`. Its type is held in upper case. */
interface TypedValue {
  type: string;
  value: StepValue;
}
/** A binary value is written as `"0FF"`. */
interface BinaryValue {
  binary: string;
}

/** Holds one attribute of a record. Both `$` and `*` are null. */
export type StepValue = null | string | number | RefValue | EnumValue | TypedValue | BinaryValue | StepValue[];

const hasKey = (value: StepValue | undefined, key: string): boolean =>
  typeof value === 'object' && value !== null && key in value;

export const isRef = (value: StepValue | undefined): value is RefValue => hasKey(value, 'ref');
export const isEnum = (value: StepValue | undefined): value is EnumValue => hasKey(value, 'enum');
export const isTyped = (value: StepValue | undefined): value is TypedValue => hasKey(value, 'type');

/** Returns a value without the types around it. */
export const unwrap = (value: StepValue): StepValue => (isTyped(value) ? unwrap(value.value) : value);

/** Lists every record that a value refers to, at any depth, in order. */
export function refsIn(value: StepValue, found: number[] = []): number[] {
  if (Array.isArray(value)) for (const item of value) refsIn(item, found);
  else if (isRef(value)) found.push(value.ref);
  else if (isTyped(value)) refsIn(value.value, found);
  return found;
}

const LOGICAL_VALUES = new Map<string, boolean | string>([
  ['T', true],
  ['TRUE', true],
  ['F', false],
  ['FALSE', false],
  ['U', 'UNKNOWN'],
]);

/** Converts a simple value to JSON. Returns null for any other value. */
export function scalarOf(wrapped: StepValue): string | number | boolean | null {
  const value = unwrap(wrapped);
  if (typeof value !== 'object' || value === null) return value;
  if (isEnum(value)) return LOGICAL_VALUES.get(value.enum) ?? value.enum;
  return 'binary' in value ? value.binary : null;
}
