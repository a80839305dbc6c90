import { randomId } from '../../../core/ids.ts';
import { LIMITS } from '../../../core/limits.ts';
import { allItems } from '../../../core/paging.ts';
import type { Me } from '../../../core/schemas/access.ts';
import type { Page } from '../../../core/schemas/common.ts';
import { errorFromReply, FAILURES_PER_TIMEOUT, isRetryable, isTimeout, StoreyboardError } from '../errors.ts';
import { checkedTimeout, type Limits, LONG, ORDINARY, QUICK, RequestTimer } from './time-limits.ts';
import { TokenCache, type TokenSource } from './token-cache.ts';
import { abortable, backoff, sleep } from './wait.ts';

export type { TokenSource };

/** These options say how a client reaches the service over HTTP. */
export interface TransportOptions {
  /** The service answers at this address, such as `https://review.example.com`. */
  url: string;
  /** Every request carries this token. Pass a function for tokens that expire. */
  token: TokenSource;
  /**
   * This is the id of the user whom the client works for. With it, their kept documents open even while the token
   * function fails, and nothing is written with another user's token: that rejects with `user-changed`.
   */
  user?: string;
  /** This function replaces the global `fetch`. */
  fetch?: typeof fetch;
  /** A request is sent again up to this many times after a network fault, 429 or 5xx. The default is 3. */
  retries?: number;
  /**
   * A request, a socket's handshake or the token function fails with `offline` after this many milliseconds without a
   * sign of life. The default is 15,000. Files, checks and comparisons get longer, and go on while they make progress.
   */
  timeout?: number;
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

/** The server has said that this token names this user. */
export interface Identity {
  token: string;
  me: Me;
}

type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

/** The service may work for minutes on these paths before it answers, as on any that takes or gives a file. */
const LONG_PATH = /\/(changes|checks|complete|edits|findings|restore)(\/|$)/;

const limitsFor = (path: string, { file }: Request): Limits =>
  file !== undefined || LONG_PATH.test(path) ? LONG : ORDINARY;

function sizeOf(body: Request['file'] = ''): number {
  // The only stream that is sent in one request is a BCF file.
  if (body instanceof ReadableStream) return LIMITS.bcfBytes;
  return typeof body === 'string' ? body.length : 'size' in body ? body.size : body.byteLength;
}

/** Tags a template as a path, and escapes the parts that are inserted into it. */
export const path = (literals: TemplateStringsArray, ...parts: (string | number)[]): string =>
  String.raw({ raw: literals }, ...parts.map(encodeURIComponent));

/** The transport sends HTTP requests with a token, limits their time, retries them, and turns failures into typed errors. */
export class Transport {
  readonly url: string;
  readonly canRenewToken: boolean;
  /** @internal */
  readonly tokens: TokenCache;
  /** @internal */
  readonly user: string | undefined;
  /** @internal */
  readonly timeoutMs: number;
  readonly #options: TransportOptions;
  #identity: Identity | undefined;
  #healthCheck: Promise<boolean> | undefined;

  constructor(options: TransportOptions) {
    this.url = options.url.replace(/\/+$/, '');
    this.canRenewToken = typeof options.token === 'function';
    this.user = options.user;
    this.timeoutMs = checkedTimeout(options.timeout);
    this.tokens = new TokenCache(options.token, this.timeoutMs);
    this.#options = options;
  }

  token(): Promise<string> {
    return this.tokens.get();
  }

  /** Resolves only with a successful reply. */
  send(method: Method, path: string, request: Request = {}): Promise<Response> {
    return this.#call(method, path, request, LONG, async (reply) => reply);
  }

  /** Resolves with the reply's JSON, or with undefined if it has no content. */
  json<Reply>(method: Method, path: string, request: Request = {}): Promise<Reply> {
    return this.#call(method, path, request, limitsFor(path, request), async (reply) =>
      reply.status === 204 ? undefined : reply.json(),
    );
  }

  /**
   * Asks whom the token names, and rejects with `user-changed` if that is not `user`. The answer comes with its token,
   * because the client may hold another by then.
   * @internal
   */
  async identify(request: Request = {}, user: string | undefined = this.user): Promise<Identity> {
    const identity = await this.#call('GET', '/v1/me', request, QUICK, async (reply, token) => ({
      token,
      me: (await reply.json()) as Me,
    }));
    this.#identity = identity;
    if (user === undefined || identity.me.user.id === user) return identity;
    this.tokens.drop(identity.token);
    throw new StoreyboardError(
      'user-changed',
      `The token belongs to ${identity.me.user.id}, not to ${user}. Nothing was sent with it, and unsaved work is kept for ${user}.`,
    );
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
    limits: Limits,
    read: (reply: Response, token: string) => Promise<Reply>,
  ): Promise<Reply> {
    const { signal } = request;
    const isStream = request.file instanceof ReadableStream;
    const retries = isStream ? 0 : (request.retries ?? this.#options.retries ?? 3);
    const idempotencyKey = request.idempotencyKey ?? (method === 'POST' || method === 'PATCH' ? randomId() : undefined);
    let mayRenew = this.canRenewToken && !isStream;
    // A write that began as one user's is never repeated as another's.
    const author = method === 'GET' ? undefined : (this.user ?? this.#userOf(this.tokens.current));
    for (let failures = 0; ; ) {
      let token: string | undefined;
      try {
        token = await abortable(this.token(), signal);
        if (author !== undefined && author !== this.#userOf(token))
          ({ token } = await this.identify({ signal, retries: 0 }, author));
        const timer = new RequestTimer(this.url, this.timeoutMs, limits, signal);
        const reply = await this.#attempt(method, path, { ...request, idempotencyKey }, token, timer);
        return await this.#rejectAsOffline(read(reply, token), timer.signal);
      } catch (error) {
        const status = error instanceof StoreyboardError ? error.status : undefined;
        if (status === 401) this.tokens.drop(token);
        // The reply to an earlier attempt was lost, not the request.
        if (status === 404 && method === 'DELETE' && failures > 0)
          return read(new Response(null, { status: 204 }), token as string);
        if (status === 401 && mayRenew) mayRenew = false;
        else if (isRetryable(error) && failures < retries) {
          await sleep(backoff(failures), signal);
          failures += isTimeout(error) ? FAILURES_PER_TIMEOUT : 1;
        } else throw error;
      }
    }
  }

  #userOf(token: string | undefined): string | undefined {
    return this.#identity?.token === token ? this.#identity?.me.user.id : undefined;
  }

  async #attempt(
    method: Method,
    path: string,
    { query = {}, json, file, idempotencyKey }: Request,
    token: string,
    timer: RequestTimer,
  ): Promise<Response> {
    const search = new URLSearchParams(
      Object.entries(query).flatMap(([name, value]) => (value == null ? [] : [[name, String(value)]])),
    ).toString();
    const headers = {
      authorization: `Bearer ${token}`,
      ...(idempotencyKey && { 'idempotency-key': idempotencyKey }),
      ...(json !== undefined && { 'content-type': 'application/json' }),
    };
    const { signal } = timer;
    const body = file ?? JSON.stringify(json);
    const init = {
      method,
      headers,
      body: body as BodyInit,
      signal,
      ...(file instanceof ReadableStream && { duplex: 'half' }),
    };
    const sending = (this.#options.fetch ?? fetch)(`${this.url}${path}${search && `?${search}`}`, init);
    const reply = await this.#rejectAsOffline(
      timer.reply(sending, sizeOf(body), () => this.#isAlive(token)),
      signal,
    );
    if (!reply.ok) throw await errorFromReply(reply);
    return reply;
  }

  /** All the requests that wait share one check. */
  #isAlive(token: string): Promise<boolean> {
    this.#healthCheck ??= this.#attempt(
      'GET',
      '/v1/health',
      {},
      token,
      new RequestTimer(this.url, this.timeoutMs, QUICK),
    )
      .then((reply) => reply.text())
      .then(
        () => true,
        () => false,
      )
      .finally(() => (this.#healthCheck = undefined));
    return this.#healthCheck;
  }

  #rejectAsOffline<Value>(work: Promise<Value>, signal: AbortSignal): Promise<Value> {
    return work.catch((cause) => {
      signal.throwIfAborted();
      throw new StoreyboardError('offline', `${this.url} cannot be reached.`, { cause });
    });
  }
}
