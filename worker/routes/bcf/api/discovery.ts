import { Hono } from 'hono';
import { BcfVersion } from '../../../../core/schemas/bcf.ts';
import type { AppEnv } from '../../../http/route.ts';
import { OAUTH_PATH } from '../../oauth/index.ts';
import { authenticateBcfCaller } from '../../oauth/secrets.ts';

const FOUNDATION_PATH = '/foundation/1.0';
const BASE_PATHS = [FOUNDATION_PATH, ...BcfVersion.options.map((version) => `/bcf/${version}`)];

const underEachBase = (path: string): string[] => BASE_PATHS.map((base) => base + path);

/** Answers what a client asks before and just after it signs in. */
export const discovery = new Hono<AppEnv>();

discovery.get('/bcf/versions', (c) => c.json({ versions: BcfVersion.options.map((version_id) => ({ version_id })) }));

discovery.get('/foundation/versions', (c) => {
  const { origin } = new URL(c.req.url);
  const versions = BASE_PATHS.map((base) => {
    const [, api_id, version_id] = base.split('/');
    return { api_id, version_id, api_base_url: origin + base };
  });
  return c.json({ versions });
});

discovery.on('get', underEachBase('/auth'), (c) => {
  const base = new URL(c.req.url).origin + OAUTH_PATH;
  return c.json({
    oauth2_auth_url: `${base}/authorize`,
    oauth2_token_url: `${base}/token`,
    oauth2_dynamic_client_reg_url: `${base}/register`,
    http_basic_supported: false,
    supported_oauth2_flows: ['authorization_code_grant'],
  });
});

discovery.on('get', underEachBase('/current-user'), async (c) =>
  c.json((await authenticateBcfCaller(c.env, c.req.raw)).user),
);
