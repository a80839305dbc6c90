import type { MiddlewareHandler } from 'hono';
import { cors } from 'hono/cors';
import { routePath } from 'hono/route';
import { Problem } from '../../core/problem.ts';
import { log } from '../../durable-objects/platform/log.ts';
import type { AppEnv } from './route.ts';

const isUpgrade = (request: Request): boolean => request.headers.get('upgrade')?.toLowerCase() === 'websocket';

/** Logs one line for each request, with the route's pattern and never its URL, which may hold a secret. */
export const logRequest: MiddlewareHandler<AppEnv> = async (c, next) => {
  const requestId = crypto.randomUUID();
  const start = Date.now();
  c.set('requestId', requestId);
  await next();
  const { status } = c.res;
  if (status !== 101) {
    c.header('x-request-id', requestId);
    c.header('x-content-type-options', 'nosniff');
  }
  log('info', 'request', {
    requestId,
    method: c.req.method,
    route: routePath(c, -1),
    project: c.req.path.match(/\/projects\/([0-9a-f-]{36})/)?.[1],
    status,
    ms: Date.now() - start,
  });
};

const openCors = cors({
  origin: '*',
  exposeHeaders: ['content-disposition', 'etag', 'retry-after', 'x-request-id'],
  maxAge: 86_400,
});

/** Lets a page of any origin call, which is safe because no cookies are used. */
export const allowAnyOrigin: MiddlewareHandler<AppEnv> = (c, next) =>
  isUpgrade(c.req.raw) ? next() : openCors(c, next);

export const requireOperatorTokenSet: MiddlewareHandler<AppEnv> = (c, next) => {
  if (!c.env.STOREYBOARD_ADMIN_TOKEN)
    throw new Problem(
      503,
      'not-configured',
      'The service has no operator token. Set the secret STOREYBOARD_ADMIN_TOKEN.',
    );
  return next();
};
