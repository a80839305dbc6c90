import { expect, test } from 'vitest';
import { member } from '../../support/sdk-clients.ts';
import { useService } from '../../support/service.ts';
import { smallHouse } from '../../support/small-house.ts';
import { rawClient } from '../../support/sockets.ts';
import { addWebhook, IN_TRASH, raise, rating, routesWith } from './support.ts';

const service = useService();

const idsOf = async (path, token?) => (await service.get(path, token)).items.map(({ id }) => id);

test("a trashed project answers 404 on every route, and its admin's token brings it back", async () => {
  const model = await service.model(smallHouse());
  const { project } = model;
  const [ana, ben] = [await member(service, model, 'ana', 'admin'), await member(service, model, 'ben')];
  const issue = await raise(service, project);
  const trashedIssue = await raise(service, project);
  await service.post(`${trashedIssue.path}/trash`);
  await service.post(`${model.path}/edits`, { edits: [rating('EI60')] });
  const lists = ['issues', 'models', 'tokens', 'trash', `models/${model.id}/edits`];
  const content = () => Promise.all(lists.map((list) => service.list(`${project.path}/${list}`)));
  const before = await content();
  const sockets = await Promise.all([project, model].map(({ path }) => rawClient(service, path, ben.grant.token)));

  await ana.project.trash();
  await expect.poll(() => sockets.map(({ closeCode }) => closeCode)).toEqual([4404, 4404]);
  const ids = { project: project.id, model: model.id, issue: issue.id };
  for (const { name, method, path, body } of await routesWith(service, 'project', ids))
    if (name !== 'deleteProject' && name !== 'restoreProject')
      expect(await service.problem(method, path, { body }), name).toMatchObject(IN_TRASH);
  expect((await service.problem('GET', project.path, { token: null })).status).toBe(401);
  for (const token of [undefined, ben.grant.token]) {
    for (const path of ['', '/topics', `/topics/${issue.id}`, '/extensions', '/documents'])
      expect((await service.send('GET', `/bcf/2.1/projects/${project.id}${path}`, { token })).status, path).toBe(404);
    expect(JSON.stringify(await service.get('/bcf/2.1/projects', token))).not.toContain(project.id);
  }

  await expect(ben.project.restore()).rejects.toMatchObject({ status: 403 });
  expect(await ana.project.restore()).toEqual({ id: project.id, name: 'Test', createdAt: expect.any(String) });
  expect(await content()).toEqual(before);
  expect((await ben.review()).edits()).toHaveLength(1);
});

test('trashed projects are listed apart, for those who may restore them', async () => {
  const model = await service.emptyModel();
  const { project } = model;
  const [ana, ben] = [await member(service, model, 'ana', 'admin'), await member(service, model, 'ben')];
  expect(await idsOf('/v1/projects?trashed=true', ana.grant.token)).toEqual([]);
  const trashed = await ana.project.trash();
  expect(trashed).toMatchObject({ id: project.id, name: 'Test', trashedBy: { id: 'ana' } });
  expect(await Array.fromAsync(ana.client.projects.listTrashed())).toEqual([trashed]);
  expect(await Array.fromAsync(ben.client.projects.listTrashed())).toEqual([]);
  expect(await service.list('/v1/projects?trashed=true', 1)).toContainEqual(trashed);
  for (const token of [undefined, ana.grant.token])
    expect(await idsOf('/v1/projects', token)).not.toContain(project.id);

  await service.post(`${project.path}/restore`);
  expect(await idsOf('/v1/projects?trashed=false')).toContain(project.id);
  expect(await idsOf('/v1/projects?trashed=true')).not.toContain(project.id);

  await ana.project.trash();
  await ana.project.delete();
  expect(await idsOf('/v1/projects?trashed=true')).not.toContain(project.id);
  expect((await service.problem('POST', `${project.path}/restore`)).status).toBe(404);
});

test('webhooks wait while their project is in the trash', async () => {
  const project = await service.project();
  const hook = await addWebhook(service, project, ['issue.created']);
  const firstReply = Promise.withResolvers();
  hook.answer = () => firstReply.promise;
  for (const title of ['First', 'Second']) await raise(service, project, { title });
  await expect.poll(() => hook.received).toHaveLength(1);
  await service.post(`${project.path}/trash`);
  firstReply.resolve({ status: 204 });
  const sendingJobs = () => service.sql('ProjectObject', project.id, "SELECT 1 FROM jobs WHERE kind = 'send-webhook'");
  await expect.poll(sendingJobs).toEqual([]);
  expect(hook.received).toHaveLength(1);

  await service.post(`${project.path}/restore`);
  await expect.poll(() => hook.received.map(({ data }) => data.issue.title)).toEqual(['First', 'Second']);
});

test('the days in the trash do not count towards disabling a webhook', async () => {
  const project = await service.project();
  const hook = await addWebhook(service, project, ['issue.created']);
  await service.post(`${project.path}/trash`);
  await service.sql('ProjectObject', project.id, 'UPDATE webhooks SET failing_since = 1');
  await service.post(`${project.path}/restore`);
  hook.answer = () => ({ status: 500 });
  await raise(service, project);
  await expect.poll(async () => (await hook.queued())[0].attempts).not.toEqual([]);
  expect(await service.list(`${project.path}/webhooks`)).toMatchObject([{ enabled: true }]);
});

test('an issue raised offline is sent once its project is restored', async () => {
  const model = await service.emptyModel();
  const board = await (await member(service, model, 'rita', 'reviewer')).board();
  board.disconnect();
  board.create({ title: 'Crack' });
  await service.post(`${model.project.path}/trash`);
  board.connect();
  await expect(board.saved()).rejects.toThrow('in the trash');
  await service.post(`${model.project.path}/restore`);
  board.connect();
  await board.saved();
  expect(await service.list(`${model.project.path}/issues`)).toMatchObject([{ title: 'Crack', author: 'rita' }]);
});

test('a BCF client cannot sign in to a trashed project, and its earlier sign-in works again after the restore', async () => {
  const project = await service.project();
  const { token } = await service.grant(project, 'ann', 'viewer');
  const urls = await service.get('/foundation/1.0/auth', null);
  const post = (url, body) => fetch(url, { method: 'POST', body, redirect: 'manual' });
  const registration = JSON.stringify({ client_name: 'Desktop tool', redirect_url: 'http://localhost:8080/back' });
  const client = await (await post(urls.oauth2_dynamic_client_reg_url, registration)).json();
  const signIn = () =>
    post(`${urls.oauth2_auth_url}?response_type=code&client_id=${client.client_id}`, new URLSearchParams({ token }));
  const code = new URL((await signIn()).headers.get('location')).searchParams.get('code');
  const redeem = () =>
    post(urls.oauth2_token_url, new URLSearchParams({ ...client, grant_type: 'authorization_code', code }));

  await service.post(`${project.path}/trash`);
  expect(await (await signIn()).text()).toContain('is in the trash');
  expect((await redeem()).status).toBe(404);
  await service.post(`${project.path}/restore`);
  expect((await redeem()).status).toBe(200);
});
