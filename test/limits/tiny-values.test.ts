// Each of these is within 8 MiB, and would take hundreds once decoded or checked.
import * as encoding from 'lib0/encoding';
import { beforeEach, expect, test } from 'vitest';
import * as Y from 'yjs';
import { nthEdit, tower } from '../../bench/live/tower.ts';
import { writeMessage } from '../../core/protocol/messages.ts';
import { ADMIN_TOKEN } from '../support/api.ts';
import { editRecord, rawClient } from '../support/sockets.ts';
import { bareSocket, MiB, times, useCappedService } from './support.ts';

const service = useCappedService();
const TOWER = tower(10);
let model;
beforeEach(async () => {
  model ??= await service.model(TOWER.file);
});

const refusalOf = (body) => service.problem('POST', `${model.path}/edits`, { body });

test('a JSON body may hold 400,000 values, and no more', async () => {
  const issues = `${model.project.path}/issues`;
  const body = (zeros) => ({ title: 'Commas [{,"\\', unknown: Array(zeros).fill(0) });
  expect(await service.post(issues, body(399_992))).toMatchObject({ number: 1 });
  expect(await service.problem('POST', issues, { body: body(399_993) })).toMatchObject({
    status: 413,
    detail: expect.stringContaining('400,000 values'),
  });
});

test.for([
  ['millions of objects', 413, () => Array(2_000_000).fill({})],
  ['too many edits that are each wrong', 413, () => Array(55_000).fill({ object: '', set: '', name: '' })],
  ['edits full of wrong ids', 422, () => Array(380).fill({ ...nthEdit(TOWER, 0), replaces: Array(1000).fill('a') })],
  ['a list of wrong values', 422, () => [{ ...nthEdit(TOWER, 0), value: Array(390_000).fill(null) }]],
  ['a list of broken texts', 422, () => [{ ...nthEdit(TOWER, 0), value: Array(390_000).fill('\ud800') }]],
])('a body of %s gets %i', async ([, status, edits]) => {
  expect(await refusalOf({ edits: edits() })).toMatchObject({ status });
});

function updateOf(value) {
  const doc = new Y.Doc();
  doc.getMap('edits').set(crypto.randomUUID(), value);
  return writeMessage({ kind: 'update', bytes: Y.encodeStateAsUpdate(doc) });
}

/** The numbers of the head, and then those of one item over and over. */
const repeating = (head, count, item) =>
  encoding.encode((encoder) => {
    for (const number of head) encoding.writeVarUint(encoder, number);
    for (let at = 0; at < count; at++) for (const number of item(at)) encoding.writeVarUint(encoder, number);
  });
const sync = (kind, ...rest) => writeMessage({ kind, bytes: repeating(...rest) });
const MANY = 1_500_000;

test.for([
  ['lists in a record', () => updateOf(Array(2 * MANY).fill([]))],
  ['structs', () => sync('update', [1, 2 * MANY, 7, 0], 2 * MANY, () => [0, 1])],
  ['deletions', () => sync('update', [0, 1, 7, 2 * MANY], 2 * MANY, () => [0, 1])],
  ['clients in a state vector', () => sync('state-vector', [MANY], MANY, (at) => [at, 1])],
  [
    'presences',
    () => writeMessage({ kind: 'awareness', entries: Array(MANY).fill({ client: 1, clock: 1, state: '' }) }),
  ],
  ['questions', () => writeMessage({ kind: 'control', control: { ask: Array(MANY).fill({}) } })],
])('a message of millions of %s closes its socket with 4413', async ([, build]) => {
  const [socket, message] = [await bareSocket(service, model.path), build()];
  expect(message.length).toBeLessThan(8 * MiB);
  socket.send(message);
  expect(await socket.closed).toBe(4413);
});

test.for([
  ['objects', () => Array(245_000).fill({})],
  ['nulls', () => Array(990_000).fill(null)],
])('a record of as many %s as a message may hold is refused', async ([, value]) => {
  const client = await rawClient(service, model.path, ADMIN_TOKEN);
  client.add('edits', editRecord(model, 'operator', { ...nthEdit(TOWER, 0), value: value() }));
  await expect.poll(() => client.refused).toMatchObject([{ code: 'invalid' }]);
});

test('a message of nearly 8 MiB of the shortest edits is stored whole', { timeout: 120_000 }, async () => {
  const client = await rawClient(service, model.path, ADMIN_TOKEN);
  const short = (i) => ({ object: TOWER.spaces[0], set: 'S', name: i.toString(36), value: 1 });
  client.add('edits', ...times(38_000, (i) => editRecord(model, 'operator', short(i))));
  await expect.poll(() => client.saved.length, { timeout: 100_000 }).toBe(38_000);
});
