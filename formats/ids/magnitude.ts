const DOUBLE = /^[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?$/;
const DATE_TIME = /^(\d{4}-\d\d-\d\d)?(?:(?:^|T)(\d\d:\d\d:\d\d(?:\.\d+)?))?(Z|[+-]\d\d:\d\d)?$/;
const DURATION = /^(-?)P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)W)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?)?$/;
/** Gives the seconds in each part of a duration, in their order. The year and the month have their mean lengths. */
const SECONDS_PER_PART = [31_556_952, 2_629_746, 604_800, 86_400, 3600, 60, 1];

/** Only magnitudes on one scale can be compared. */
export interface Magnitude {
  scale: 'number' | 'date' | 'time' | 'duration';
  size: number;
}

/** Parses a number as XML Schema writes it, and returns NaN for anything else. */
export const parseXsdNumber = (text: string): number => (DOUBLE.test(text) ? Number(text) : Number.NaN);

/** Turns a number, date, time or duration into a size that can be compared with others of its kind. */
export function magnitudeOf(text: string): Magnitude | undefined {
  if (DOUBLE.test(text)) return { scale: 'number', size: Number(text) };
  const [, sign, ...parts] = DURATION.exec(text) ?? [];
  if (sign !== undefined) {
    const seconds = SECONDS_PER_PART.reduce((sum, unit, index) => sum + unit * Number(parts[index] ?? 0), 0);
    return { scale: 'duration', size: sign ? -seconds : seconds };
  }
  const [, date, time, zone] = DATE_TIME.exec(text) ?? [];
  const size = date || time ? Date.parse(`${date ?? '1970-01-01'}T${time ?? '00:00:00'}${zone ?? 'Z'}`) : Number.NaN;
  return Number.isNaN(size) ? undefined : { scale: date ? 'date' : 'time', size };
}
