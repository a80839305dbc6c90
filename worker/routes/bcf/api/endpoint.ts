import type { Hono } from 'hono';
import type * as z from 'zod';
import { derivedId, sha256 } from '../../../../core/ids.ts';
import type { Principal, Role } from '../../../../core/roles.ts';
import { BcfVersion } from '../../../../core/schemas/bcf.ts';
import { parse } from '../../../../core/schemas/common.ts';
import { projectAt } from '../../../../durable-objects/contracts/addresses.ts';
import type { IdempotentCreate } from '../../../../durable-objects/contracts/bcf.ts';
import type { ProjectServices } from '../../../../durable-objects/contracts/project.ts';
import type { Env } from '../../../../durable-objects/platform/env.ts';
import type { Remote } from '../../../../durable-objects/platform/remote.ts';
import { guidFrom } from '../../../../formats/bcf/values.ts';
import { authorize } from '../../../http/access.ts';
import { readJson } from '../../../http/body.ts';
import type { AppContext, AppEnv } from '../../../http/route.ts';
import { identifySender } from '../../../http/sender.ts';
import { callerOf } from '../../oauth/secrets.ts';

export const PROJECT = '/projects/:project';
export const TOPIC = `${PROJECT}/topics/:topic`;

export interface Call {
  request: Request;
  env: Env;
  version: BcfVersion;
  principal: Principal;
  /** GUIDs are in lowercase. Those that the path lacks are empty. */
  params: Record<'project' | 'topic' | 'id' | 'bitmap', string>;
  query: Record<string, string>;
  project: Remote<ProjectServices>;
  /** The client asked what it may do with each thing in the reply. */
  withActions: boolean;
  body<Schema extends z.ZodType>(schema: Schema): Promise<z.output<Schema>>;
  making(guid: string | null | undefined): Promise<IdempotentCreate>;
}

export interface Endpoint {
  method: 'get' | 'post' | 'put' | 'delete';
  /** Under `/bcf/{version}`. */
  path: string;
  role: Role;
  handle(call: Call): unknown;
}

type Define = (path: string, handle: Endpoint['handle'], role?: Role) => Endpoint;

const endpoint =
  (method: Endpoint['method'], usualRole: Role): Define =>
  (path, handle, role = usualRole) => ({ method, path, role, handle });

export const get = endpoint('get', 'viewer');
export const post = endpoint('post', 'reviewer');
export const put = endpoint('put', 'reviewer');
export const remove = endpoint('delete', 'reviewer');

async function callOf(c: AppContext, version: BcfVersion, role: Role): Promise<Call> {
  const { env } = c;
  const request = c.req.raw;
  const given = Object.entries<string>(c.req.param()).map(([name, value]) => [name, guidFrom(value) ?? value]);
  const params = { project: '', topic: '', id: '', bitmap: '', ...Object.fromEntries(given) };
  const principal = await identifySender(request, () => callerOf(env, request));
  authorize(principal, role, { project: params.project || undefined });
  const query = Object.fromEntries(new URL(request.url).searchParams);
  const header = c.req.header('idempotency-key');
  return {
    request,
    env,
    version,
    principal,
    params,
    query,
    project: projectAt(env, params),
    withActions: query.includeAuthorization?.toLowerCase() === 'true',
    body: async (schema) => parse(schema, await readJson(request)),
    async making(guid) {
      const key = header && (await derivedId(principal.user.id, c.req.path, header));
      return { id: guid ?? (key || crypto.randomUUID()), principal, key };
    },
  };
}

/** A JSON reply to a GET, or 304 if the client has it already. */
async function conditional(request: Request, value: unknown): Promise<Response> {
  const json = JSON.stringify(value);
  const etag = `"${(await sha256(json)).slice(0, 32)}"`;
  const headers = { etag, 'cache-control': 'private, no-cache' };
  if (request.headers.get('if-none-match')?.includes(etag)) return new Response(null, { status: 304, headers });
  return new Response(json, { headers: { ...headers, 'content-type': 'application/json' } });
}

export function mountEndpoints(app: Hono<AppEnv>, endpoints: Endpoint[]): void {
  // Some clients end every path with a slash.
  for (const version of BcfVersion.options)
    for (const { method, path, role, handle } of endpoints)
      app.on(method, [`/bcf/${version}${path}`, `/bcf/${version}${path}/`], async (c) => {
        const result = await handle(await callOf(c, version, role));
        if (result instanceof Response) return result;
        if (method === 'get') return conditional(c.req.raw, result);
        return method === 'delete' ? new Response() : Response.json(result, { status: method === 'post' ? 201 : 200 });
      });
}
