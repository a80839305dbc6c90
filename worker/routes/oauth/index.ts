import { Hono } from 'hono';
import { parse } from '../../../core/schemas/common.ts';
import { readJson } from '../../http/body.ts';
import type { AppEnv } from '../../http/route.ts';
import { authorize } from './authorize.ts';
import { Registration, register } from './clients.ts';
import { token } from './token.ts';

export const OAUTH = '/foundation/oauth2';

/** The authorization-code flow, by which desktop tools sign in. */
export const oauth = new Hono<AppEnv>();

oauth.post(`${OAUTH}/register`, async (c) =>
  c.json(await register(c.env, parse(Registration, await readJson(c.req.raw))), 201),
);
oauth.on(['get', 'post'], `${OAUTH}/authorize`, (c) => authorize(c.req.raw, c.env));
oauth.post(`${OAUTH}/token`, (c) => token(c.req.raw, c.env));
