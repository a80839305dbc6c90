import { HOUR, SECOND } from '../../core/time.ts';

/** A header that asks for more is taken to be wrong. */
const LONGEST_WAIT = 24 * HOUR;

/** A time that the other side named, in epoch milliseconds; undefined if it is none. */
export const waitUntil = (time: number): number | undefined =>
  time > 0 ? Math.ceil(Math.min(time, Date.now() + LONGEST_WAIT)) : undefined;

/** Retry-After holds seconds or an HTTP date. */
export function retryAfter(headers: Headers): number | undefined {
  const value = headers.get('retry-after')?.trim();
  if (!value) return undefined;
  return waitUntil(/^\d+(\.\d+)?$/.test(value) ? Date.now() + Number(value) * SECOND : Date.parse(value));
}
