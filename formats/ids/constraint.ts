import type { Scalar } from '../../core/edits/infer.ts';
import { BOUND_KINDS, type BoundKind, type Constraint, SIZE_KINDS, type SizeKind } from './ids.ts';
import { type Magnitude, magnitudeOf, parseXsdNumber } from './magnitude.ts';
import type { PatternMatcher } from './patterns/matcher.ts';

export type { Scalar };

/**
 * Tests a value. `isInteger` marks a number of an integer type, which is compared exactly, and only with what is
 * written as an integer.
 */
export type ValueTest = (value: Scalar, isInteger?: boolean) => boolean;

const EPSILON = 1e-6;

/** Applies the tolerance of IDS, relative plus absolute. Its edge counts as inside, whatever binary rounding does. */
function isNear(value: number, wanted: number): boolean {
  const tolerance = Math.abs(wanted) * EPSILON + EPSILON;
  return Math.abs(value - wanted) <= tolerance + 2 * Number.EPSILON * (Math.abs(wanted) + tolerance);
}

/** Finds the numbers just below and above a value by binary search, because the ascending list may be long. */
function neighboursOf(value: number, numbers: number[]): number[] {
  let [low, high] = [0, numbers.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((numbers[middle] as number) < value) low = middle + 1;
    else high = middle;
  }
  return numbers.slice(Math.max(low - 1, 0), low + 1);
}

function optionsTest(options: string[]): ValueTest {
  const texts = new Set(options);
  const trimmed = options.map((option) => option.trim());
  const numbers = trimmed
    .map(parseXsdNumber)
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  const integers = new Set(trimmed.filter((option) => /^[+-]?\d+$/.test(option)).map(Number));
  const booleans = new Set(
    trimmed.filter((option) => /^(true|false|0|1)$/.test(option)).map((option) => /t|1/.test(option)),
  );
  return (value, isInteger) => {
    if (typeof value === 'string') return texts.has(value);
    if (typeof value === 'boolean') return booleans.has(value);
    return isInteger ? integers.has(value) : neighboursOf(value, numbers).some((wanted) => isNear(value, wanted));
  };
}

/** Within the tolerance a value is on the bound: inside an inclusive one, and outside an exclusive one. */
function boundTest(kind: BoundKind, text: string): ValueTest {
  const bound = magnitudeOf(text) as Magnitude;
  const sizeOf = (value: Scalar): number | undefined => {
    if (bound.scale === 'number') return typeof value === 'number' ? value : undefined;
    const magnitude = typeof value === 'string' ? magnitudeOf(value) : undefined;
    return magnitude?.scale === bound.scale ? magnitude.size : undefined;
  };
  return (value, isInteger) => {
    const size = sizeOf(value);
    if (size === undefined) return false;
    const onBound = typeof value === 'number' && !isInteger ? isNear(size, bound.size) : size === bound.size;
    return onBound ? kind.endsWith('Inclusive') : size > bound.size === kind.startsWith('min');
  };
}

function digitsOf(value: number): Record<'totalDigits' | 'fractionDigits', number> {
  const [mantissa = '', exponent] = Math.abs(value).toExponential(11).split('e');
  const significant = mantissa.replace('.', '').replace(/0+$/, '').length;
  const fractionDigits = Math.max(significant - 1 - Number(exponent), 0);
  return { fractionDigits, totalDigits: Math.max(Number(exponent) + 1, 0) + fractionDigits };
}

function sizeTest(kind: SizeKind, limit: number): ValueTest {
  if (kind === 'totalDigits' || kind === 'fractionDigits')
    return (value) => typeof value === 'number' && digitsOf(value)[kind] <= limit;
  return (value) => {
    if (typeof value !== 'string') return false;
    const length = value.length - (value.match(/[\udc00-\udfff]/g)?.length ?? 0);
    return kind === 'length' ? length === limit : kind === 'minLength' ? length >= limit : length <= limit;
  };
}

export const hasBound = (constraint: Constraint, side: 'min' | 'max'): boolean =>
  constraint[`${side}Inclusive`] !== undefined || constraint[`${side}Exclusive`] !== undefined;

export function compileConstraint(constraint: Constraint, matcher: PatternMatcher): ValueTest {
  const tests: ValueTest[] = [];
  if (constraint.options) tests.push(optionsTest(constraint.options));
  for (const kind of BOUND_KINDS) if (constraint[kind] !== undefined) tests.push(boundTest(kind, constraint[kind]));
  for (const kind of SIZE_KINDS) if (constraint[kind] !== undefined) tests.push(sizeTest(kind, constraint[kind]));
  const patterns = constraint.patterns?.map((source) => matcher.testFor(source));
  if (patterns) tests.push((value) => typeof value === 'string' && patterns.some((matches) => matches(value)));
  return (value, isInteger) => tests.every((test) => test(value, isInteger));
}
