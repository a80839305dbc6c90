/** `not-found` and `refused` concern one issue; the others hold up the whole connection. */
export type TrackerFaultCode =
  'bad-credential' | 'bad-target' | 'rate-limited' | 'unreachable' | 'not-found' | 'refused';

export interface TrackerFault {
  code: TrackerFaultCode;
  /** The tracker asked not to be called before this time. */
  retryAt?: number;
  /** This is set if a write may have taken effect. The write may still be under way until this time. */
  inFlightUntil?: number;
}

/** Reports a failed call to a tracker. Its message is shown to admins and holds no credential. */
export class TrackerError extends Error {
  readonly fault: TrackerFault;

  constructor(fault: TrackerFault, message: string) {
    super(message);
    this.fault = fault;
  }
}

export const failedWith = (error: unknown, ...codes: TrackerFaultCode[]): error is TrackerError =>
  error instanceof TrackerError && codes.includes(error.fault.code);

/** Swallows `not-found` and `refused`. Pass it to `.catch` where a call's result is optional. */
export function ignoreRefusal(error: unknown): undefined {
  if (!failedWith(error, 'not-found', 'refused')) throw error;
}
