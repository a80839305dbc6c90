import { Hono } from 'hono';
import { BcfVersion } from '../../../../core/schemas/bcf.ts';
import type { AppEnv } from '../../../http/route.ts';
import { OAUTH } from '../../oauth/index.ts';
import { callerOf } from '../../oauth/secrets.ts';

const FOUNDATION = '/foundation/1.0';
const BASES = [FOUNDATION, ...BcfVersion.options.map((version) => `/bcf/${version}`)];

const under = (path: string): string[] => BASES.map((base) => base + path);

/** What a client asks before and just after it signs in. */
export const discovery = new Hono<AppEnv>();

discovery.get('/bcf/versions', (c) => c.json({ versions: BcfVersion.options.map((version_id) => ({ version_id })) }));

discovery.get('/foundation/versions', (c) => {
  const { origin } = new URL(c.req.url);
  const versions = BASES.map((base) => {
    const [, api_id, version_id] = base.split('/');
    return { api_id, version_id, api_base_url: origin + base };
  });
  return c.json({ versions });
});

discovery.on('get', under('/auth'), (c) => {
  const base = new URL(c.req.url).origin + OAUTH;
  return c.json({
    oauth2_auth_url: `${base}/authorize`,
    oauth2_token_url: `${base}/token`,
    oauth2_dynamic_client_reg_url: `${base}/register`,
    http_basic_supported: false,
    supported_oauth2_flows: ['authorization_code_grant'],
  });
});

discovery.on('get', under('/current-user'), async (c) => c.json((await callerOf(c.env, c.req.raw)).user));
