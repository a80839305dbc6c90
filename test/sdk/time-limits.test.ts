import { Storeyboard } from '@storeyboard/sdk';
import { beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import WebSocket from 'ws';
import { afterHeaders, startProxy } from '../app/support/proxy.ts';
import { memoryStore } from '../support/memory-store.ts';
import { useService } from '../support/service.ts';
import { id, smallHouse } from '../support/small-house.ts';

const TIMED_OUT = { code: 'offline', message: expect.stringContaining('did not answer for') };
/** With this timeout, only something else can end a wait before the test's own limit. */
const NEVER = 3_600_000;

const service = useService();
let [model, proxy, token, storage] = [];
beforeEach(async () => {
  model = await service.model(smallHouse());
  proxy = await startProxy(service);
  ({ token } = await service.grant(model.project, 'ana', 'editor'));
  storage = memoryStore();
});

const projectWith = (options) =>
  new Storeyboard({ url: proxy.url, token, storage, WebSocket, ...options }).project(model.project.id);

async function open(options) {
  const review = await projectWith(options).model(model.id).open();
  onTestFinished(() => review.close());
  return review;
}

describe.each([
  ['never answers', () => proxy.hang()],
  ['stops in a body', () => proxy.hangAt(/./, afterHeaders)],
  ["never answers a socket's handshake", () => proxy.hangAt(/sync$/)],
  ["stops in a socket's handshake", () => proxy.hangAt(/sync$/, () => 20)],
  ['stops in the sync', () => proxy.hangAt(/sync$/, afterHeaders)],
])('on a connection that %s', (_, hang) => {
  test('a document that is not kept fails to open', async () => {
    hang();
    await expect(open({ timeout: 200 })).rejects.toMatchObject(TIMED_OUT);
  });

  test('the kept copy opens without waiting for a timeout', async () => {
    (await open()).close();
    hang();
    const review = await open({ timeout: NEVER });
    expect([review.status().online, review.storeys().length]).toEqual([false, 2]);
  });

  test('edits of the kept copy are sent when the connection is back', async () => {
    (await open()).close();
    hang();
    const review = await open({ timeout: 1000, keptCopyAfter: 500 });
    review.set(id('WallA'), 'Review', 'Note', 'from the site');
    proxy.reconnect();
    await review.saved();
    expect(review.status().online).toBe(true);
    expect(await service.list(`${model.path}/edits`)).toMatchObject([{ value: 'from the site', by: 'ana' }]);
  });
});

test('a live document notices that its socket hangs, and sends its edit through a new one', async () => {
  const review = await open({ timeout: 1000 });
  proxy.hang();
  review.set(id('WallA'), 'Review', 'Note', 'unheard');
  await expect.poll(() => review.status().online).toBe(false);
  proxy.reconnect();
  await review.saved();
  expect(await service.list(`${model.path}/edits`)).toHaveLength(1);
});

test.each([
  ['never answers', undefined],
  ['stops in a body', afterHeaders],
])('reads, writes, uploads and downloads fail on a connection that %s', async (_, cutReply) => {
  proxy.hangAt(/./, cutReply);
  const project = projectWith({ timeout: 100, retries: 0 });
  const calls = [
    project.get(),
    project.issues.create({ title: 'Unheard' }),
    project.model(model.id).sheets.import(`GlobalId,Review.Note\n${id('WallA')},noted`),
    project
      .model(model.id)
      .ifc()
      .then((reply) => reply.text()),
  ];
  for (const { reason } of await Promise.allSettled(calls)) expect(reason).toMatchObject(TIMED_OUT);
});

test('a write whose reply hangs is repeated, and has one effect', async () => {
  proxy.hangAt(/^POST/, () => {
    proxy.reconnect();
    return 0;
  });
  await projectWith({ timeout: 1000 }).issues.create({ title: 'Once' });
  expect(await service.list(`${model.project.path}/issues`)).toMatchObject([{ title: 'Once' }]);
});
