import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { expect, test } from 'vitest';
import { useService } from '../../support/service.ts';
import { smallHouse } from '../../support/small-house.ts';
import { rawClient } from '../../support/sockets.ts';

const service = useService();

test('a token tells its user, is shown once, and is stored hashed', async () => {
  const project = await service.project();
  const { token } = await service.post(`${project.path}/tokens`, {
    user: { id: 'ana', name: 'Ana Ñ 防' },
    role: 'reviewer',
    expiresIn: 3600,
  });
  expect(await service.get('/v1/me', token)).toMatchObject({
    user: { id: 'ana', name: 'Ana Ñ 防' },
    role: 'reviewer',
    project: project.id,
    operator: false,
  });
  const secret = token.slice(-32);
  expect(JSON.stringify(await service.list(`${project.path}/tokens`))).not.toContain(secret);
  expect(JSON.stringify(await service.sql('ProjectObject', project.id, 'SELECT * FROM tokens'))).not.toContain(secret);
  expect(await service.list(`${project.path}/members`)).toEqual([{ id: 'ana', name: 'Ana Ñ 防' }]);
  expect((await service.get('/v1/projects', token)).items).toMatchObject([{ id: project.id }]);
});

test('an expired token loses its idle sockets and its access', async () => {
  const model = await service.model(smallHouse());
  const { token } = await service.grant(model.project, 'ana', 'editor', { expiresIn: 5 });
  const sockets = await Promise.all([
    rawClient(service, model.path, token),
    rawClient(service, model.project.path, token),
  ]);
  await expect.poll(() => sockets.map(({ closeCode }) => closeCode)).toEqual([4401, 4401]);
  expect(await service.problem('GET', '/v1/me', { token })).toMatchObject({ status: 401 });
  expect(await service.list(`${model.project.path}/tokens`)).toEqual([]);
});

test("a revoked token loses its sockets, also hibernating ones, and the user's other token keeps its own", async () => {
  const model = await service.model(smallHouse());
  const [revoked, other] = [
    await service.grant(model.project, 'ana', 'editor'),
    await service.grant(model.project, 'ana', 'editor'),
  ];
  const sockets = [
    await rawClient(service, model.path, revoked.token),
    await rawClient(service, model.project.path, revoked.token),
  ];
  const kept = await rawClient(service, model.path, other.token);
  await service.evict('ModelObject', `${model.project.id}/${model.id}`);
  await service.delete(`${model.project.path}/tokens/${revoked.id}`);
  await expect.poll(() => sockets.map(({ closeCode }) => closeCode)).toEqual([4401, 4401]);
  await kept.settle();
  expect(kept.closeCode).toBeUndefined();
});

test.each([
  ['tokens', JSON.stringify({ user: { id: 'ana', name: 'Ana' }, role: 'admin' })],
  ['revisions', smallHouse()],
])('a request for %s that is held open until its token is revoked has no effect', async (resource, text) => {
  const model = await service.emptyModel();
  const path = `${resource === 'tokens' ? model.project.path : model.path}/${resource}`;
  const grant = await service.grant(model.project, 'ana', 'admin');
  const request = httpRequest(service.url + path, {
    method: 'POST',
    headers: { authorization: `Bearer ${grant.token}` },
  });
  request.write(text.slice(0, -1));
  // By the time that a later request has been answered, the held one has passed its first check.
  await once(request, 'socket');
  for (let i = 0; i < 5; i++) await service.get('/v1/me', grant.token);
  await service.delete(`${model.project.path}/tokens/${grant.id}`);
  const [reply] = await once(request.end(text.slice(-1)), 'response');
  expect(reply.resume().statusCode).toBe(401);
  expect(await service.list(path)).toEqual([]);
});

test('projects and models are renamed and deleted', async () => {
  const model = await service.model(smallHouse());
  const { project } = model;
  const { token } = await service.grant(project, 'ana', 'admin');
  await service.patch(project.path, { name: 'Library' });
  expect(await service.patch(model.path, { name: 'Structure' })).toMatchObject({
    name: 'Structure',
    revision: model.revision,
  });
  expect(await service.list('/v1/projects')).toContainEqual(
    expect.objectContaining({ id: project.id, name: 'Library' }),
  );

  const socket = await rawClient(service, model.path, token);
  await service.delete(model.path);
  await expect.poll(() => socket.closeCode).toBe(4404);
  expect(await service.problem('GET', `${model.path}/structure`)).toMatchObject({ status: 404 });

  await service.delete(project.path);
  expect(await service.problem('GET', project.path)).toMatchObject({ status: 404 });
  expect(await service.problem('GET', '/v1/me', { token })).toMatchObject({ status: 401 });
  expect((await service.list('/v1/projects')).map(({ id }) => id)).not.toContain(project.id);
});
