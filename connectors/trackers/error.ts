/** `not-found` and `refused` concern one issue; the others hold up the whole connection. */
export type FaultCode = 'bad-credential' | 'bad-target' | 'rate-limited' | 'unreachable' | 'not-found' | 'refused';

export interface Fault {
  code: FaultCode;
  /** When the tracker said to come back. */
  retryAt?: number;
  /** Set if a write may have taken effect: until when it may still be under way. */
  doubtUntil?: number;
}

/** A failed call to a tracker. Its message is shown to admins and holds no credential. */
export class TrackerError extends Error {
  readonly fault: Fault;

  constructor(fault: Fault, message: string) {
    super(message);
    this.fault = fault;
  }
}

export const failedWith = (error: unknown, ...codes: FaultCode[]): error is TrackerError =>
  error instanceof TrackerError && codes.includes(error.fault.code);

/** For `.catch`, where a call can be done without if the tracker says no. */
export function unlessDeclined(error: unknown): undefined {
  if (!failedWith(error, 'not-found', 'refused')) throw error;
}
