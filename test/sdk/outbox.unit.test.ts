import { expect, test } from 'vitest';
import { Outbox } from '../../sdk/src/live/outbox.ts';
import { NamespacedStore } from '../../sdk/src/live/store.ts';
import { memoryStore } from '../support/memory-store.ts';

test('withdrawals keep their place among unsent edits, where an older tab does not read them', async () => {
  const storage = memoryStore();
  const namespace = (name) => new NamespacedStore(storage, name);
  const reopened = async () => {
    const outbox = new Outbox(namespace);
    await outbox.restore();
    return outbox;
  };
  const records = [{ id: 'c' }, { id: 'b', withdraws: ['c'] }, { id: 'a' }, { id: 'd', withdraws: ['a'] }];
  (await reopened()).add(records);
  expect((await reopened()).unsaved).toEqual(records);

  (await reopened()).settle(['b'], [{ id: 'd', code: 'forbidden', detail: 'No.' }]);
  const outbox = await reopened();
  expect(outbox.unsaved).toEqual([{ id: 'c' }, { id: 'a' }]);
  expect(outbox.refused).toMatchObject([{ record: records[3] }]);
  expect((await namespace('outbox').all()).map(({ record }) => record.id).sort()).toEqual(['a', 'c']);

  outbox.dismiss('d');
  expect((await reopened()).refused).toEqual([]);
});
