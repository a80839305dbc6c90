import { TrackerError, type TrackerFaultCode } from '../../../connectors/trackers/error.ts';
import { TRACKER_CONNECTORS } from '../../../connectors/trackers/index.ts';
import { Problem, quote } from '../../../core/problem.ts';
import { HOUR, jittered, MINUTE, SECOND } from '../../../core/time.ts';
import { log } from '../../platform/log.ts';
import type { ConnectionSettings, ConnectionStore, TrackerConnection } from './connection-store.ts';

export const NO_FAULT = { fault: null, fault_detail: null, failures: 0 };

/** Returns the time of the next try. The delay doubles with each failure. */
export const backoffUntil = (firstMs: number, failures: number, maxMs: number): number =>
  Date.now() + jittered(Math.min(firstMs * 2 ** failures, maxMs));

interface FaultDescription {
  code: string;
  detail: string;
  retryAt?: number;
}

/** Describes, for an admin, a failure that holds up a whole connection. An unexpected error is thrown again. */
export function describeFault(error: unknown, { kind, target }: ConnectionSettings): FaultDescription {
  if (error instanceof Problem) return { code: error.code, detail: error.message };
  if (!(error instanceof TrackerError)) throw error;
  const { name, credentialHint } = TRACKER_CONNECTORS[kind];
  const { code, retryAt } = error.fault;
  const details: Partial<Record<TrackerFaultCode, string>> = {
    'bad-credential': `${name} refused the credential. ${error.message} ${credentialHint}`,
    'rate-limited': `${name} has asked for a pause. ${error.message} Work goes on by itself.`,
    unreachable: `${name} did not take a call. ${error.message} It is tried again by itself.`,
  };
  const detail = details[code];
  if (detail) return { code, detail, retryAt };
  const advice = 'Check the target and the base URL, and that the credential has access.';
  return { code: 'bad-target', detail: `${quote(target)} cannot be used on ${name}. ${error.message} ${advice}` };
}

/** Stops all calls to a tracker for a while, and returns the time at which they may resume. */
export function pauseConnection(
  connections: ConnectionStore,
  { id, kind, failures }: TrackerConnection,
  { code, detail, retryAt }: FaultDescription,
): number {
  const defaultUntil =
    code === 'rate-limited' ? backoffUntil(MINUTE, failures, HOUR) : backoffUntil(SECOND, failures, 10 * MINUTE);
  // The tracker's clock may differ from ours. A retry time that has already passed must not cause a busy loop.
  const paused_until = retryAt ? Math.max(retryAt, backoffUntil(SECOND / 2, failures, MINUTE)) : defaultUntil;
  connections.set(id, { fault: code, fault_detail: detail, failures: failures + 1, paused_until });
  log('warn', 'tracker.paused', { tracker: id, kind, code });
  return paused_until;
}
