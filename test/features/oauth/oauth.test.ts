import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { ADMIN_TOKEN } from '../../support/api.ts';
import { useService } from '../../support/service.ts';

const service = useService();
// Redirects are only read, never followed.
const REDIRECT = 'http://localhost:8080/back';

async function application({ name = 'Desktop tool', expiresIn } = {}) {
  const project = await service.project();
  const grant = await service.grant(project, 'ann', 'viewer', { expiresIn });
  const urls = await service.get('/foundation/1.0/auth', null);
  const register = (redirect_url) =>
    fetch(urls.oauth2_dynamic_client_reg_url, {
      method: 'POST',
      body: JSON.stringify({ client_name: name, redirect_url }),
    });
  const client = await (await register(REDIRECT)).json();
  const page = (query = {}, form?) =>
    fetch(
      `${urls.oauth2_auth_url}?${new URLSearchParams({ response_type: 'code', client_id: client.client_id, redirect_uri: REDIRECT, state: 'a b', ...query })}`,
      {
        redirect: 'manual',
        ...(form && { method: 'POST', body: new URLSearchParams(form) }),
      },
    );
  const answer = async (query?, form = { token: grant.token }) =>
    Object.fromEntries(new URL((await page(query, form)).headers.get('location')).searchParams);
  const trade = async (form) =>
    (await fetch(urls.oauth2_token_url, { method: 'POST', body: new URLSearchParams({ ...client, ...form }) })).json();
  const redeem = (code, more?) => trade({ grant_type: 'authorization_code', code, ...more });
  const refresh = ({ refresh_token }) => trade({ grant_type: 'refresh_token', refresh_token });
  return {
    project,
    grant,
    urls,
    client,
    register,
    page,
    answer,
    trade,
    redeem,
    refresh,
    signIn: async () => redeem((await answer()).code),
  };
}

const statusWith = async ({ access_token: token }, path = '/bcf/3.0/projects', method = 'GET') =>
  (await service.send(method, path, { token })).status;

test("a client signs in as the standard's examples do, with the user's role and for the BCF API only", async () => {
  const { urls, client, answer, project } = await application();
  const { code, state } = await answer({ redirect_uri: '', redirect_url: 'http://localhost:51234/back' });
  const authorization = `Basic ${btoa(`${client.client_id}:${client.client_secret}`)}`;
  const reply = await fetch(`${urls.oauth2_token_url}?grant_type=authorization_code&code=${code}`, {
    method: 'POST',
    headers: { authorization },
  });
  const tokens = await reply.json();
  expect([state, tokens.expires_in, reply.headers.get('cache-control')]).toEqual(['a b', 3600, 'no-store']);
  expect(await service.get('/foundation/1.0/current-user', tokens.access_token)).toEqual({ id: 'ann', name: 'ann' });
  expect(await statusWith(tokens, `/bcf/3.0/projects/${project.id}/topics`, 'POST')).toBe(403);
  expect(await statusWith(tokens, '/v1/me')).toBe(401);
  expect(await statusWith({ access_token: tokens.refresh_token })).toBe(401);
});

test('a refresh token works once, and a code that is used again ends its sign-in', async () => {
  const { answer, redeem, refresh } = await application();
  const { code } = await answer();
  const first = await redeem(code);
  const second = await refresh(first);
  expect([await statusWith(second), (await refresh(first)).error]).toEqual([200, 'invalid_grant']);
  expect((await redeem(code)).error).toBe('invalid_grant');
  expect([await statusWith(second), (await refresh(second)).error]).toEqual([401, 'invalid_grant']);
});

test('what was granted ends when its token is revoked', async () => {
  const { project, grant, signIn, refresh } = await application();
  const tokens = await signIn();
  await service.delete(`${project.path}/tokens/${grant.id}`);
  expect([await statusWith(tokens), (await refresh(tokens)).error]).toEqual([401, 'invalid_grant']);
});

test('what was granted lasts no longer than its token, nor than its own hour', async () => {
  const { project, signIn, refresh } = await application({ expiresIn: 600 });
  const tokens = await signIn();
  expect(tokens.expires_in).toBeLessThanOrEqual(600);
  await service.sql('ProjectObject', project.id, "UPDATE oauth_secrets SET expires_at = 1 WHERE kind = 'access'");
  const renewed = await refresh(tokens);
  expect([await statusWith(tokens), await statusWith(renewed)]).toEqual([401, 200]);
  await service.sql('ProjectObject', project.id, 'UPDATE tokens SET expires_at = ?', Date.now() - 1000);
  expect([await statusWith(renewed), (await refresh(renewed)).error]).toEqual([401, 'invalid_grant']);
});

test('a code needs its own client, secret, redirect and verifier', async () => {
  const { answer, redeem, register, trade } = await application();
  const code_verifier = 'v'.repeat(43);
  const { code } = await answer({
    code_challenge: createHash('sha256').update(code_verifier).digest('base64url'),
    code_challenge_method: 'S256',
  });
  const other = await (await register(REDIRECT)).json();
  const errors = [];
  for (const mistake of [
    { client_secret: other.client_secret },
    other,
    { redirect_uri: `${REDIRECT}2` },
    { code_verifier: 'w' },
    { code_verifier: '' },
  ])
    errors.push((await redeem(code, { code_verifier, ...mistake })).error);
  expect(errors).toEqual(['invalid_client', 'invalid_grant', 'invalid_grant', 'invalid_grant', 'invalid_grant']);
  expect((await trade({ grant_type: 'password' })).error).toBe('unsupported_grant_type');
  expect(await statusWith(await redeem(code, { code_verifier, redirect_uri: REDIRECT }))).toBe(200);
});

test('only a registered address is redirected to', async () => {
  const { page, register, grant, client } = await application();
  for (const query of [{ redirect_uri: 'http://localhost:8080/other' }, { client_id: `${client.client_id}x` }]) {
    const reply = await page(query, { token: grant.token });
    expect([reply.status, reply.headers.get('location')]).toEqual([400, null]);
  }
  const addresses = [
    'https://example.com/back',
    'com.example.tool:/back',
    'http://example.com/back',
    'javascript:void(0)',
    'https://example.com/#a',
    'back',
  ];
  expect(await Promise.all(addresses.map(async (address) => (await register(address)).status))).toEqual([
    201, 201, 400, 400, 400, 400,
  ]);
});

test("the page shows the client's name as text, says why a token is refused, and can be cancelled", async () => {
  const { page, answer } = await application({ name: '<b>Tool</b>' });
  const reply = await page();
  expect(await reply.text()).toContain('&lt;b&gt;Tool&lt;/b&gt;');
  expect(reply.headers.get('content-security-policy')).toContain("frame-ancestors 'none'");
  expect(await (await page({}, { token: 'wrong' })).text()).toContain('unknown, has expired');
  expect(await (await page({}, { token: ADMIN_TOKEN })).text()).toContain('a token of one project');
  expect(await answer({}, { cancel: '1' })).toEqual({ error: 'access_denied', state: 'a b' });
  expect(await answer({ response_type: 'token' })).toMatchObject({ error: 'unsupported_response_type' });
});
