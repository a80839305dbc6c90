export type DecimalMark = 'point' | 'comma';

/** Holds what a text means with each decimal mark. It is ambiguous if both are given and differ. */
type NumberCandidates = Partial<Record<DecimalMark, number>>;

const numberPattern = (mark: string, groupMarks: string): RegExp =>
  new RegExp(
    `^[+-]?(?:(?:\\d+|[1-9]\\d{0,2}([${groupMarks} '’])(?:\\d{2,3}\\1)*\\d{3})(?:${mark}\\d*)?|${mark}\\d+)(?:e[+-]?\\d+)?$`,
    'i',
  );
const NUMBER_PATTERNS = { point: numberPattern('\\.', ','), comma: numberPattern(',', '.') };
const MAX_NUMBER_LENGTH = 60;

/** Turns full-width and Arabic digits, and the many spaces and minus signs of locales, into ASCII. */
export const normalizeNumerals = (text: string): string =>
  text
    .normalize('NFKC')
    .replace(/[\u200b\u200e\u200f\u061c]/g, '')
    .replace(/[\u0660-\u0669\u06f0-\u06f9]/g, (digit) => String(digit.charCodeAt(0) & 15))
    .replace(/[−–]/g, '-')
    .replace('\u066b', '.')
    .replaceAll('\u066c', ' ')
    .trim();

export function readNumber(cell: string): NumberCandidates {
  const candidates: NumberCandidates = {};
  if (cell.length > MAX_NUMBER_LENGTH) return candidates;
  const text = normalizeNumerals(cell);
  const add = (mark: DecimalMark, written: string): void => {
    if (Number.isFinite(Number(written))) candidates[mark] = Number(written) + 0;
  };
  if (NUMBER_PATTERNS.point.test(text)) add('point', text.replace(/[, '’]/g, ''));
  if (NUMBER_PATTERNS.comma.test(text)) add('comma', text.replace(/[. '’]/g, '').replace(',', '.'));
  return candidates;
}

/** Returns the mark in a text that has only one, as `1,234` does. */
export const markIn = (text: string): DecimalMark => (normalizeNumerals(text).includes(',') ? 'comma' : 'point');

export const isAmbiguous = ({ point, comma }: NumberCandidates): boolean =>
  point !== undefined && comma !== undefined && point !== comma;

/** Returns the decimal mark that a number implies, as `0,25` implies the comma. */
export function impliedDecimalMark({ point, comma }: NumberCandidates): DecimalMark | undefined {
  if ((point === undefined) === (comma === undefined)) return undefined;
  return point === undefined ? 'comma' : 'point';
}

/**
 * Tells whether a number is only a spreadsheet's rounding of another. Spreadsheets keep 15 digits, and write to CSV
 * what fits the cell: ten digits, nine decimals, or six digits and an exponent.
 */
export function isRoundingOf(saved: number, exact: number): boolean {
  if (saved === exact) return true;
  const size = Math.abs(exact);
  if (!saved || Math.abs(saved - exact) > size / 1000) return false;
  const minDigits = size >= 1e11 || size < 1e-4 ? 6 : Number.isInteger(exact) ? 15 : 10;
  for (let digits = minDigits; digits <= 16; digits++) if (Number(exact.toPrecision(digits)) === saved) return true;
  // A half is rounded up as written in decimals, which toPrecision may not do.
  return (
    !Number.isInteger(exact) &&
    Math.abs(saved - exact) <= 5.000001 * 10 ** (Math.floor(Math.log10(Math.max(size, 1))) - 10)
  );
}
