import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Storeyboard } from '@storeyboard/sdk';
import { expect, test } from 'vitest';
import { ADMIN_TOKEN } from '../../support/api.ts';
import { useService } from '../../support/service.ts';
import { id, smallHouse } from '../../support/small-house.ts';
import { GitHub } from '../../support/stand-ins/github.ts';
import { Jira } from '../../support/stand-ins/jira.ts';
import { Linear } from '../../support/stand-ins/linear.ts';
import { connected, NAMED, setUp } from '../../support/stand-ins/mirrored.ts';

const service = useService();

test.for(NAMED)('%s: a copy names the storey, the space and the object, and follows the pin', async ([, StandIn]) => {
  const model = await service.model(smallHouse());
  const m = await connected(service, StandIn, { project: model.project });
  const [issue, copy] = await m.pair({ pin: { model: model.id, space: id('Hall'), object: id('WallA') } });
  expect(JSON.stringify(copy.body)).toMatch(/Storey.*\bGround\b.*Space.*\bHall\b.*Object.*\bWallA\b.*0WallA0/);
  await m.edit(issue, { pin: { model: model.id, space: id('Attic') } });
  await m.idle();
  expect(JSON.stringify(copy.body)).toMatch(/Storey.*\bUpper\b.*Space.*\bAttic\b/);
});

test('what happens in one tracker reaches the others, and does not return', async () => {
  const first = await connected(service, GitHub);
  const second = await connected(service, Jira, { project: first.project });
  const [issue, copy] = await first.pair();
  await first.notify(first.remote.personComments(copy, 'From the site'));
  await first.notify(first.remote.personSets(copy, true));
  for (const m of [second, first, second]) {
    await m.sync();
    await m.idle();
  }
  expect(second.remote.issues).toMatchObject([{ closed: true, comments: [{}] }]);
  expect(JSON.stringify(second.remote.issues[0].comments)).toMatch(/site-office.*From the site/);
  expect(copy.comments).toHaveLength(1);
  expect(await first.read(issue)).toMatchObject({ links: [{}, {}], comments: [{}] });
});

test('neither the credential nor the inbound secret is stored or shown in the clear', async () => {
  const m = await connected(service, GitHub);
  await m.pair({ title: 'A title that is stored' });
  const files = readdirSync(service.state, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const stored = files.map(({ parentPath, name }) => readFileSync(join(parentPath, name), 'latin1')).join();
  const shown = JSON.stringify([await service.list(`${m.project.path}/trackers`), service.logs]);
  expect(stored.includes('A title that is stored')).toBe(true);
  for (const secret of [m.remote.credential, m.tracker.inbound.secret])
    expect((stored + shown).includes(secret)).toBe(false);
});

test('a repeated request connects once, and the same target cannot be connected twice', async () => {
  const m = await setUp(service, GitHub);
  const request = ['POST', `${m.project.path}/trackers`, { body: m.settings(), headers: { 'idempotency-key': 'k' } }];
  const [first, again] = [await (await service.ok(...request)).json(), await (await service.ok(...request)).json()];
  expect([again.id, again.inbound]).toEqual([first.id, first.inbound]);
  const twice = await service.problem('POST', request[1], { body: m.settings({ target: 'Acme/Tower' }) });
  expect(twice).toMatchObject({ status: 409, code: 'already-connected' });
});

test('a project takes ten trackers', async () => {
  const m = await setUp(service, GitHub);
  for (let count = 0; count < 10; count++) await m.connect({ target: `acme/r${count}` });
  const refusal = await service.problem('POST', `${m.project.path}/trackers`, { body: m.settings() });
  expect(refusal).toMatchObject({ status: 413, code: 'too-many-trackers' });
});

test('settings that cannot work are refused before anything is called', async () => {
  const m = await setUp(service, GitHub);
  for (const [wrong, detail] of [
    [{ target: 'tower' }, 'acme/tower'],
    [{ target: 'acme/..' }, 'acme/tower'],
    [{ kind: 'jira', target: 'A" OR x' }, 'TOWER'],
    [{ kind: 'trello' }, 'kind'],
    [{ credential: 'two\nlines' }, 'one line'],
    [{ baseUrl: `${m.remote.url}?a=b` }, 'query'],
  ]) {
    const refusal = await service.problem('POST', `${m.project.path}/trackers`, { body: m.settings(wrong) });
    expect(refusal).toMatchObject({ status: 422, detail: expect.stringContaining(detail) });
  }
  expect(m.remote.traffic).toEqual([]);
});

test('a target with copies changes only if they moved with it, and a credential never follows to a new address', async () => {
  const m = await connected(service, GitHub);
  const [issue, copy] = await m.pair();
  const other = await new GitHub().start();
  other.addIssue({ title: "Someone else's issue 1", body: '' });
  const change = (body) => service.problem('PATCH', m.path, { body });
  expect(await change({ baseUrl: other.url })).toMatchObject({ status: 422, code: 'credential-needed' });
  expect(other.traffic).toEqual([]);
  expect(await change({ baseUrl: other.url, credential: other.credential })).toMatchObject({ code: 'target-differs' });

  m.remote.target = 'acme/renamed';
  await m.say(issue, 'After the renaming');
  await expect.poll(m.health).toMatchObject({ code: 'bad-target' });
  await service.patch(m.path, { target: 'acme/renamed' });
  await m.idle();
  expect(copy.comments).toHaveLength(1);
});

test('a copy made in the old target while it was being corrected is not taken for one in the new', async () => {
  const m = await connected(service, GitHub);
  const other = await new GitHub().start();
  other.addIssue({ title: "Someone else's issue 1", body: '' });
  const creation = m.remote.holdReply('create');
  await m.raise({ status: 'closed' });
  await creation.arrived;
  await service.patch(m.path, { baseUrl: other.url, credential: other.credential });
  await m.sql('UPDATE tracker_tasks SET doubt_until = 0');
  creation.release();
  await m.idle();
  expect(other.issues).toMatchObject([{ closed: false }, { title: 'Duct clash', closed: true }]);
});

test('connecting again after a disconnection catches up, and makes no second copy', async () => {
  const m = await connected(service, GitHub);
  const [issue, copy] = await m.pair();
  await service.delete(m.path);
  expect((await m.notify(m.remote.personComments(copy, 'There'))).status).toBe(404);
  expect(await m.sql('SELECT credential, secret FROM trackers')).toEqual([{ credential: '', secret: '' }]);
  await m.say(issue, 'Here');
  await m.connect({ mirrorExisting: true });
  await m.sync();
  await m.idle();
  expect(m.remote.issues).toMatchObject([{ comments: [{}, {}] }]);
  expect((await m.read(issue)).links).toHaveLength(1);
  expect((await m.texts(issue)).sort()).toEqual(['Here', 'There']);
});

test('deleting an issue drops its work, even while it is being sent, and leaves its copy', async () => {
  const m = await connected(service, GitHub);
  const creation = m.remote.holdReply('create');
  const issue = await m.raise();
  await m.say(issue, 'Never sent');
  await creation.arrived;
  await service.delete(`${m.project.path}/issues/${issue.id}`);
  creation.release();
  await m.pair({ title: 'Next' });
  expect((await m.notify(m.remote.personSets(m.remote.issues[0], true))).status).toBe(200);
  expect(m.remote.issues).toMatchObject([{ comments: [] }, { title: 'Next' }]);
  expect(await service.get(m.path)).toMatchObject({ mirrored: 1, health: { state: 'ok' } });
});

test('the SDK manages a tracker', async () => {
  const m = await setUp(service, Linear);
  const { trackers } = new Storeyboard({ url: service.url, token: ADMIN_TOKEN }).project(m.project.id);
  const { id, inbound } = await trackers.create(m.settings());
  expect((await trackers.update(id, { enabled: false })).health.state).toBe('disabled');
  for (const title of ['Dropped', 'Kept']) await m.raise({ title });
  const [dropped] = await Array.fromAsync(trackers.tasks(id));
  await trackers.dropTask(id, dropped.id);
  await expect(trackers.sync(id)).rejects.toMatchObject({ code: 'tracker-disabled' });
  await trackers.update(id, { enabled: true });
  await expect.poll(async () => (await trackers.get(id)).mirrored).toBe(1);
  expect(m.remote.issues).toMatchObject([{ title: 'Kept' }]);

  const rotated = await trackers.rotateSecret(id, { secret: 'the secret that Linear chose' });
  const event = m.remote.personSets(m.remote.issues[0], true);
  expect((await m.remote.notify(inbound, event)).status).toBe(401);
  expect(
    (await m.remote.notify({ url: rotated.inbound.url, secret: 'the secret that Linear chose' }, event)).status,
  ).toBe(200);
  await trackers.delete(id);
  expect(await Array.fromAsync(trackers.list())).toEqual([]);
});
