// Spreadsheets convert text that looks like a number or date without being asked. These functions detect that.
import { quote } from '../../../core/problem.ts';
import { type Cell, textOf } from '../table.ts';
import { isShortDate, mayBeDate, readDateTime } from '../values/dates.ts';
import { removeGuard } from '../values/formula-guard.ts';
import { isRoundingOf, readNumber } from '../values/numbers.ts';

const FORMULA_ERROR = /^#(N\/A|NV|[\p{Lu}¡¿]{3,12}(\/0)?[!?]|#+)$|^Err:\d{3}$/u;
const SCIENTIFIC = /^-?\d([.,]\d+)?E[+-]\d\d+$/;
/** Matches a number as a spreadsheet writes it: with no plus sign, no spaces and no needless zeros. */
const GENERAL_FORMAT = /^-?(0|[1-9]\d*)([.,]\d*[1-9])?$/;

const ADVICE = 'Put an apostrophe before the text that you mean, or empty the cell.';

export function describeErrorCell(cell: Cell): string | undefined {
  const error =
    typeof cell === 'object'
      ? 'error' in cell && cell.error
      : typeof cell === 'string' && FORMULA_ERROR.test(cell) && cell;
  return error ? `The cell holds no value, only ${error}. Type the value, or empty the cell.` : undefined;
}

function becameNumber(cell: string | number, original: string): boolean {
  if (typeof cell === 'string' && !GENERAL_FORMAT.test(cell)) return false;
  const now = typeof cell === 'number' ? [cell] : Object.values(readNumber(cell));
  const [, digits = '', percent] = /^(.*?)(%?)$/s.exec(original.trim().replace(/^\((.*)\)$/, '-$1')) ?? [];
  const before = Object.values(readNumber(digits)).map((value) => (percent ? value / 100 : value));
  return before.some((exact) => now.some((saved) => isRoundingOf(saved, exact)));
}

const numbersIn = (text: string): number[] => (text.match(/\d+/g) ?? []).map((digits) => Number(digits) % 100);

/** Detects the same numbers rewritten as a date or time: `1-2` as `01/02/2027`, or `2011-05-06` as `06.05.2011`. */
function becameDate(cell: string, original: string): boolean {
  if (!/^\d{1,4}( ?[-./:T ] ?\d{1,4}){1,5}\.?$/.test(original.trim())) return false;
  if (!readDateTime(cell)) return mayBeDate(cell);
  const left = numbersIn(cell);
  const isKept = (number: number): boolean => left.includes(number) && left.splice(left.indexOf(number), 1).length > 0;
  const isSameForm = cell.replace(/\d+/g, '0') === original.replace(/\d+/g, '0');
  // Swapping day and month by hand leaves the form as it was; a spreadsheet changes the form or the padding.
  return isSameForm
    ? String(left) === String(numbersIn(original))
    : numbersIn(original).every((number) => !number || isKept(number));
}

function lostCharacters(cell: string, original: string, inCodePage: boolean): boolean {
  const [now, before] = [[...cell], [...original]];
  const isLost = (character: string, at: number): boolean =>
    character > (inCodePage ? '\xff' : '\x7f') && (inCodePage || now[at] === '?' || now[at] === '\ufffd');
  return (
    now.length === before.length && before.every((character, at) => character === now[at] || isLost(character, at))
  );
}

/** Says why a cell's difference from the text `original` may be the spreadsheet's doing, or returns undefined. */
export function describeAutoConversion(
  cell: Cell,
  original: string | undefined,
  inCodePage: boolean,
): string | undefined {
  if (typeof cell === 'boolean' || (typeof cell === 'string' && removeGuard(cell) !== cell)) return undefined;
  const now = quote(textOf(cell));
  const instead = original === undefined ? 'a text' : `the text ${quote(original)}`;
  if (typeof cell === 'object' || isShortDate(String(cell)) || (original && becameDate(String(cell), original)))
    return `${now} may be a date that the spreadsheet made of ${instead}. ${ADVICE}`;
  if (SCIENTIFIC.test(String(cell)) || (original && becameNumber(cell, original)))
    return `${now} may be a number that the spreadsheet made of ${instead}, losing zeros or digits. ${ADVICE}`;
  if (original && lostCharacters(String(cell), original, inCodePage))
    return `${now} may be ${instead} with characters lost in saving. Save the sheet as "CSV UTF-8" or XLSX.`;
  return undefined;
}
