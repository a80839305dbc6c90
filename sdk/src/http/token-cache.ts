import { StoreyboardError, timedOut } from '../errors.ts';

/**
 * A token is given as text, or by a function. The function is asked once, and again whenever the server no longer takes
 * its token.
 *
 * @example
 * ```ts
 * import { Storeyboard } from '@storeyboard/sdk';
 *
 * const client = new Storeyboard({ url, token: async () => (await fetch('/my-backend/token')).text() });
 * ```
 */
export type TokenSource = string | (() => string | Promise<string>);

/** This cache holds the token that a source gave, until it is dropped. */
export class TokenCache {
  readonly #source: TokenSource;
  readonly #timeoutMs: number;
  #asking: Promise<string> | undefined;
  current: string | undefined;

  constructor(source: TokenSource, timeoutMs: number) {
    this.#source = source;
    this.#timeoutMs = timeoutMs;
  }

  async get(): Promise<string> {
    if (this.current !== undefined) return this.current;
    this.#asking ??= this.#ask()
      .then((token) => (this.current = token))
      .finally(() => (this.#asking = undefined));
    return this.#asking;
  }

  /** Has the source asked again, unless it has given another token already. */
  drop(token: string | undefined): void {
    if (this.current === token) this.current = undefined;
  }

  /** An answer that comes too late is ignored, since another user may have signed in by then. */
  #ask(): Promise<string> {
    const source = this.#source;
    if (typeof source !== 'function') return Promise.resolve(source);
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(timedOut('The token function', this.#timeoutMs)), this.#timeoutMs);
      (async () => source())()
        .then(resolve, (cause) => reject(new StoreyboardError('offline', 'The token function failed.', { cause })))
        .finally(() => clearTimeout(timer));
    });
  }
}
