import { randomUUID } from 'node:crypto';
import { beforeEach, describe, expect, test } from 'vitest';
import { sampleBuilding } from '../../../scripts/sample-building/index.ts';
import { useService } from '../../support/service.ts';
import { id, smallHouse } from '../../support/small-house.ts';
import { rawClient } from '../../support/sockets.ts';

const service = useService();
let [model, issues, ana, ben] = [];
beforeEach(async () => {
  model = await service.model(smallHouse());
  issues = `${model.project.path}/issues`;
  [ana, ben] = await Promise.all(
    ['ana', 'ben'].map(async (user) => (await service.grant(model.project, user, 'reviewer')).token),
  );
});

const pinned = (pin, rest) => service.post(issues, { title: 'Look', pin: { model: model.id, ...pin }, ...rest }, ana);
const titles = async (query) => (await service.list(`${issues}?${query}`, 1)).map(({ title }) => title);

describe('a pin', () => {
  test.each([
    [{ space: id('Hall') }, { storey: id('Ground'), space: id('Hall') }],
    [{ space: id('Attic'), storey: id('Ground') }, { storey: id('Upper') }],
    [{ object: id('WallA') }, { storey: id('Ground'), object: id('WallA') }],
    [{ object: id('Attic') }, { storey: id('Upper'), space: id('Attic') }],
    [{ object: id('Upper') }, { storey: id('Upper') }],
    [
      { object: id('WallA'), storey: id('Upper'), position: [1, 1, 4] },
      { storey: id('Upper'), path: [id('Upper'), id('Building'), id('Project')] },
    ],
    [{}, { path: [] }],
  ])('%j is filled in', async (pin, filled) => {
    expect((await pinned(pin)).pin).toMatchObject({ ...filled, orphaned: false });
  });

  test.each([
    [{ space: id('Nowhere') }, 'has no space'],
    [{ storey: id('Hall') }, 'is an IfcSpace, not a storey'],
    [{ space: id('WallA') }, 'is an IfcWall, not a space'],
    [{ model: randomUUID() }, 'has no model'],
  ])('%j is refused, and takes no number', async (pin, detail) => {
    const problem = await service.problem('POST', issues, {
      body: { title: 'Look', pin: { model: model.id, ...pin } },
    });
    expect(problem).toMatchObject({ status: 422, code: 'invalid-pin', detail: expect.stringContaining(detail) });
    expect((await pinned({})).number).toBe(1);
  });

  test('made with only a position, before there is any geometry, gets its space afterwards', async () => {
    const probe = await service.model(sampleBuilding());
    await expect
      .poll(async () => (await service.get(`${probe.path}/revisions/${probe.revision}`)).geometry)
      .toBe('ready');
    const storey = (await service.get(`${probe.path}/structure`)).nodes.find(({ name }) => name === 'Ground floor');
    const [space] = (await service.get(`${probe.path}/storeys/${storey.id}/plan`)).spaces;

    model = await service.emptyModel(model.project);
    const issue = await pinned({ position: [...space.label.point, storey.elevation + 1] });
    expect(issue.pin.space).toBeUndefined();
    await service.revise(model, sampleBuilding());
    await expect
      .poll(async () => (await service.get(`${issues}/${issue.id}`)).pin)
      .toMatchObject({ space: space.id, storey: storey.id });
  });

  test('outlives its model, as an orphan', async () => {
    const issue = await pinned({ space: id('Hall') });
    await service.delete(model.path);
    expect(await service.get(`${issues}/${issue.id}`)).toMatchObject({
      pin: { orphaned: true },
      place: { storey: 'Ground', space: 'Hall' },
    });
  });
});

test('filters combine', async () => {
  await pinned({ space: id('Hall') }, { title: 'Dark hall', labels: ['light'], assignee: 'ben' });
  await pinned({ object: id('WallA') }, { title: 'Crack', description: 'Über the DOOR', status: 'closed' });
  await pinned({ space: id('Attic') }, { title: 'Low', labels: ['light'] });
  await service.post(issues, { title: 'Unpinned 100%' });
  expect(await titles(`within=${id('Ground')}`)).toEqual(['Dark hall', 'Crack']);
  expect(await titles(`within=${id('Building')}&label=light&status=`)).toEqual(['Dark hall', 'Low']);
  expect(await titles(`model=${model.id}&status=closed`)).toEqual(['Crack']);
  expect(await titles('assignee=ben')).toEqual(['Dark hall']);
  expect(await titles('search=door+%C3%BCber')).toEqual(['Crack']);
  expect(await titles('search=%25')).toEqual(['Unpinned 100%']);
  expect(await titles('search=%233')).toEqual(['Low']);
});

test('changes to different fields both hold; for one field the later wins, and the history keeps both', async () => {
  const path = `${issues}/${(await pinned({})).id}`;
  await Promise.all([service.patch(path, { priority: 'high' }, ana), service.patch(path, { assignee: 'ben' }, ben)]);
  await service.patch(path, { title: 'By Ana' }, ana);
  expect(await service.patch(path, { title: 'By Ben', priority: 'high' }, ben)).toMatchObject({
    title: 'By Ben',
    priority: 'high',
    assignee: 'ben',
    author: 'ana',
  });
  expect((await service.list(`${path}/history`)).slice(-2).map(({ by, changes }) => [by, changes])).toEqual([
    ['ana', { title: { from: 'Look', to: 'By Ana' } }],
    ['ben', { title: { from: 'By Ana', to: 'By Ben' } }],
  ]);
});

test('only its author or an admin deletes an issue or a comment, and a number is never given twice', async () => {
  const path = `${issues}/${(await pinned({})).id}`;
  const comment = `${path}/comments/${(await service.post(`${path}/comments`, { text: ' as <b>typed</b> ' }, ben)).id}`;
  expect((await service.get(path)).comments).toMatchObject([{ author: 'ben', text: ' as <b>typed</b> ' }]);
  expect(await service.problem('PATCH', comment, { token: ana, body: { text: 'Mine now' } })).toMatchObject({
    status: 403,
  });
  expect(await service.patch(comment, { text: 'Better' }, ben)).toMatchObject({ text: 'Better', updatedBy: 'ben' });
  await service.delete(comment);
  expect(await service.problem('DELETE', path, { token: ben })).toMatchObject({ status: 403 });
  await service.delete(path, ana);
  expect(await service.problem('GET', path)).toMatchObject({ status: 404 });
  expect((await pinned({})).number).toBe(2);
});

test("a viewpoint's snapshot is kept in R2, and goes with its issue", async () => {
  const path = `${issues}/${(await pinned({})).id}`;
  const image = Buffer.from([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a, 1, 2, 3]);
  const camera = { kind: 'perspective', position: [0, 0, 2], direction: [0, 1, 0], up: [0, 0, 1], fieldOfView: 50 };
  const viewpoint = await service.post(`${path}/viewpoints`, { camera, snapshot: image.toString('base64') }, ana);
  expect((await service.get(path)).viewpoints).toMatchObject([
    { camera, author: 'ana', snapshot: { type: 'image/png' } },
  ]);
  expect(await service.download(`${path}/viewpoints/${viewpoint.id}/snapshot`)).toEqual(image);
  expect(
    await service.problem('POST', `${path}/viewpoints`, { body: { snapshot: btoa('<svg onload=alert(1)>') } }),
  ).toMatchObject({ code: 'invalid-snapshot' });
  await service.delete(path);
  await expect.poll(() => service.storedFiles(`v1/projects/${model.project.id}/issues/`)).toEqual([]);
});

test('actions on a socket are carried out once, in order, and a bad one costs no other', async () => {
  const issue = randomUUID();
  const action = (kind, fields, rest) => ({ id: randomUUID(), kind, issue, fields, by: 'ana', ...rest });
  const good = [
    action('create', { title: 'Offline' }),
    action('comment', { text: 'One' }),
    action('update', { status: 'in-progress' }),
  ];
  const bad = [
    action('update', { title: '' }),
    action('comment', { text: 'Lost?' }, { issue: randomUUID() }),
    action('create', { title: 'Same id' }),
  ];
  for (let tab = 0; tab < 2; tab++) {
    const client = await rawClient(service, model.project.path, ana);
    client.add('actions', good[0], ...bad, ...good.slice(1));
    await client.settle();
    expect(client.saved).toEqual(good.map((record) => record.id));
    expect(client.refused.map(({ code }) => code).sort()).toEqual(['id-used', 'invalid', 'not-found']);
    expect(client.doc.getMap('actions').size).toBe(0);
    expect(client.doc.getMap('issues').get(issue)).toMatchObject({ number: 1, status: 'in-progress' });
  }
  expect(await service.list(issues)).toMatchObject([{ title: 'Offline', comments: [{ id: good[1].id, text: 'One' }] }]);
});
