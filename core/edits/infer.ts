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

export const fitsLabel = (value: Scalar): boolean => String(value).length <= 255 || [...String(value)].length <= 255;

/** The type and kind of a new property that only its value tells of. */
export const inferTypeAndKind = (value: EditValue): { type: string; kind: 'single' | 'list' | 'bounded' } => ({
  type: TYPES[typeof scalarsOf(value)[0]] ?? (scalarsOf(value).every(fitsLabel) ? 'IfcLabel' : 'IfcText'),
  kind: Array.isArray(value) ? 'list' : value && typeof value === 'object' ? 'bounded' : 'single',
});
