import * as z from 'zod';
import { MINUTE } from '../../core/time.ts';
import { fetchWithTimeout, type NoReplyError, readTextUpTo } from '../http/call.ts';
import { retryAfter } from '../http/retry-after.ts';
import { TrackerError, type TrackerFault } from './error.ts';
import { truncate } from './text/truncate.ts';

const MAX_REPLY_LENGTH = 12_000_000;
const PAGE_SIZE = 100;
const MAX_PAGES = 500;

export interface TrackerReply {
  status: number;
  headers: Headers;
  text: string;
  json: unknown;
}

interface TrackerHttpOptions {
  base: string;
  headers: Record<string, string>;
  credential: string;
  /** Recognises the tracker's own kinds of failure. It is asked before the status gets its usual meaning. */
  faultOf(reply: TrackerReply): TrackerFault | undefined;
}

export const Ignored = z.unknown();
export const RemoteId = z.union([z.string().min(1), z.number()]).transform(String);
export const WebUrl = z.url({ protocol: /^https?$/ });
export const Time = z
  .string()
  .nullish()
  .transform((text) => Date.parse(text ?? '') || undefined);

export function tryParseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function faultOfStatus({ status, headers }: TrackerReply): TrackerFault | undefined {
  if (status < 300) return undefined;
  const retryAt = retryAfter(headers);
  if (status === 429) return { code: 'rate-limited', retryAt };
  if (status >= 500 || status === 408 || status === 409) return { code: 'unreachable', retryAt };
  if (status === 401) return { code: 'bad-credential' };
  if (status === 404 || status === 410 || status < 400) return { code: 'not-found' };
  return { code: 'refused' };
}

/** Collects the texts in an error body. Each tracker nests them differently. */
function errorTextsIn(value: unknown, key = ''): string[] {
  if (typeof value === 'string') return [/^(\d*|message|error)$/.test(key) ? value : `${key}: ${value}`];
  return Object.entries(typeof value === 'object' ? (value ?? {}) : {})
    .filter(([name]) => !/^(documentation_url|status|data|path|locations|type)$/.test(name))
    .flatMap(([name, member]) => errorTextsIn(member, Array.isArray(value) && !/^error/.test(key) ? key : name));
}

/** Calls a tracker's JSON API. Every failure becomes a TrackerError. */
export class TrackerHttp {
  readonly #options: TrackerHttpOptions;

  constructor(options: TrackerHttpOptions) {
    this.#options = options;
  }

  get<Schema extends z.ZodType>(schema: Schema, path: string): Promise<z.output<Schema>> {
    return this.send(schema, 'GET', path);
  }

  /** Pass false as `writes` for a POST that only reads. */
  async send<Schema extends z.ZodType>(
    schema: Schema,
    method: string,
    path: string,
    body?: unknown,
    writes = method !== 'GET',
  ): Promise<z.output<Schema>> {
    return this.#parse(schema, await this.#request(method, path, body, writes), writes);
  }

  /**
   * Reads a list that is paged as GitHub and GitLab do it. Only the query of a `Link` header is used, so that the
   * header cannot lead elsewhere.
   */
  async *pages<Schema extends z.ZodType>(
    schema: Schema,
    path: string,
    query: Record<string, string> = {},
  ): AsyncGenerator<z.output<Schema>> {
    let nextQuery: string | undefined;
    for (const page of pageNumbers()) {
      const search = nextQuery ?? new URLSearchParams({ ...query, per_page: String(PAGE_SIZE), page: String(page) });
      const reply = await this.#request('GET', `${path}?${search}`, undefined, false);
      const items = this.#parse(z.array(schema), reply, false);
      yield* items;
      const [link, next] = [reply.headers.get('link'), reply.headers.get('x-next-page')];
      nextQuery = link?.match(/\?([^>]*)>;\s*rel="next"/)?.[1];
      if (!(nextQuery || next || (link === null && next === null && items.length >= PAGE_SIZE))) return;
    }
  }

  async #request(method: string, path: string, body: unknown, writes: boolean): Promise<TrackerReply> {
    const { base, headers, faultOf } = this.#options;
    const init = { method, headers: { accept: 'application/json', ...headers }, body: JSON.stringify(body) };
    const reply = await fetchWithTimeout(new URL(base + path), init, async (response) => {
      const text = await readTextUpTo(response, MAX_REPLY_LENGTH);
      return { status: response.status, headers: response.headers, text, json: tryParseJson(text) };
    }).catch((error: NoReplyError) => {
      const inFlightUntil = writes ? Date.now() + (error.timedOut ? MINUTE / 2 : 0) : undefined;
      throw new TrackerError({ code: 'unreachable', inFlightUntil }, error.message);
    });
    const fault = faultOf(reply) ?? faultOfStatus(reply);
    if (!fault) return reply;
    const inFlightUntil = writes && reply.status >= 500 && fault.code === 'unreachable' ? Date.now() : undefined;
    throw new TrackerError({ ...fault, inFlightUntil }, this.#errorMessageOf(reply));
  }

  #parse<Schema extends z.ZodType>(schema: Schema, reply: TrackerReply, writes: boolean): z.output<Schema> {
    const parsed = schema.safeParse(reply.json);
    if (parsed.success) return parsed.data;
    throw new TrackerError(
      { code: 'bad-target', inFlightUntil: writes ? Date.now() : undefined },
      `It answered ${reply.status}, but not as its API does.`,
    );
  }

  #errorMessageOf({ status, text, json }: TrackerReply): string {
    if (status >= 300 && status < 400) return `It answered ${status}, a redirect, which is not followed.`;
    const { credential } = this.#options;
    let reason = json === undefined ? (text.includes('<') ? '' : text) : errorTextsIn(json).join('; ');
    for (const secret of [btoa(credential), credential, credential.slice(credential.indexOf(':') + 1)])
      if (secret) reason = reason.replaceAll(secret, '[credential]');
    return `It answered ${status}${reason.trim() && `: ${truncate(reason.trim(), 300).replace(/\.$/, '')}`}.`;
  }
}

/** Yields page numbers and throws after the last, so that an endless list is not taken for one that lacks an item. */
export function* pageNumbers(): Generator<number> {
  for (let page = 1; page <= MAX_PAGES; page++) yield page;
  throw new TrackerError({ code: 'refused' }, `A list went on for over ${MAX_PAGES} pages.`);
}
