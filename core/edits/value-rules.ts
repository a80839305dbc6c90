import type { IfcSchema } from '../schemas/revisions.ts';
import type { DataType } from '../standard/data-types.ts';
import type { Backing } from '../standard/rows.ts';
import { fitsLabel, MAX_LABEL_LENGTH, type Scalar } from './infer.ts';

interface ValueRule {
  description: string;
  accepts: (value: Scalar) => boolean;
}

const numberRule = (description: string, accepts: (value: number) => boolean): ValueRule => ({
  description,
  accepts: (value) => typeof value === 'number' && accepts(value),
});
const textRule = (description: string, accepts: (value: string) => boolean): ValueRule => ({
  description,
  accepts: (value) => typeof value === 'string' && accepts(value),
});

const TIME = /^([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d+)?(Z|[+-]\d\d:\d\d)?$/;
const DURATION = /^-?P(?=.)(\d+Y)?(\d+M)?(\d+W)?(\d+D)?(T(?=.)(\d+H)?(\d+M)?(\d+(\.\d+)?S)?)?$/;

const isDate = (value: string): boolean =>
  /^\d{4}-\d\d-\d\d$/.test(value) && new Date(value).toJSON()?.startsWith(value) === true;

const BY_BACKING: Record<Backing, ValueRule> = {
  double: numberRule('a number', Number.isFinite),
  integer: numberRule('a whole number', Number.isSafeInteger),
  string: textRule('text', () => true),
  boolean: { description: 'true or false', accepts: (value) => typeof value === 'boolean' },
  logical: {
    description: 'true, false or "UNKNOWN"',
    accepts: (value) => typeof value === 'boolean' || value === 'UNKNOWN',
  },
  date: textRule('a date such as 2027-03-31', isDate),
  dateTime: textRule(
    'a date and time such as 2027-03-31T14:00:00',
    (value) => isDate(value.slice(0, 10)) && value[10] === 'T' && TIME.test(value.slice(11)),
  ),
  time: textRule('a time such as 14:00:00', (value) => TIME.test(value)),
  duration: textRule('a duration such as P2Y6M', (value) => DURATION.test(value)),
};

const POSITIVE = numberRule('a number above 0', (value) => value > 0);
const SHORT_TEXT = textRule(`text of at most ${MAX_LABEL_LENGTH} characters`, fitsLabel);

const BY_NAME: Record<string, ValueRule> = {
  IfcPositiveLengthMeasure: POSITIVE,
  IfcPositiveRatioMeasure: POSITIVE,
  IfcPositivePlaneAngleMeasure: POSITIVE,
  IfcHeatingValueMeasure: POSITIVE,
  IfcPositiveInteger: numberRule('a whole number above 0', (value) => Number.isSafeInteger(value) && value > 0),
  IfcNonNegativeLengthMeasure: numberRule('a number of at least 0', (value) => value >= 0),
  IfcNormalisedRatioMeasure: numberRule('a number from 0 to 1', (value) => value >= 0 && value <= 1),
  IfcPHMeasure: numberRule('a number from 0 to 14', (value) => value >= 0 && value <= 14),
};

/** Tells what values a data type takes, in words and as a test. */
export function valueRuleOf({ name, backing }: DataType, schema: IfcSchema): ValueRule {
  if (schema !== 'IFC2X3' && (name === 'IfcLabel' || name === 'IfcIdentifier')) return SHORT_TEXT;
  if (schema === 'IFC4X3' && name === 'IfcCountMeasure') return BY_BACKING.integer;
  return BY_NAME[name] ?? BY_BACKING[backing];
}
