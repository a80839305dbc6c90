import * as z from 'zod';
import { Me } from '../../core/schemas/access.ts';
import { isoOrNull } from '../../core/time.ts';
import { type Route, route } from '../http/route.ts';

export const serviceRoutes = (allRoutes: () => Record<string, Route[]>): Route[] => [
  route({
    id: 'getHealth',
    method: 'get',
    path: '/v1/health',
    summary: 'Tell that the service runs',
    access: 'public',
    reply: z.object({ status: z.literal('ok') }),
    handle: () => ({ status: 'ok' as const }),
  }),
  route({
    id: 'getOpenApi',
    method: 'get',
    path: '/v1/openapi.json',
    summary: 'Get this description',
    access: 'public',
    reply: z.looseObject({ openapi: z.string() }),
    handle: async () => Response.json((await import('../http/openapi.ts')).describeApi(allRoutes())),
  }),
  route({
    id: 'getMe',
    method: 'get',
    path: '/v1/me',
    summary: "Tell a token's user, role and project",
    access: 'token',
    reply: Me,
    handle: ({ principal: { user, role, project, expiresAt } }) => ({
      user,
      role,
      project,
      operator: project === null,
      expiresAt: isoOrNull(expiresAt),
    }),
  }),
];
