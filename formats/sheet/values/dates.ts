import { normalizeNumerals } from './numbers.ts';

const CLOCK = /(?:^|[T ,]+)(\d{1,2}):(\d\d)(?::(\d\d))?(?: ?([ap])\.?m\.?)?$/i;
const THREE_NUMBERS = /^(\d{1,4})([-./年]) ?(\d{1,2})[-./月] ?(\d{1,4})[.日]?$/;

/** Matches the first letters of the months' names in the larger European languages. */
const MONTH =
  '(?:jan|jän|ene|gen|sty|feb|fév|fev|lut|mar|mär|mrz|mrt|apr|avr|abr|kwi|may|mai|mag|mei|maj|jun|jui|giu|cze|jul|lug|lip|' +
  'aug|aoû|ago|sie|sep|set|wrz|oct|okt|ott|out|paź|nov|lis|dec|dez|déc|dic|gru|янв|фев|мар|апр|ма[йя]|июн|июл|авг|сен|окт|ноя|дек)' +
  '(?:[vrsnlt]|rs)?\\.?';
/** Spreadsheets show `1-2` or `3.10` like this once they take it for a date: `02-Jan`, `03. Okt`, `Jan-50`, `1月2日`. */
const SHORT_DATE = new RegExp(
  `^(?:\\d{1,2}(?:-|\\. ?)${MONTH}(?:[- ]\\d{2,4})?|${MONTH}[- ]\\d\\d|\\d+月\\d+日)$`,
  'i',
);

export const isShortDate = (text: string): boolean => text.length < 30 && SHORT_DATE.test(text.trim());

const MONTH_NAME = new RegExp(`^[\\d ,./-]*${MONTH}\\p{L}*[\\d ,./-]+$|^\\d+\\.? ${MONTH}\\p{L}*$`, 'iu');

/** Tells whether a text is a date with its month in words, or the serial number of a date of our time. */
export const mayBeDate = (text: string): boolean =>
  text.length < 30 && (MONTH_NAME.test(text) || /^[34]\d{4}$/.test(text));

const zeroPad = (part: string | number): string => String(part).padStart(2, '0');

function datesOf(year: string, month: string, day: string): string[] {
  const years = year.length === 4 ? [year] : year.length === 2 ? [`20${year}`, `19${year}`] : [];
  return years
    .map((full) => `${full}-${zeroPad(month)}-${zeroPad(day)}`)
    .filter((date) => new Date(date).toJSON()?.startsWith(date));
}

function readDate(text: string): string[] {
  const [, first, mark, second = '', third = ''] = THREE_NUMBERS.exec(text) ?? [];
  if (!first) return [];
  if (first.length > 2) return datesOf(first, second, third);
  // No locale puts the month first between points.
  return [...new Set([...datesOf(third, second, first), ...(mark === '.' ? [] : datesOf(third, first, second))])];
}

interface DateTimeCandidates {
  /** Lists every ISO date that the text can mean, and none if it is only a time. */
  dates: string[];
  time: string | undefined;
}

/** Reads a date, a time or both, written in numbers in any locale's order. */
export function readDateTime(cell: string): DateTimeCandidates | undefined {
  if (cell.length > 40) return undefined;
  const text = normalizeNumerals(cell);
  const clock = CLOCK.exec(text);
  const [, hours, minutes, seconds = '00', meridiem] = clock ?? [];
  const hour = meridiem ? (Number(hours) % 12) + (/p/i.test(meridiem) ? 12 : 0) : Number(hours);
  const time = clock ? `${zeroPad(hour)}:${minutes}:${seconds}` : undefined;
  const date = text.slice(0, clock?.index);
  const dates = readDate(date);
  return dates.length || (time && !date) ? { dates, time } : undefined;
}
