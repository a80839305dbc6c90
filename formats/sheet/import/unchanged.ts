import type { Property } from '../../../core/schemas/objects.ts';
import { dataTypeOf } from '../../../core/standard/data-types.ts';
import { type Cell, textOf, withLineFeeds } from '../table.ts';
import { readBoolean, readSpreadsheetBoolean } from '../values/booleans.ts';
import { cellOf } from '../values/compound.ts';
import { readDateTime } from '../values/dates.ts';
import { guardForWorkbook, removeGuard } from '../values/formula-guard.ts';
import { isAmbiguous, isRoundingOf, markIn, readNumber } from '../values/numbers.ts';
import { truncateCellText } from '../xlsx/text.ts';

const isDateTimeType = (type: string | null | undefined): boolean =>
  ['date', 'dateTime', 'time'].includes(dataTypeOf(type)?.backing ?? '');

function isSameNumber(cell: Cell, original: number): boolean {
  if (typeof cell !== 'string') return typeof cell === 'number' && isRoundingOf(cell, original);
  const candidates = readNumber(removeGuard(cell));
  // `1.234` in place of 1234 may well be meant, so only the reading as a fraction can be taken for no change.
  const meant = isAmbiguous(candidates) ? candidates[markIn(cell)] : (candidates.point ?? candidates.comma);
  return meant !== undefined && isRoundingOf(meant, original);
}

function isSameDateTime(cell: Cell, original: string): boolean {
  const { dates = [], time } = readDateTime(textOf(cell)) ?? {};
  if (/^\d\d:/.test(original)) return time === original;
  const midnight = '00:00:00';
  return dates.some(
    (date) => `${date}T${time ?? midnight}` === (original.includes('T') ? original : `${original}T${midnight}`),
  );
}

function isSameText(cell: Cell, original: string): boolean {
  const text = textOf(cell);
  const [now, before] = [withLineFeeds(text), withLineFeeds(original)];
  if (now === before || removeGuard(now) === before || text === truncateCellText(guardForWorkbook(original)))
    return true;
  // A spreadsheet takes the text `True` for a truth value, and writes that in its own language.
  const asBoolean =
    typeof cell === 'boolean' ? cell : text === text.toUpperCase() ? readSpreadsheetBoolean(text) : undefined;
  return asBoolean !== undefined && asBoolean === readSpreadsheetBoolean(original);
}

/** Tells whether a cell holds the property's value, as it was exported or as a spreadsheet saves that again. */
export function isUnchanged(cell: Cell, property: Property): boolean {
  const original = cellOf(property);
  if (original === undefined) return false;
  if (cell === original || cell === String(original)) return true;
  if (typeof original === 'number') return isSameNumber(cell, original);
  if (typeof original === 'boolean') return cell === Number(original) || readBoolean(textOf(cell)) === original;
  return isSameText(cell, original) || (isDateTimeType(property.type) && isSameDateTime(cell, original));
}
