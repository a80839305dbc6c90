import { runInDurableObject } from 'cloudflare:test';
import { env } from 'cloudflare:workers';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Database } from '../../../durable-objects/platform/database.ts';
import { allRowsAfter, sqlPage } from '../../../durable-objects/platform/sql-paging.ts';

const ROWS = Array.from({ length: 120 }, (_, i) => ({ seq: i + 1, name: `n${1000 + i}`, kind: i % 3 }));

const withNotes = (run) =>
  runInDurableObject(env.SCRATCH.getByName(crypto.randomUUID()), (_, { storage }) => {
    const db = new Database(storage);
    db.run('CREATE TABLE notes (seq INTEGER PRIMARY KEY, name TEXT, kind INTEGER)');
    for (const { seq, name, kind } of ROWS) db.run('INSERT INTO notes VALUES (?, ?, ?)', seq, name, kind);
    return run(db);
  });

test('the pages of a list hold each of its rows once, in order, and none is empty', () =>
  withNotes((db) => {
    const options = fc.record({
      limit: fc.integer({ min: 1, max: 130 }),
      kind: fc.constantFrom(undefined, 0, 2),
      descending: fc.boolean(),
      hasTextKey: fc.boolean(),
      maxLength: fc.constantFrom(undefined, 100),
    });
    const property = fc.property(options, ({ limit, kind, ...list }) => {
      const key = list.hasTextKey ? 'name' : 'seq';
      const notes = { ...list, table: 'notes', key, where: [['kind = ?', kind]], itemOf: (row) => row };
      const pages = [sqlPage(db, { limit }, notes)];
      while (pages.at(-1).next) pages.push(sqlPage(db, { limit, cursor: pages.at(-1).next }, notes));
      const expected = ROWS.filter((row) => (kind ?? row.kind) === row.kind);
      expect(pages.flatMap(({ items }) => items)).toEqual(list.descending ? expected.toReversed() : expected);
      const most = Math.min(limit, list.maxLength ? 4 : limit);
      expect(pages.filter(({ items }) => !items.length || items.length > most)).toEqual([]);
    });
    fc.assert(property, { seed: 12, numRuns: 60 });
  }));

test('a cursor of another list is refused', () =>
  withNotes((db) => {
    const read = () => sqlPage(db, { limit: 5, cursor: 'n1003' }, { table: 'notes', key: 'seq', itemOf: (row) => row });
    expect(read).toThrow('The cursor is not one that this list gave');
  }));

test('rows may be deleted while all of them are being read', () =>
  withNotes((db) => {
    const seen = [];
    for (const { seq } of allRowsAfter(db, { table: 'notes', key: 'seq' }, 10)) {
      db.run('DELETE FROM notes WHERE seq = ?', seq);
      seen.push(seq);
    }
    expect(seen).toEqual(ROWS.slice(10).map(({ seq }) => seq));
  }));
