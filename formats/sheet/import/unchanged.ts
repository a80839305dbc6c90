import type { Property } from '../../../core/schemas/objects.ts';
import { dataTypeOf } from '../../../core/standard/data-types.ts';
import { type Cell, textOf, withLineFeeds } from '../table.ts';
import { readMoment } from '../values/dates.ts';
import { guardedForWorkbook, unguarded } from '../values/guard.ts';
import { isAmbiguous, isRoundingOf, markIn, readNumber } from '../values/numbers.ts';
import { cellOf } from '../values/shapes.ts';
import { readTruth, spreadsheetTruth } from '../values/truths.ts';
import { fitted } from '../xlsx/text.ts';

const isMomentType = (type: string | null | undefined): boolean =>
  ['date', 'dateTime', 'time'].includes(dataTypeOf(type)?.backing ?? '');

function showsNumber(cell: Cell, was: number): boolean {
  if (typeof cell !== 'string') return typeof cell === 'number' && isRoundingOf(cell, was);
  const readings = readNumber(unguarded(cell));
  // `1.234` in place of 1234 may well be meant, so only the reading as a fraction can be taken for no change.
  const meant = isAmbiguous(readings) ? readings[markIn(cell)] : (readings.point ?? readings.comma);
  return meant !== undefined && isRoundingOf(meant, was);
}

function showsMoment(cell: Cell, was: string): boolean {
  const { dates = [], time } = readMoment(textOf(cell)) ?? {};
  if (/^\d\d:/.test(was)) return time === was;
  const midnight = '00:00:00';
  return dates.some((date) => `${date}T${time ?? midnight}` === (was.includes('T') ? was : `${was}T${midnight}`));
}

function showsText(cell: Cell, was: string): boolean {
  const text = textOf(cell);
  const [now, before] = [withLineFeeds(text), withLineFeeds(was)];
  if (now === before || unguarded(now) === before || text === fitted(guardedForWorkbook(was))) return true;
  // A spreadsheet takes the text `True` for a truth value, and writes that in its own language.
  const truth = typeof cell === 'boolean' ? cell : text === text.toUpperCase() ? spreadsheetTruth(text) : undefined;
  return truth !== undefined && truth === spreadsheetTruth(was);
}

/** Tells whether a cell holds the property's value, as it was exported or as a spreadsheet saves that again. */
export function isUnchanged(cell: Cell, property: Property): boolean {
  const was = cellOf(property);
  if (was === undefined) return false;
  if (cell === was || cell === String(was)) return true;
  if (typeof was === 'number') return showsNumber(cell, was);
  if (typeof was === 'boolean') return cell === Number(was) || readTruth(textOf(cell)) === was;
  return showsText(cell, was) || (isMomentType(property.type) && showsMoment(cell, was));
}
