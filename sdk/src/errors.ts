/**
 * The SDK throws this error when a call fails or a change is refused. Branch on `code`; the message is for people.
 *
 * @example
 * ```ts
 * import { StoreyboardError } from '@storeyboard/sdk';
 *
 * try {
 *   await model.ifc();
 * } catch (error) {
 *   if (error instanceof StoreyboardError && error.code === 'open-conflicts') console.log(error.message);
 *   else throw error;
 * }
 * ```
 */
export class StoreyboardError extends Error {
  /** The name tells this error from others where `instanceof` cannot. */
  override readonly name = 'StoreyboardError';
  /**
   * This stable code is the server's, or one such as `offline`, `closed` or `forbidden` where the SDK could tell by
   * itself.
   */
  readonly code: string;
  /** This is the HTTP status, if a server answered. */
  readonly status: number | undefined;
  /** This holds the rest of the problem document, such as `errors`. From `saved()`, it holds the `refused` records. */
  readonly details: Record<string, unknown>;

  /** Creates an error such as the SDK throws, which is useful in a test double. */
  constructor(
    code: string,
    message: string,
    { status, details = {}, cause }: { status?: number; details?: Record<string, unknown>; cause?: unknown } = {},
  ) {
    super(message, { cause });
    this.code = code;
    this.status = status;
    this.details = details;
  }
}

export async function errorFromReply(reply: Response): Promise<StoreyboardError> {
  // A proxy in between may answer with a page of its own.
  const { code, detail, ...details } = { ...(await reply.json().catch(() => undefined)) };
  return new StoreyboardError(code ?? `http-${reply.status}`, detail ?? `The server answered ${reply.status}.`, {
    status: reply.status,
    details,
  });
}

/** A timeout has the code `offline`, since a connection that hangs is as good as none. */
export const timedOut = (subject: string, milliseconds: number): StoreyboardError =>
  new StoreyboardError('offline', `${subject} did not answer for ${Math.round(milliseconds / 100) / 10} s.`, {
    details: { timeout: milliseconds },
  });

export const isTimeout = (error: unknown): error is StoreyboardError =>
  error instanceof StoreyboardError && 'timeout' in error.details;

/** A timeout has taken long already, so it uses up as many retries as this many faults that show at once. */
export const FAILURES_PER_TIMEOUT = 3;

/** Tells whether the same request may succeed later. */
export const isRetryable = (error: unknown): boolean =>
  error instanceof StoreyboardError && (error.code === 'offline' || error.status === 429 || (error.status ?? 0) >= 500);
