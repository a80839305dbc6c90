import { env, runInDurableObject } from 'cloudflare:test';
import { expect, test } from 'vitest';
import { tiledBuilding } from '../../../bench/support/tiling.ts';
import { SqlBlobs } from '../../../durable-objects/features/reading/sql-blobs.ts';
import { Database } from '../../../durable-objects/platform/database.ts';
import { withIsolateLock } from '../../../durable-objects/platform/isolate-lock.ts';
import { IfcFile } from '../../../formats/ifc/file.ts';
import { openIfc } from '../../../formats/ifc/memory.ts';
import { ReadContext } from '../../../formats/ifc/reading/context.ts';
import { isReady, readUntil } from '../../../formats/ifc/reading/phases.ts';
import { loadState } from '../../../formats/ifc/state.ts';
import { BlobStore } from '../../../formats/ifc/store/store.ts';
import { sourceOf } from '../../../formats/zip/source.ts';

test('a blob of any length comes back whole, from rows of under 2 MB', () =>
  runInDurableObject(env.SCRATCH.getByName('blobs'), (_, { storage }) => {
    const db = new Database(storage);
    const blobs = new SqlBlobs(db);
    for (const length of [5_000_000, 2 << 20, 1 << 20, 3, 0]) {
      // The bytes are random, so that compression cannot shrink them.
      const bytes = new Uint8Array(length).map(() => Math.random() * 256);
      blobs.put(7, bytes);
      const read = blobs.get(7);
      expect([read.length, read.every((byte, at) => byte === bytes[at])]).toEqual([length, true]);
    }
    expect(db.value('SELECT max(length(bytes)) FROM blobs')).toBeLessThan(2_000_000);
    blobs.delete(7);
    expect(blobs.get(7)).toBeUndefined();
  }));

test('a stored file reads as it does from memory, in under half the space of its text', () =>
  runInDurableObject(env.SCRATCH.getByName('packed'), async (_, { storage }) => {
    const db = new Database(storage);
    const text = [...tiledBuilding(2 << 20)].join('');
    const source = sourceOf(new TextEncoder().encode(text));
    await Array.fromAsync(readUntil(isReady, new ReadContext(new BlobStore(new SqlBlobs(db)), () => {}), () => source));
    const store = new BlobStore(new SqlBlobs(db));
    const everything = ({ objects }) =>
      Array.from(objects.catalog.records({ role: 'object' }), (record) => objects.read(record));
    expect(everything(new IfcFile(store, loadState(store)))).toEqual(everything(await openIfc(text)));
    expect(db.value('SELECT sum(length(bytes)) FROM blobs')).toBeLessThan(text.length / 2);
  }));

test('heavy work takes turns in the order asked, and a failure passes the turn on', async () => {
  const events = [];
  const work = (name) =>
    withIsolateLock(async (lock) => {
      events.push(`${name} begins`);
      await lock.pause();
      events.push(`${name} ends${lock.hasWaiters ? ' while others wait' : ''}`);
      if (name === 'first') throw new Error('failed');
    });
  await Promise.allSettled([work('first'), work('second')]);
  expect(events).toEqual(['first begins', 'first ends while others wait', 'second begins', 'second ends']);
});
