import { expect, test } from 'vitest';
import { ADMIN_TOKEN } from '../../support/api.ts';
import { entity, idsFile, property, specification } from '../../support/ids-files.ts';
import { member } from '../../support/sdk-clients.ts';
import { useService } from '../../support/service.ts';
import { id, ratedWalls } from '../../support/small-house.ts';
import { rawClient } from '../../support/sockets.ts';
import { addWebhook, IN_TRASH, raise, rating, routesWith } from './support.ts';

const service = useService();

const requirement = (value) =>
  idsFile(specification(entity('IFCWALL'), property('Pset_WallCommon', 'FireRating', value)));

test('a trashed model answers 404 on every route, and comes back with its revisions, edits and pins', async () => {
  const model = await service.model(ratedWalls({ WallA: 'EI30', Gone: 'EI30' }));
  const { project } = model;
  const ana = await member(service, model, 'ana', 'admin');
  await service.post(`${model.path}/edits`, { edits: [rating('EI60')] });
  for (const object of ['WallA', 'Gone'])
    await raise(service, project, { pin: { model: model.id, object: id(object) } });
  await service.revise(model, ratedWalls({ WallA: 'EI30' }));
  const pins = async () => (await service.list(`${project.path}/issues`)).map(({ pin, place }) => ({ ...pin, place }));
  const content = async () => ({
    models: await service.list(`${project.path}/models`),
    revisions: (await service.list(`${model.path}/revisions`)).map(({ id, current }) => [id, current]),
    edits: await service.list(`${model.path}/edits`),
    history: await service.list(`${model.path}/history`),
    file: String(await service.download(`${model.path}/ifc`)),
    pins: await pins(),
  });
  const before = await content();
  expect(before.pins).toMatchObject([{ orphaned: false }, { orphaned: true }]);
  const socket = await rawClient(service, model.path, ana.grant.token);

  expect(await ana.model.trash()).toMatchObject({ kind: 'model', id: model.id, name: 'Architecture' });
  await expect.poll(() => socket.closeCode).toBe(4404);
  await expect(rawClient(service, model.path, ana.grant.token)).rejects.toThrow('404');
  const ids = { project: project.id, model: model.id, revision: model.revision };
  for (const { name, method, path, body } of await routesWith(service, 'model', ids))
    if (name !== 'deleteModel' && name !== 'restoreModel')
      expect(await service.problem(method, path, { body }), name).toMatchObject(IN_TRASH);
  expect(await service.list(`${project.path}/models`)).toEqual([]);
  expect(await service.get(`/bcf/3.0/projects/${project.id}/files_information`)).toEqual([]);
  expect(await pins()).toMatchObject([{ orphaned: true }, { orphaned: true }]);

  expect(await ana.model.restore()).toEqual(before.models[0]);
  expect(await content()).toEqual(before);
  expect(await service.list(`${project.path}/trash`)).toEqual([]);
});

test('an upload that was under way ends in the trash, and takes effect when the model is restored', async () => {
  const model = await service.model(ratedWalls({ WallA: 'EI30' }));
  const { project } = model;
  const hook = await addWebhook(service, project, ['revision.ready']);
  const issue = await raise(service, project, {
    pin: { model: model.id, object: id('WallA') },
    expects: rating('EI60'),
  });
  const { readable, writable } = new TransformStream();
  const writer = writable.getWriter();
  const headers = { authorization: `Bearer ${ADMIN_TOKEN}` };
  const reply = fetch(`${service.url}${model.path}/revisions`, {
    method: 'POST',
    headers,
    body: readable,
    duplex: 'half',
  });
  void writer.write(Buffer.from(ratedWalls({ WallA: 'EI60' })));
  const stages = () => service.sql('ModelObject', `${project.id}/${model.id}`, 'SELECT stage FROM revisions');
  await expect.poll(stages).toHaveLength(2);

  await service.post(`${model.path}/trash`);
  await writer.close();
  const revision = await (await reply).json();
  await expect.poll(stages).toEqual([{ stage: 'settled' }, { stage: 'settled' }]);
  expect(await hook.queued()).toEqual([]);
  expect(await service.get(issue.path)).toMatchObject({ status: 'open', pin: { orphaned: true } });

  expect((await service.post(`${model.path}/restore`)).revision).toBe(revision.id);
  expect(await service.get(issue.path)).toMatchObject({ status: 'resolved', pin: { orphaned: false } });
  await expect.poll(() => hook.received).toMatchObject([{ data: { revision: { id: revision.id } } }]);
});

test('work done offline for a trashed model is kept, and is in place after the restore', async () => {
  const model = await service.model(ratedWalls({ WallA: 'EI30' }));
  const ben = await member(service, model, 'ben');
  const [review, board] = [await ben.review(), await ben.board()];
  for (const document of [review, board]) document.disconnect();
  review.set(id('WallA'), 'Pset_WallCommon', 'FireRating', 'EI60');
  const issue = board.create({ title: 'Crack', pin: { model: model.id, object: id('WallA') } });
  await service.post(`${model.path}/trash`);
  for (const document of [review, board]) document.connect();
  await expect(review.saved()).rejects.toMatchObject({ code: 'not-found', details: { trashed: true } });
  await board.saved();

  await service.post(`${model.path}/restore`);
  review.connect();
  await review.saved();
  expect(await service.list(`${model.path}/edits`)).toMatchObject([{ value: 'EI60', by: 'ben' }]);
  expect((await ben.project.issues.get(issue.id)).pin).toMatchObject({ orphaned: false, storey: id('Ground') });
});

test('an open review stops when its model is trashed, and can connect again after the restore', async () => {
  const model = await service.model(ratedWalls({ WallA: 'EI30' }));
  const review = await (await member(service, model, 'ben')).review();
  await service.post(`${model.path}/trash`);
  await expect.poll(() => review.status().error).toMatchObject({ status: 404, details: { trashed: true } });
  await service.post(`${model.path}/restore`);
  review.connect();
  await expect.poll(() => review.status().online).toBe(true);
});

test("a restored model has its last check, or is checked against the project's new requirements", async () => {
  const model = await service.model(ratedWalls({ WallA: 'EI30' }));
  const { requirements } = (await member(service, model, 'ana', 'admin')).project;
  const runs = () => Array.fromAsync(requirements.results());
  await requirements.set(requirement('EI30'));
  await expect.poll(runs).toMatchObject([{ status: 'pass' }]);
  const before = await runs();
  await service.post(`${model.path}/trash`);
  expect(await runs()).toEqual([]);
  await service.post(`${model.path}/restore`);
  expect(await runs()).toEqual(before);

  await service.post(`${model.path}/trash`);
  await requirements.set(requirement('EI60'));
  await service.post(`${model.path}/restore`);
  await expect.poll(runs).toMatchObject([{ status: 'fail' }]);
});

test('a trashed model is deleted for good by itself, or with its project', async () => {
  const first = await service.model(ratedWalls({ WallA: 'EI30' }));
  const { project } = first;
  const second = await service.model(ratedWalls({ WallA: 'EI30' }), project);
  for (const { path } of [first, second]) await service.post(`${path}/trash`);
  await service.delete(first.path);
  expect(await service.storedFiles(`v1/projects/${project.id}/models/${first.id}/`)).toEqual([]);
  expect(await service.list(`${project.path}/trash`)).toMatchObject([{ id: second.id }]);
  expect((await service.problem('POST', `${first.path}/restore`)).status).toBe(404);

  await service.delete(project.path);
  expect(await service.storedFiles(`v1/projects/${project.id}/`)).toEqual([]);
  expect((await service.problem('GET', `${second.path}/edits`)).status).toBe(404);
});
