import { type FaultCode, TrackerError } from '../../../connectors/trackers/error.ts';
import { TRACKER_CONNECTORS } from '../../../connectors/trackers/index.ts';
import { Problem, quote } from '../../../core/problem.ts';
import { HOUR, jittered, MINUTE, SECOND } from '../../../core/time.ts';
import { log } from '../../platform/log.ts';
import type { Connection, Settings } from './connections.ts';
import type { TrackerContext } from './context.ts';

export const NO_FAULT = { fault: null, fault_detail: null, failures: 0 };

export const backoff = (first: number, failures: number, longest: number): number =>
  Date.now() + jittered(Math.min(first * 2 ** failures, longest));

interface Explained {
  code: string;
  detail: string;
  retryAt?: number;
}

/** What a failure that holds up a whole connection means for its admin. A fault of our own is thrown on. */
export function explain(error: unknown, { kind, target }: Settings): Explained {
  if (error instanceof Problem) return { code: error.code, detail: error.message };
  if (!(error instanceof TrackerError)) throw error;
  const { name, credentialHint } = TRACKER_CONNECTORS[kind];
  const { code, retryAt } = error.fault;
  const known: Partial<Record<FaultCode, string>> = {
    'bad-credential': `${name} refused the credential. ${error.message} ${credentialHint}`,
    'rate-limited': `${name} has asked for a pause. ${error.message} Work goes on by itself.`,
    unreachable: `${name} did not take a call. ${error.message} It is tried again by itself.`,
  };
  const detail = known[code];
  if (detail) return { code, detail, retryAt };
  const advice = 'Check the target and the base URL, and that the credential has access.';
  return { code: 'bad-target', detail: `${quote(target)} cannot be used on ${name}. ${error.message} ${advice}` };
}

/** Stops all calls to a tracker for a while, and tells until when. */
export function pause(
  { connections }: TrackerContext,
  { id, kind, failures }: Connection,
  { code, detail, retryAt }: Explained,
): number {
  const usual = code === 'rate-limited' ? backoff(MINUTE, failures, HOUR) : backoff(SECOND, failures, 10 * MINUTE);
  // A time that has passed, by a clock that differs from ours, must not make a busy loop.
  const paused_until = retryAt ? Math.max(retryAt, backoff(SECOND / 2, failures, MINUTE)) : usual;
  connections.set(id, { fault: code, fault_detail: detail, failures: failures + 1, paused_until });
  log('warn', 'tracker.paused', { tracker: id, kind, code });
  return paused_until;
}
