import { StoreyboardError, timedOut } from '../errors.ts';
import { abortable } from './wait.ts';

const DEFAULT_TIMEOUT_MS = 15_000;
/** The limits below are multiples of the timeout, and a timer that is set for over 24 days fires at once. */
const MAX_TIMEOUT_MS = 6 * 3_600_000;

/**
 * These limits count timeouts. A request may go for `silence` without a sign of life from the service, and may wait for
 * `reply` in all until its reply begins.
 */
export const QUICK = { silence: 1, reply: 1 };
export const ORDINARY = { silence: 1, reply: 4 };
export const LONG = { silence: 4, reply: 40 };
export type Limits = typeof QUICK;

/** `fetch` does not tell how far a body has been sent, so it gets the time that it needs at this rate. */
const MIN_UPLOAD_BYTES_PER_MS = 2;

export function checkedTimeout(timeout: number = DEFAULT_TIMEOUT_MS): number {
  if (!(timeout > 0))
    throw new StoreyboardError('invalid', `The option timeout takes milliseconds above 0, not ${timeout}.`);
  return Math.min(timeout, MAX_TIMEOUT_MS);
}

/** A browser says only "Failed to fetch" when a body fails, so this reply rejects with the reason itself. */
function timedResponse(
  body: ReadableStream,
  { status, statusText, headers, url }: Response,
  signal: AbortSignal,
): Response {
  const reply = new Response(body, { status, statusText, headers });
  for (const name of ['arrayBuffer', 'blob', 'json', 'text'] as const) {
    const read: () => Promise<unknown> = reply[name].bind(reply);
    const value = (): Promise<unknown> => read().catch((error) => Promise.reject(signal.reason ?? error));
    Object.defineProperty(reply, name, { value });
  }
  return Object.defineProperty(reply, 'url', { value: url });
}

/** This timer aborts one attempt at a request when the connection hangs, and lets it run while it makes progress. */
export class RequestTimer {
  /** This signal aborts when a limit has passed, or when the caller's signal aborts. */
  readonly signal: AbortSignal;
  readonly #controller = new AbortController();
  readonly #url: string;
  readonly #timeoutMs: number;
  readonly #limits: Limits;

  constructor(url: string, timeoutMs: number, limits: Limits, signal?: AbortSignal) {
    this.#url = url;
    this.#timeoutMs = timeoutMs;
    this.#limits = limits;
    this.signal = signal ? AbortSignal.any([signal, this.#controller.signal]) : this.#controller.signal;
  }

  /**
   * Waits for a reply to begin. A slow upload and a busy service are as silent as a dead connection, so `isAlive` is
   * asked meanwhile, and each yes extends the wait.
   */
  async reply(sending: Promise<Response>, bytesToSend: number, isAlive: () => Promise<boolean>): Promise<Response> {
    const { silence, reply } = this.#limits;
    const total = this.#abortAfter(reply * this.#timeoutMs + bytesToSend / MIN_UPLOAD_BYTES_PER_MS);
    let silent = this.#abortAfter(silence * this.#timeoutMs);
    let isWaiting = true;
    const extendIfAlive = async (): Promise<void> => {
      if (!(await isAlive()) || !isWaiting) return;
      clearTimeout(silent);
      silent = this.#abortAfter(silence * this.#timeoutMs);
    };
    const asking = reply > silence ? setInterval(extendIfAlive, this.#timeoutMs / 3) : undefined;
    try {
      return this.#withTimedBody(await abortable(sending, this.signal));
    } finally {
      isWaiting = false;
      clearTimeout(total);
      clearTimeout(silent);
      clearInterval(asking);
    }
  }

  /** Only the wait for each chunk is limited, so neither a long download nor a slow reader is cut off. */
  #withTimedBody(reply: Response): Response {
    // Chromium gives even a 204 a body, which no new Response may have.
    const reader = reply.status === 204 ? undefined : reply.body?.getReader();
    if (!reader) return reply;
    const body = new ReadableStream<Uint8Array>(
      {
        pull: async (controller) => {
          const silent = this.#abortAfter(this.#limits.silence * this.#timeoutMs);
          const { value } = await abortable(reader.read(), this.signal).finally(() => clearTimeout(silent));
          value ? controller.enqueue(value) : controller.close();
        },
        cancel: (reason) => reader.cancel(reason),
      },
      { highWaterMark: 0 },
    );
    return timedResponse(body, reply, this.signal);
  }

  #abortAfter(milliseconds: number): ReturnType<typeof setTimeout> {
    return setTimeout(() => this.#controller.abort(timedOut(this.#url, milliseconds)), milliseconds);
  }
}
