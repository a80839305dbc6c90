import { expect, onTestFinished, test, vi } from 'vitest';
import { retryAfter } from '../../connectors/http/retry-after.ts';

const NOW = Date.parse('2027-01-01T00:00:00Z');

test.for([
  ['120', NOW + 120_000],
  ['Fri, 01 Jan 2027 00:05:00 GMT', NOW + 300_000],
  ['99999999999', NOW + 86_400_000],
  ['soon', undefined],
  ['', undefined],
])('Retry-After: %j', ([value, expected]) => {
  vi.setSystemTime(NOW);
  onTestFinished(() => void vi.useRealTimers());
  expect(retryAfter(new Headers({ 'retry-after': value }))).toBe(expected);
});
