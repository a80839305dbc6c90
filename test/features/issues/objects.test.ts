import { randomUUID } from 'node:crypto';
import { beforeEach, expect, test } from 'vitest';
import { member } from '../../support/sdk-clients.ts';
import { useService } from '../../support/service.ts';
import { id, smallHouse } from '../../support/small-house.ts';
import { serve } from '../../support/stand-ins/loopback.ts';

const service = useService();
let [model, issues, board] = [];
beforeEach(async () => {
  model = await service.model(smallHouse());
  issues = `${model.project.path}/issues`;
  board = await (await member(service, model, 'ana', 'reviewer')).board();
});

const named = (...names) => names.map((name) => ({ model: model.id, object: id(name) }));
/** Ids of this length bring 10,000 objects close to the limit on their size. */
const many = (prefix, length = 10_000) =>
  Array.from({ length }, (_, i) => ({ model: model.id, object: `${prefix}${i}`.padEnd(30, '~') }));

test('an issue is found by each of its objects, offline too, and keeps unknown ones but no repeats', async () => {
  const elsewhere = { model: randomUUID(), object: id('Far') };
  const expected = [{ title: 'Doors', objects: [...named('WallA', 'Gone'), elsewhere] }];
  await service.post(issues, { title: 'Other' });
  board.disconnect();
  board.create({ title: 'Doors', objects: [...named('WallA', 'Gone', 'WallA'), elsewhere] });
  expect(board.list({ within: id('Gone') })).toMatchObject(expected);
  board.connect();
  await board.saved();
  for (const query of [`within=${id('WallA')}`, `within=${id('Far')}`, `model=${model.id}`])
    expect(await service.list(`${issues}?${query}`)).toMatchObject(expected);
  expect(await service.list(`${issues}?within=${id('Hall')}`)).toEqual([]);
});

test('concurrent changes of the objects merge', async () => {
  const { id: issue } = board.create({ title: 'Doors', objects: named('A', 'B', 'C') });
  await board.saved();
  board.disconnect();
  board.update(issue, { objects: named('B', 'C', 'D') });
  await service.patch(`${issues}/${issue}`, { objects: named('A', 'C', 'E') });
  await service.patch(`${issues}/${issue}`, { objects: named('A', 'B', 'C', 'F'), seen: 0 });
  board.connect();
  await board.saved();
  expect(await service.get(`${issues}/${issue}`)).toMatchObject({ objects: named('C', 'E', 'F', 'D'), disputes: [] });
});

test('10,000 objects can be replaced by as many, beside long texts, with the history and the event', async () => {
  const events = [];
  const url = await serve(({ body }) => {
    events.push(JSON.parse(body).data);
    return { status: 204 };
  });
  await service.post(`${model.project.path}/webhooks`, { url, events: ['issue.updated'] });
  // JSON takes two bytes for each quotation mark.
  const fields = (prefix) => {
    const text = prefix + '"'.repeat(65_000);
    return { title: text, description: text, objects: many(prefix) };
  };
  const { id: issue } = board.create(fields('A'));
  board.update(issue, fields('B'));
  await board.saved();

  const history = await service.list(`${issues}/${issue}/history`);
  // Local workerd takes longer rows than Cloudflare promises to.
  for (const entry of history) expect(JSON.stringify(entry).length).toBeLessThan(2_000_000);
  const changes = Object.assign(...history.map((entry) => entry.changes));
  expect(changes).toMatchObject({ title: { to: fields('B').title }, objects: { from: many('A'), to: many('B') } });
  await expect.poll(() => events.length).toBe(1);
  expect(events[0].issue.objects).toEqual(many('B'));
  expect(events[0].changes.objects).toEqual({ from: many('A', 100), to: many('B', 100), truncated: true });
});

test('too many objects are refused with the limit, also when a merge makes them', async () => {
  const refusal = (detail) => ({ status: 413, detail: expect.stringContaining(detail) });
  const raise = (objects) => service.problem('POST', issues, { body: { title: 'Doors', objects } });
  expect(await raise(many('A', 10_001))).toMatchObject(refusal('10,000 objects'));
  const long = many('A', 1000).map((each) => ({ ...each, object: each.object.padEnd(1000, '~') }));
  expect(await raise(long)).toMatchObject(refusal('900 KiB'));

  const path = `${issues}/${(await service.post(issues, { title: 'Doors' })).id}`;
  await service.patch(path, { objects: many('A') });
  const body = { objects: named('B'), seen: 0 };
  expect(await service.problem('PATCH', path, { body })).toMatchObject(refusal('10,000 objects'));
});
