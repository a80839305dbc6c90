import * as z from 'zod';
import { MINUTE } from '../../core/time.ts';
import { call, type NoReply, textUpTo } from '../http/call.ts';
import { retryAfter } from '../http/retry-after.ts';
import { type Fault, TrackerError } from './error.ts';
import { cut } from './text/fit.ts';

const LONGEST_REPLY = 12_000_000;
const PAGE_SIZE = 100;
const MOST_PAGES = 500;

export interface Reply {
  status: number;
  headers: Headers;
  text: string;
  json: unknown;
}

interface Options {
  base: string;
  headers: Record<string, string>;
  credential: string;
  /** The service's own ways of saying no, asked before the usual meaning of the status. */
  faultOf(reply: Reply): Fault | undefined;
}

export const Ignored = z.unknown();
export const RemoteId = z.union([z.string().min(1), z.number()]).transform(String);
export const WebUrl = z.url({ protocol: /^https?$/ });
export const Time = z
  .string()
  .nullish()
  .transform((text) => Date.parse(text ?? '') || undefined);

export function jsonOf(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function usualFault({ status, headers }: Reply): Fault | undefined {
  if (status < 300) return undefined;
  const retryAt = retryAfter(headers);
  if (status === 429) return { code: 'rate-limited', retryAt };
  if (status >= 500 || status === 408 || status === 409) return { code: 'unreachable', retryAt };
  if (status === 401) return { code: 'bad-credential' };
  if (status === 404 || status === 410 || status < 400) return { code: 'not-found' };
  return { code: 'refused' };
}

/** The texts in an error body. Each service nests them differently. */
function complaints(value: unknown, key = ''): string[] {
  if (typeof value === 'string') return [/^(\d*|message|error)$/.test(key) ? value : `${key}: ${value}`];
  return Object.entries(typeof value === 'object' ? (value ?? {}) : {})
    .filter(([name]) => !/^(documentation_url|status|data|path|locations|type)$/.test(name))
    .flatMap(([name, member]) => complaints(member, Array.isArray(value) && !/^error/.test(key) ? key : name));
}

/** A tracker's JSON API. Every failure becomes a TrackerError. */
export class Http {
  readonly #options: Options;

  constructor(options: Options) {
    this.#options = options;
  }

  get<Shape extends z.ZodType>(shape: Shape, path: string): Promise<z.output<Shape>> {
    return this.send(shape, 'GET', path);
  }

  /** `writes` is false for a POST that only asks. */
  async send<Shape extends z.ZodType>(
    shape: Shape,
    method: string,
    path: string,
    body?: unknown,
    writes = method !== 'GET',
  ): Promise<z.output<Shape>> {
    return this.#parse(shape, await this.#exchange(method, path, body, writes), writes);
  }

  /** A list in GitHub's and GitLab's manner. Of a `Link` header only the query is used, so it cannot lead elsewhere. */
  async *pages<Shape extends z.ZodType>(
    shape: Shape,
    path: string,
    query: Record<string, string> = {},
  ): AsyncGenerator<z.output<Shape>> {
    let linked: string | undefined;
    for (const page of pageNumbers()) {
      const search = linked ?? new URLSearchParams({ ...query, per_page: String(PAGE_SIZE), page: String(page) });
      const reply = await this.#exchange('GET', `${path}?${search}`, undefined, false);
      const items = this.#parse(z.array(shape), reply, false);
      yield* items;
      const [link, next] = [reply.headers.get('link'), reply.headers.get('x-next-page')];
      linked = link?.match(/\?([^>]*)>;\s*rel="next"/)?.[1];
      if (!(linked || next || (link === null && next === null && items.length >= PAGE_SIZE))) return;
    }
  }

  async #exchange(method: string, path: string, body: unknown, writes: boolean): Promise<Reply> {
    const { base, headers, faultOf } = this.#options;
    const init = { method, headers: { accept: 'application/json', ...headers }, body: JSON.stringify(body) };
    const reply = await call(new URL(base + path), init, async (response) => {
      const text = await textUpTo(response, LONGEST_REPLY);
      return { status: response.status, headers: response.headers, text, json: jsonOf(text) };
    }).catch((error: NoReply) => {
      const doubtUntil = writes ? Date.now() + (error.timedOut ? MINUTE / 2 : 0) : undefined;
      throw new TrackerError({ code: 'unreachable', doubtUntil }, error.message);
    });
    const fault = faultOf(reply) ?? usualFault(reply);
    if (!fault) return reply;
    const doubtUntil = writes && reply.status >= 500 && fault.code === 'unreachable' ? Date.now() : undefined;
    throw new TrackerError({ ...fault, doubtUntil }, this.#describe(reply));
  }

  #parse<Shape extends z.ZodType>(shape: Shape, reply: Reply, writes: boolean): z.output<Shape> {
    const parsed = shape.safeParse(reply.json);
    if (parsed.success) return parsed.data;
    throw new TrackerError(
      { code: 'bad-target', doubtUntil: writes ? Date.now() : undefined },
      `It answered ${reply.status}, but not as its API does.`,
    );
  }

  #describe({ status, text, json }: Reply): string {
    if (status >= 300 && status < 400) return `It answered ${status}, a redirect, which is not followed.`;
    const { credential } = this.#options;
    let said = json === undefined ? (text.includes('<') ? '' : text) : complaints(json).join('; ');
    for (const secret of [btoa(credential), credential, credential.slice(credential.indexOf(':') + 1)])
      if (secret) said = said.replaceAll(secret, '[credential]');
    return `It answered ${status}${said.trim() && `: ${cut(said.trim(), 300).replace(/\.$/, '')}`}.`;
  }
}

/** Throws at the end, so that a list that never ends is not taken for one that lacks an item. */
export function* pageNumbers(): Generator<number> {
  for (let page = 1; page <= MOST_PAGES; page++) yield page;
  throw new TrackerError({ code: 'refused' }, `A list went on for over ${MOST_PAGES} pages.`);
}
