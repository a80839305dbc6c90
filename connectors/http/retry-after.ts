import { DAY, SECOND } from '../../core/time.ts';

/** A header that asks for a longer wait is taken to be wrong. */
const MAX_WAIT_MS = DAY;

/** Caps a retry time that the other side named, in epoch milliseconds. Returns undefined if it is not a valid time. */
export const clampRetryTime = (time: number): number | undefined =>
  time > 0 ? Math.ceil(Math.min(time, Date.now() + MAX_WAIT_MS)) : undefined;

/** Reads Retry-After, which holds seconds or an HTTP date, as epoch milliseconds. */
export function retryAfter(headers: Headers): number | undefined {
  const value = headers.get('retry-after')?.trim();
  if (!value) return undefined;
  return clampRetryTime(/^\d+(\.\d+)?$/.test(value) ? Date.now() + Number(value) * SECOND : Date.parse(value));
}
