import type { Hono } from 'hono';
import { derivedId } from '../../core/ids.ts';
import type { Principal } from '../../core/roles.ts';
import { parse } from '../../core/schemas/common.ts';
import { modelAt, projectAt } from '../../durable-objects/contracts/addresses.ts';
import { authorize } from './access.ts';
import { readJson } from './body.ts';
import { type AppContext, type AppEnv, type Route, successStatusOf } from './route.ts';
import { checkToken } from './token-check.ts';
import { authenticate, tokenIn } from './tokens.ts';
import { refuseTrashed } from './trash.ts';

/** An Idempotency-Key counts for one user on one route, whichever of their tokens they send. */
async function operationIdOf(c: AppContext, principal: Principal | undefined): Promise<string> {
  const key = c.req.header('idempotency-key');
  return key ? derivedId(principal?.user.id ?? '', c.req.method, c.req.path, key) : crypto.randomUUID();
}

/** Drops the query's empty parameters, because a form sends `?status=&label=` to ask for no filter. */
const nonEmptyQuery = (c: AppContext): object =>
  Object.fromEntries(Object.entries(c.req.query()).filter(([, value]) => value !== ''));

async function handleRequest(route: Route, c: AppContext): Promise<Response> {
  const { env } = c;
  const request = c.req.raw;
  const params: { project?: string; model?: string } = c.req.param();
  const { project, model } = params;
  // This runs beside the token's check, so that it adds no round trip, but only a caller who passes that hears of it.
  const trashCheck = refuseTrashed(env, route.reachesTrash ? { project: model && project } : params);
  trashCheck.catch(() => undefined);
  let principal: Principal | undefined;
  if (route.access !== 'public') {
    principal = await checkToken(request, () => authenticate(env, tokenIn(request)));
    authorize(principal, route.access, params);
  }
  await trashCheck;
  const result = await route.handle({
    request,
    env,
    params,
    principal,
    query: route.query && parse(route.query, nonEmptyQuery(c)),
    body: route.body && parse(route.body, await readJson(request)),
    operation: await operationIdOf(c, principal),
    ...(project && { project: projectAt(env, { project }) }),
    ...(project && model && { model: modelAt(env, { project, model }), address: { project, model } }),
  } as never);
  if (result instanceof Response) return result;
  const status = successStatusOf(route);
  return status === 204 ? new Response(null, { status }) : Response.json(result, { status });
}

export function mountRoutes(app: Hono<AppEnv>, routes: Route[]): void {
  for (const route of routes)
    app.on(route.method, route.path.replace(/{(\w+)}/g, ':$1'), (c) => handleRequest(route, c));
}
