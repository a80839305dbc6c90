import { Hono } from 'hono';
import { parse } from '../../../core/schemas/common.ts';
import { readJson } from '../../http/body.ts';
import type { AppEnv } from '../../http/route.ts';
import { handleAuthorize } from './authorize.ts';
import { Registration, registerClient } from './clients.ts';
import { handleToken } from './token.ts';

export const OAUTH_PATH = '/foundation/oauth2';

/** Serves the authorization-code flow, by which desktop tools sign in. */
export const oauth = new Hono<AppEnv>();

oauth.post(`${OAUTH_PATH}/register`, async (c) =>
  c.json(await registerClient(c.env, parse(Registration, await readJson(c.req.raw))), 201),
);
oauth.on(['get', 'post'], `${OAUTH_PATH}/authorize`, (c) => handleAuthorize(c.req.raw, c.env));
oauth.post(`${OAUTH_PATH}/token`, (c) => handleToken(c.req.raw, c.env));
