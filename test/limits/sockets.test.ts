import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import * as Y from 'yjs';
import { nthEdit, tower } from '../../bench/live/tower.ts';
import { writeMessage } from '../../core/protocol/messages.ts';
import { ADMIN_TOKEN } from '../support/api.ts';
import { member } from '../support/sdk-clients.ts';
import { editRecord, rawClient, stockClient } from '../support/sockets.ts';
import { bareSocket, editsOf, KiB, MiB, times, useCappedService } from './support.ts';

const service = useCappedService();
const TOWER = tower(10);
const SMALL_MESSAGE = writeMessage({ kind: 'control', control: {} });
const ASK_FOR_ALL = writeMessage({ kind: 'state-vector', bytes: Y.encodeStateVector(new Y.Doc()) });

const addLongEdits = (model, from, count) =>
  service.post(`${model.path}/edits`, editsOf(TOWER, from, count, 'a'.repeat(64 * KiB)));

/** Two users who keep working, and whose sockets must never close. Gives the check that they still can. */
async function bystanders(model) {
  const ana = await member(service, model, 'ana');
  const [review, watcher] = [await ana.review(), await stockClient(service, model.path, ana.grant.token)];
  let wentOffline = false;
  review.subscribe(() => (wentOffline ||= !review.status().online));
  return async () => {
    const [edit] = review.change([nthEdit(TOWER, 100_000)]);
    await review.saved();
    await expect.poll(() => watcher.doc.getMap('edits').has(edit.id)).toBe(true);
    expect({ wentOffline, closes: watcher.closeCodes }).toEqual({ wentOffline: false, closes: [] });
  };
}

test('a document takes 500 sockets, and another only when one has closed', async () => {
  const model = await service.emptyModel();
  const sockets = [];
  onTestFinished(() => {
    for (const socket of sockets) socket.terminate();
  });
  const open = async (path) => sockets.push(await bareSocket(service, path));
  while (sockets.length < 500) await Promise.all(times(50, () => open(model.path)));
  await expect(open(model.path)).rejects.toThrow('429');
  await open(model.project.path);
  sockets[0].close();
  await expect.poll(() => open(model.path)).toBe(502);
});

test('a socket may send 200 messages in a second, again and again', async () => {
  const client = await rawClient(service, (await service.emptyModel()).path, ADMIN_TOKEN);
  for (let second = 0; second < 3; second++) {
    for (let i = 0; i < 199; i++) client.socket.send(SMALL_MESSAGE);
    await client.settle();
    await sleep(1000);
  }
  expect(client.closeCode).toBeUndefined();
});

test('a socket that keeps sending 250 messages a second is closed', async () => {
  const client = await rawClient(service, (await service.emptyModel()).path, ADMIN_TOKEN);
  const start = Date.now();
  let sent = 0;
  const keepPace = () => {
    for (; sent < (Date.now() - start) / 4; sent++) client.socket.send(SMALL_MESSAGE);
    return client.closeCode;
  };
  await expect.poll(keepPace).toBe(4429);
  expect(sent).toBeGreaterThan(200);
});

test.for([
  ['small messages', 20_000, SMALL_MESSAGE],
  ['requests for the whole document', 150, ASK_FOR_ALL],
])('a client that floods with %s is closed, and harms no other', async ([, count, message]) => {
  const model = await service.model(TOWER.file);
  await addLongEdits(model, 0, 6);
  const othersStillWork = await bystanders(model);
  const flooder = await bareSocket(service, model.path);
  for (let i = 0; i < count; i++) flooder.send(message);
  await othersStillWork();
  expect(await flooder.closed).toBe(4429);
  await othersStillWork();
});

test('a client that floods with edits is closed, and what was taken of them is whole', async () => {
  const model = await service.model(TOWER.file);
  const othersStillWork = await bystanders(model);
  const flooder = await rawClient(service, model.path, ADMIN_TOKEN);
  const records = times(3000, (i) => editRecord(model, 'operator', nthEdit(TOWER, i)));
  for (const record of records) flooder.add('edits', record);
  await expect.poll(() => flooder.closeCode).toBe(4429);
  const stored = (await service.list(`${model.path}/edits`)).map(({ id }) => id);
  expect(stored).toEqual(records.slice(0, stored.length).map(({ id }) => id));
  expect(stored).toEqual(expect.arrayContaining(flooder.saved));
  await othersStillWork();
});

test('a client that stops reading is closed, and harms no other', async () => {
  const model = await service.model(TOWER.file);
  const othersStillWork = await bystanders(model);
  const stalled = await bareSocket(service, model.path);
  let received = 0;
  stalled.on('message', ({ length }) => (received += length)).pause();
  for (let round = 0; round < 11; round++) {
    await addLongEdits(model, 0, 32);
    await othersStillWork();
  }
  stalled.resume();
  expect(await stalled.closed).toBe(1013);
  expect(received).toBeLessThan(20 * MiB);
});

test('clients that ask for a large document and never answer are sent little of it', async () => {
  const model = await service.model(TOWER.file);
  for (const from of [0, 64]) await addLongEdits(model, from, 64);
  const silent = await Promise.all(times(40, () => bareSocket(service, model.path)));
  let received = 0;
  for (const socket of silent) {
    onTestFinished(() => socket.terminate());
    socket.on('message', ({ length }) => (received += length)).send(ASK_FOR_ALL);
  }
  const { doc } = await stockClient(service, model.path, ADMIN_TOKEN);
  expect(doc.getMap('edits').size).toBe(128);
  await expect.poll(() => received).toBeGreaterThan(40 * 64 * KiB);
  expect(received).toBeLessThan(32 * MiB);
});
