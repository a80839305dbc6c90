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
import { checkToken } from '../../../http/token-check.ts';
import { refuseTrashed } from '../../../http/trash.ts';
import { authenticateBcfCaller } from '../../oauth/secrets.ts';

export const PROJECT = '/projects/:project';
export const TOPIC = `${PROJECT}/topics/:topic`;

/** An endpoint's handler receives this once the caller has been authorised. */
export interface BcfApiCall {
  request: Request;
  env: Env;
  version: BcfVersion;
  principal: Principal;
  /** GUIDs are in lowercase, and a parameter that the path lacks is empty. */
  params: Record<'project' | 'topic' | 'id' | 'bitmap', string>;
  query: Record<string, string>;
  project: Remote<ProjectServices>;
  /** The client asked what it may do with each thing in the reply. */
  withActions: boolean;
  body<Schema extends z.ZodType>(schema: Schema): Promise<z.output<Schema>>;
  /** Picks the id of a new thing: the client's GUID, else one derived from the Idempotency-Key, else a random one. */
  idempotentCreate(guid: string | null | undefined): Promise<IdempotentCreate>;
}

export interface BcfEndpoint {
  method: 'get' | 'post' | 'put' | 'delete';
  /** The path is relative to `/bcf/{version}`. */
  path: string;
  role: Role;
  handle(call: BcfApiCall): unknown;
}

type EndpointFactory = (path: string, handle: BcfEndpoint['handle'], role?: Role) => BcfEndpoint;

const endpointFactory =
  (method: BcfEndpoint['method'], defaultRole: Role): EndpointFactory =>
  (path, handle, role = defaultRole) => ({ method, path, role, handle });

export const get = endpointFactory('get', 'viewer');
export const post = endpointFactory('post', 'reviewer');
export const put = endpointFactory('put', 'reviewer');
export const remove = endpointFactory('delete', 'reviewer');

async function authorizeCall(c: AppContext, version: BcfVersion, role: Role): Promise<BcfApiCall> {
  const { env } = c;
  const request = c.req.raw;
  const pathParams = Object.entries<string>(c.req.param()).map(([name, value]) => [name, guidFrom(value) ?? value]);
  const params = { project: '', topic: '', id: '', bitmap: '', ...Object.fromEntries(pathParams) };
  const principal = await checkToken(request, () => authenticateBcfCaller(env, request));
  authorize(principal, role, { project: params.project || undefined });
  await refuseTrashed(env, params);
  const query = Object.fromEntries(new URL(request.url).searchParams);
  const idempotencyKey = c.req.header('idempotency-key');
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
    async idempotentCreate(guid) {
      const key = idempotencyKey && (await derivedId(principal.user.id, c.req.path, idempotencyKey));
      return { id: guid ?? (key || crypto.randomUUID()), principal, key };
    },
  };
}

/** Answers a GET with JSON, or with 304 if the client has it already. */
async function conditionalJson(request: Request, value: unknown): Promise<Response> {
  const json = JSON.stringify(value);
  const etag = `"${(await sha256(json)).slice(0, 32)}"`;
  const headers = { etag, 'cache-control': 'private, no-cache' };
  if (request.headers.get('if-none-match')?.includes(etag)) return new Response(null, { status: 304, headers });
  return new Response(json, { headers: { ...headers, 'content-type': 'application/json' } });
}

export function mountEndpoints(app: Hono<AppEnv>, endpoints: BcfEndpoint[]): void {
  // Some clients end every path with a slash.
  for (const version of BcfVersion.options)
    for (const { method, path, role, handle } of endpoints)
      app.on(method, [`/bcf/${version}${path}`, `/bcf/${version}${path}/`], async (c) => {
        const result = await handle(await authorizeCall(c, version, role));
        if (result instanceof Response) return result;
        if (method === 'get') return conditionalJson(c.req.raw, result);
        return method === 'delete' ? new Response() : Response.json(result, { status: method === 'post' ? 201 : 200 });
      });
}
