import { runInDurableObject } from 'cloudflare:test';
import { env } from 'cloudflare:workers';
import { describe, expect, test } from 'vitest';
import { Database } from '../../../durable-objects/platform/database.ts';
import { Jobs } from '../../../durable-objects/platform/jobs.ts';

const inObject = (run, stub = env.SCRATCH.getByName(crypto.randomUUID())) =>
  runInDurableObject(stub, (object, { storage }) => run({ object, storage, db: new Database(storage) }));

const withJobs = (run) =>
  inObject(({ object, storage, db }) => {
    const jobs = new Jobs(db, storage);
    object.onAlarm = () => jobs.runDue();
    return run(jobs, db);
  });

describe('stored formats', () => {
  const steps = [
    "CREATE TABLE notes (text); INSERT INTO notes VALUES ('a')",
    (db) => db.run('UPDATE notes SET text = text || text'),
  ];

  test('only the missing steps run', () =>
    inObject(({ db }) => {
      db.migrate('notes', { archive: false }, steps.slice(0, 1));
      db.migrate('notes', { archive: false }, steps);
      db.migrate('notes', { archive: false }, steps);
      expect(db.all('SELECT text FROM notes')).toEqual([{ text: 'aa' }]);
    }));

  test('a migration that fails changes nothing', () =>
    inObject(({ db }) => {
      db.migrate('notes', { archive: false }, steps.slice(0, 1));
      expect(() => db.migrate('notes', { archive: false }, [...steps, 'not SQL'])).toThrow();
      expect(db.all('SELECT text, version FROM notes, formats')).toEqual([{ text: 'a', version: 1 }]);
    }));

  test("a later release's data is left alone", () =>
    inObject(({ db }) => {
      db.migrate('notes', { archive: false }, steps);
      expect(() => db.migrate('notes', { archive: false }, steps.slice(0, 1))).toThrow('later release');
    }));
});

describe('jobs', () => {
  test('one that throws is run again by the alarm', async () => {
    const runs = [];
    await withJobs((jobs) => {
      jobs.handle('flaky', async ({ failures, payload }) => {
        runs.push([failures, payload]);
        if (!failures) throw new Error('not yet');
      });
      jobs.add('flaky', 'key', { payload: 'letter' });
    });
    await expect
      .poll(() => runs)
      .toEqual([
        [0, 'letter'],
        [1, 'letter'],
      ]);
  });

  test.each([20, 11_000])(
    'a slow one holds up no other that is due %i ms later, in its alarm or the next',
    async (delay) => {
      const ended = [];
      await withJobs((jobs) => {
        const { promise, resolve } = Promise.withResolvers();
        jobs.handle('slow', async () => {
          jobs.add('quick', '', { at: Date.now() + delay });
          await promise;
          ended.push('slow');
        });
        jobs.handle('quick', async () => resolve(ended.push('quick')));
        jobs.add('slow');
      });
      await expect.poll(() => ended).toEqual(['quick', 'slow']);
    },
  );

  test('one that is added while it runs runs once more', async () => {
    const payloads = [];
    await withJobs((jobs) => {
      jobs.handle('twice', async ({ payload }) => {
        if (payloads.push(payload) === 1) jobs.add('twice', '', { payload: 'second' });
      });
      jobs.add('twice', '', { payload: 'first' });
    });
    await expect.poll(() => payloads).toEqual(['first', 'second']);
  });

  test('one whose alarm was dropped runs when the object is next opened', async () => {
    let runs = 0;
    await inObject(async ({ object, storage, db }) => {
      new Jobs(db, storage).add('left', '', { at: Date.now() + 100 });
      await storage.getAlarm();
      await storage.deleteAlarm();
      const reopened = new Jobs(db, storage);
      reopened.handle('left', async () => void runs++);
      object.onAlarm = () => reopened.runDue();
    });
    await expect.poll(() => runs).toBe(1);
  });

  test('one whose cause is rolled back is gone with it', () =>
    withJobs(async (jobs, db) => {
      let runs = 0;
      jobs.handle('never', async () => void runs++);
      expect(() => db.transaction(() => [jobs.add('never'), db.run('not SQL')])).toThrow();
      await jobs.runNow('never');
      expect(runs).toBe(0);
    }));
});
