import { randomUUID } from 'node:crypto';
import Ajv from 'ajv/dist/2020.js';
import { describe, expect, test } from 'vitest';
import { useService } from '../support/service.ts';
import { id, smallHouse } from '../support/small-house.ts';

const service = useService();
const unconfigured = useService({ STOREYBOARD_ADMIN_TOKEN: '' });

test('an error is a problem document that names the field and the request', async () => {
  const reply = await service.send('POST', '/v1/projects', { body: { name: ' ' } });
  expect(reply.headers.get('content-type')).toBe('application/problem+json');
  expect(await reply.json()).toMatchObject({
    status: 422,
    code: 'invalid',
    detail: 'name: must not be blank',
    requestId: reply.headers.get('x-request-id'),
  });
});

test.each([
  ['POST', '/v1/projects', '{"name": ', 422, 'invalid-json'],
  ['GET', '/v1/projects?limit=501', undefined, 422, 'invalid'],
  ['GET', '/v1/nothing', undefined, 404, 'not-found'],
  ['GET', '/v1/projects/nothing', undefined, 404, 'not-found'],
  ['GET', `/v1/projects/${randomUUID()}/issues`, undefined, 404, 'not-found'],
])('%s %s is refused', async (method, path, body, status, code) => {
  expect(await service.problem(method, path, { body })).toMatchObject({ status, code });
});

test('without an operator token the service refuses everything', async () => {
  for (const path of ['/v1/health', '/v1/projects'])
    expect(await unconfigured.problem('GET', path)).toMatchObject({ status: 503, code: 'not-configured' });
});

test('any page may call, and may read errors', async () => {
  const headers = {
    origin: 'https://app.example',
    'access-control-request-method': 'PATCH',
    'access-control-request-headers': 'authorization,idempotency-key',
  };
  const preflight = await service.send('OPTIONS', '/v1/projects', { token: null, headers });
  expect(preflight.headers.get('access-control-allow-headers')).toContain('idempotency-key');
  expect(preflight.headers.get('access-control-allow-methods')).toContain('PATCH');
  expect(
    (await service.send('GET', '/v1/me', { token: null, headers })).headers.get('access-control-allow-origin'),
  ).toBe('*');
});

test('a list comes in pages, the last with no next', async () => {
  const project = await service.project();
  for (const name of 'abcd') await service.post(`${project.path}/models`, { name });
  const first = await service.get(`${project.path}/models?limit=2`);
  expect(await service.get(`${project.path}/models?limit=2&cursor=${first.next}`)).toMatchObject({
    items: [{ name: 'c' }, { name: 'd' }],
    next: null,
  });
  expect(await service.problem('GET', `${project.path}/models?cursor=x`)).toMatchObject({ code: 'invalid-cursor' });
});

test('the log holds no token', async () => {
  const { token } = await service.grant(await service.project(), 'ana', 'viewer');
  const requestId = (await service.ok('GET', `/v1/me?token=${token}`, { token })).headers.get('x-request-id');
  await expect.poll(() => service.logs.find((line) => line.includes(requestId))).toContain('"route":"/v1/me"');
  expect(service.logs.join()).not.toContain(token.slice(-20));
});

describe('a repeated Idempotency-Key', () => {
  test('has no second effect, even at the same moment', async () => {
    const model = await service.model(smallHouse());
    const projectPath = model.project.path;
    const issue = await service.post(`${projectPath}/issues`, { title: 'First' });
    const cases = [
      ['/v1/projects', { name: 'Again' }],
      [`${projectPath}/models`, { name: 'Again' }],
      [`${projectPath}/tokens`, { user: { id: 'ana', name: 'Ana' }, role: 'viewer' }],
      [`${projectPath}/issues`, { title: 'Again' }],
      [
        `${model.path}/edits`,
        { edits: [{ object: id('WallA'), set: 'Review', name: 'Note', value: 'a' }] },
        () => service.list(`${model.path}/history`),
      ],
      [
        `${projectPath}/issues/${issue.id}/comments`,
        { text: 'Again' },
        async () => (await service.get(`${projectPath}/issues/${issue.id}`)).comments,
      ],
      [
        `${projectPath}/issues/${issue.id}/viewpoints`,
        {},
        async () => (await service.get(`${projectPath}/issues/${issue.id}`)).viewpoints,
      ],
      [`${model.path}/revisions`, smallHouse()],
    ];
    for (const [path, body, list = () => service.list(path)] of cases) {
      const before = (await list()).length;
      const send = async () =>
        (await service.ok('POST', path, { body, headers: { 'idempotency-key': 'one key' } })).json();
      const replies = [...(await Promise.all([send(), send()])), await send()];
      expect(new Set(replies.map((reply) => `${reply.id} ${reply.token} ${reply.edits?.[0].id}`)).size, path).toBe(1);
      expect(await list(), path).toHaveLength(before + 1);
    }
  });

  test("is not another user's", async () => {
    const project = await service.project();
    for (const user of ['ana', 'ben']) {
      const { token } = await service.grant(project, user, 'reviewer');
      await service.ok('POST', `${project.path}/issues`, {
        token,
        body: { title: user },
        headers: { 'idempotency-key': '1' },
      });
    }
    expect(await service.list(`${project.path}/issues`)).toHaveLength(2);
  });
});

test('replies fit the OpenAPI description', async () => {
  const model = await service.model(smallHouse());
  await service.post(`${model.path}/edits`, {
    edits: [{ object: id('WallA'), set: 'Pset_WallCommon', name: 'Status', value: 'NEW' }],
  });
  const issue = await service.post(`${model.project.path}/issues`, {
    title: 'First',
    pin: { model: model.id, space: id('Hall') },
  });
  await service.grant(model.project, 'ana', 'viewer');
  const known = {
    project: model.project.id,
    model: model.id,
    revision: model.revision,
    object: id('WallA'),
    issue: issue.id,
  };
  const { paths, components } = await service.get('/v1/openapi.json');
  const ajv = new Ajv({ strict: false, validateFormats: false });
  let checked = 0;
  for (const [path, { get }] of Object.entries(paths)) {
    const schema = get?.responses[200]?.content?.['application/json']?.schema;
    const reply =
      schema &&
      (await service.send(
        'GET',
        path.replace(/{(\w+)}/g, (_, name) => known[name] ?? 'none'),
      ));
    if (!reply?.ok) continue;
    ajv.validate({ ...schema, components }, await reply.json());
    expect(ajv.errors, path).toBeNull();
    checked++;
  }
  expect(checked).toBeGreaterThanOrEqual(23);
});
