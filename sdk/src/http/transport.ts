import { randomId } from '../../../core/ids.ts';
import { LIMITS } from '../../../core/limits.ts';
import { allItems } from '../../../core/paging.ts';
import type { Page } from '../../../core/schemas/common.ts';
import { errorFromReply, isRetryable, StoreyboardError } from '../errors.ts';
import { backoff, sleep } from './wait.ts';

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

/** These options say how a client reaches the service over HTTP. */
export interface TransportOptions {
  /** The service answers at this address, such as `https://review.example.com`. */
  url: string;
  /** Every request carries this token. Pass a function for tokens that expire. */
  token: TokenSource;
  /** This function replaces the global `fetch`. */
  fetch?: typeof fetch;
  /** A request is sent again up to this many times after a network fault, 429 or 5xx. The default is 3. */
  retries?: number;
}

/** These options let the caller stop a call, or repeat it safely. */
export interface CallOptions {
  /** Aborting this signal rejects the call with the signal's reason. The server may have acted already. */
  signal?: AbortSignal;
  /**
   * A POST that repeats a key has no second effect. By default each call gets a key of its own, which makes its retries
   * safe.
   */
  idempotencyKey?: string;
}

/** A file's content may be a `Blob` or `File`, bytes, or text. A string is the content, never a path. */
export type FileData = Blob | ArrayBuffer | Uint8Array | string;

export interface Request extends CallOptions {
  query?: object;
  json?: unknown;
  /** A stream can be sent only once, so it is never retried. */
  file?: FileData | ReadableStream<Uint8Array>;
  retries?: number;
}

type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

/** Tags a template as a path, and escapes the parts that are inserted into it. */
export const path = (literals: TemplateStringsArray, ...parts: (string | number)[]): string =>
  String.raw({ raw: literals }, ...parts.map(encodeURIComponent));

/** The transport sends HTTP requests with a token, retries them, and turns failures into typed errors. */
export class Transport {
  readonly url: string;
  readonly canRenewToken: boolean;
  readonly #options: TransportOptions;
  #token: Promise<string> | undefined;

  constructor(options: TransportOptions) {
    this.url = options.url.replace(/\/+$/, '');
    this.canRenewToken = typeof options.token === 'function';
    this.#options = options;
  }

  token(): Promise<string> {
    const { token } = this.#options;
    this.#token ??= (async () => (typeof token === 'function' ? token() : token))().catch((cause) => {
      this.#token = undefined;
      throw new StoreyboardError('offline', 'The token function failed.', { cause });
    });
    return this.#token;
  }

  /** Resolves only with a successful reply. */
  send(method: Method, path: string, request: Request = {}): Promise<Response> {
    return this.#call(method, path, request, async (reply) => reply);
  }

  /** Resolves with the reply's JSON, or with undefined if it has no content. */
  json<Reply>(method: Method, path: string, request: Request = {}): Promise<Reply> {
    return this.#call(method, path, request, async (reply) => (reply.status === 204 ? undefined : reply.json()));
  }

  /** Fetches pages as they are needed. */
  list<Item>(path: string, query: object = {}): AsyncIterable<Item> {
    const page = (cursor?: string): Promise<Page<Item>> =>
      this.json('GET', path, { query: { limit: LIMITS.pageSize, ...query, ...(cursor && { cursor }) } });
    return { [Symbol.asyncIterator]: () => allItems(page) };
  }

  /**
   * Sends a request with retries. Reading the reply is part of an attempt, since a connection can also break in the
   * middle of it.
   */
  async #call<Reply>(
    method: Method,
    path: string,
    request: Request,
    read: (reply: Response) => Promise<Reply>,
  ): Promise<Reply> {
    const isStream = request.file instanceof ReadableStream;
    const retries = isStream ? 0 : (request.retries ?? this.#options.retries ?? 3);
    const idempotencyKey = request.idempotencyKey ?? (method === 'POST' || method === 'PATCH' ? randomId() : undefined);
    let mayRenew = this.canRenewToken && !isStream;
    for (let failures = 0; ; ) {
      const token = this.token();
      try {
        const reply = await this.#attempt(method, path, { ...request, idempotencyKey }, await token);
        return await this.#rejectAsOffline(read(reply), request.signal);
      } catch (error) {
        const status = error instanceof StoreyboardError ? error.status : undefined;
        if (status === 401 && this.#token === token) this.#token = undefined;
        // The reply to an earlier attempt was lost, not the request.
        if (status === 404 && method === 'DELETE' && failures > 0) return read(new Response(null, { status: 204 }));
        if (status === 401 && mayRenew) mayRenew = false;
        else if (isRetryable(error) && failures < retries) await sleep(backoff(failures++), request.signal);
        else throw error;
      }
    }
  }

  async #attempt(
    method: Method,
    path: string,
    { query = {}, json, file, signal, idempotencyKey }: Request,
    token: string,
  ): Promise<Response> {
    const search = new URLSearchParams(
      Object.entries(query).flatMap(([name, value]) => (value == null ? [] : [[name, String(value)]])),
    ).toString();
    const headers = {
      authorization: `Bearer ${token}`,
      ...(idempotencyKey && { 'idempotency-key': idempotencyKey }),
      ...(json !== undefined && { 'content-type': 'application/json' }),
    };
    const body = (file ?? JSON.stringify(json)) as BodyInit | undefined;
    const init = { method, headers, body, signal, ...(file instanceof ReadableStream && { duplex: 'half' }) };
    const reply = await this.#rejectAsOffline(
      (this.#options.fetch ?? fetch)(`${this.url}${path}${search && `?${search}`}`, init),
      signal,
    );
    if (!reply.ok) throw await errorFromReply(reply);
    return reply;
  }

  #rejectAsOffline<Value>(work: Promise<Value>, signal?: AbortSignal): Promise<Value> {
    return work.catch((cause) => {
      signal?.throwIfAborted();
      throw new StoreyboardError('offline', `${this.url} cannot be reached.`, { cause });
    });
  }
}
