import { encodeString } from './strings.ts';
import { isEnum, isRef, isTyped, type StepValue } from './values.ts';

export const UNSET = '$';

/** STEP wants a point in every real, and a capital E. */
export const encodeReal = (value: number): string =>
  String(value).replace(/^(-?\d+)(?:\.(\d+))?(?:e(.+))?$/, (_, whole, fraction = '', exponent) =>
    exponent ? `${whole}.${fraction}E${exponent}` : `${whole}.${fraction}`,
  );

export const encodeRef = (id: number | null): string => (id === null ? UNSET : `#${id}`);
export const encodeList = (items: string[]): string => `(${items.join(',')})`;
export const encodeRefs = (ids: Iterable<number>): string => encodeList(Array.from(ids, encodeRef));

export function encodeValue(value: StepValue): string {
  if (value === null) return UNSET;
  if (typeof value === 'string') return encodeString(value);
  if (typeof value === 'number') return encodeReal(value);
  if (Array.isArray(value)) return encodeList(value.map(encodeValue));
  if (isRef(value)) return encodeRef(value.ref);
  if (isEnum(value)) return `.${value.enum}.`;
  return isTyped(value) ? `${value.type}(${encodeValue(value.value)})` : `"${value.binary.replace(/\W/g, '')}"`;
}
