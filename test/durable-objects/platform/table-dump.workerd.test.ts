import { runInDurableObject } from 'cloudflare:test';
import { env } from 'cloudflare:workers';
import { expect, test } from 'vitest';
import { Database } from '../../../durable-objects/platform/database.ts';
import { dumpTables, loadTables } from '../../../durable-objects/platform/table-dump.ts';

const withDatabase = (run) =>
  runInDurableObject(env.SCRATCH.getByName(crypto.randomUUID()), (_, { storage }) => run(new Database(storage)));

test("an earlier release's rows are migrated on their way in", async () => {
  const first = 'CREATE TABLE notes (text TEXT)';
  const lines = await withDatabase((db) => {
    db.migrate('notes', { archive: ['notes'] }, [first]);
    db.run("INSERT INTO notes VALUES ('old')");
    return [...dumpTables(db)];
  });
  await withDatabase((db) => {
    db.migrate('notes', { archive: ['notes'] }, [
      first,
      'ALTER TABLE notes RENAME COLUMN text TO body; UPDATE notes SET body = upper(body)',
    ]);
    loadTables(db, lines);
    expect([db.all('SELECT * FROM notes'), db.versionOf('notes')]).toEqual([[{ body: 'OLD' }], 2]);
  });
});
