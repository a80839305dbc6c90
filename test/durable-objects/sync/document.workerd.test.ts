import { runInDurableObject } from 'cloudflare:test';
import { env } from 'cloudflare:workers';
import { expect, test } from 'vitest';
import * as Y from 'yjs';
import { Database } from '../../../durable-objects/platform/database.ts';
import { StoredDocument } from '../../../durable-objects/sync/document.ts';

function withDocument(run) {
  return runInDurableObject(env.SCRATCH.getByName(crypto.randomUUID()), (_, state) => {
    const db = new Database(state.storage);
    const sent = [];
    const open = () => new StoredDocument(db, { onUpdate: (update) => sent.push(update), onRebuildNeeded: () => {} });
    const stored = () =>
      db.first(
        'SELECT count(*) AS rows, sum(length(data)) AS bytes, max(length(data)) AS largest FROM document_updates',
      );
    return run({ db, document: open(), open, sent, stored });
  });
}

test('many small updates are kept in few rows, and read back the same', () =>
  withDocument(({ document, open, stored }) => {
    for (let i = 0; i < 1000; i++) document.set('notes', `key ${i}`, { i });
    expect(stored().rows).toBeLessThan(220);
    expect(Y.encodeStateAsUpdate(open().doc)).toEqual(Y.encodeStateAsUpdate(document.doc));
  }));

test('replaced content does not pile up', () =>
  withDocument(({ document, open, stored }) => {
    for (let i = 0; i < 200; i++) document.set('notes', 'key', `${i}`.padEnd(60_000));
    // 12 MB were written; the log may run 4 MiB ahead of twice the live content.
    expect(stored().bytes).toBeLessThan(4_500_000);
    expect(open().get('notes', 'key').trim()).toBe('199');
  }));

test('an update larger than a row is stored in pieces', () =>
  withDocument(({ document, open, stored }) => {
    document.write(() => {
      for (let i = 0; i < 100; i++) document.set('notes', `key ${i}`, `${i}`.padEnd(50_000));
    });
    expect(stored().largest).toBeLessThan(2_000_000);
    expect(open().values('notes')).toEqual(document.values('notes'));
  }));

test('a transaction that fails leaves nothing in the document, and sends nothing', () =>
  withDocument(({ db, document, sent }) => {
    document.set('notes', 'kept', 1);
    const failing = () =>
      db.transaction(() => {
        document.set('notes', 'lost', 2);
        throw new Error('the disk is full');
      });
    expect(failing).toThrow('the disk is full');
    expect(document.values('notes')).toEqual([1]);
    expect(sent).toHaveLength(1);
  }));

test('a rebuild keeps the content, sheds the past, and marks the old document', () =>
  withDocument(({ document, open }) => {
    for (let i = 0; i < 50; i++) document.set('notes', `key ${i}`, i);
    for (let i = 1; i < 50; i++) document.delete('notes', `key ${i}`);
    const oldClient = document.doc.clientID;
    document.rebuild();
    const reopened = open();
    expect(reopened.values('notes')).toEqual([0]);
    expect(Y.getState(reopened.doc.store, reopened.doc.clientID)).toBe(2);
    expect(reopened.writers.anyRetired([oldClient])).toBe(true);
  }));
