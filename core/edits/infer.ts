import type { EditValue } from '../schemas/edits.ts';

export type Scalar = string | number | boolean;

const TYPES: Record<string, string> = { number: 'IfcReal', boolean: 'IfcBoolean' };

export function scalarsOf(value: EditValue): Scalar[] {
  const all = Array.isArray(value)
    ? value
    : value !== null && typeof value === 'object'
      ? [value.lower, value.upper]
      : [value];
  return all.filter((scalar) => scalar !== null);
}

export const MAX_LABEL_LENGTH = 255;

export const fitsLabel = (value: Scalar): boolean =>
  String(value).length <= MAX_LABEL_LENGTH || [...String(value)].length <= MAX_LABEL_LENGTH;

/** Infers the type and kind of a new property from its value alone. */
export const inferTypeAndKind = (value: EditValue): { type: string; kind: 'single' | 'list' | 'bounded' } => ({
  type: TYPES[typeof scalarsOf(value)[0]] ?? (scalarsOf(value).every(fitsLabel) ? 'IfcLabel' : 'IfcText'),
  kind: Array.isArray(value) ? 'list' : value && typeof value === 'object' ? 'bounded' : 'single',
});
