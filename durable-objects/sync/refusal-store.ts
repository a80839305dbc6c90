import type { Refusal } from '../../core/protocol/messages.ts';
import type { Database } from '../platform/database.ts';

const MAX_STORED_REFUSALS = 20_000;

/** Stores the latest refusals, for a client that lost its connection before it heard of them. */
export class RefusalStore {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
    db.migrate('refusals', { archive: false }, [
      'CREATE TABLE refusals (seq INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, code TEXT NOT NULL, detail TEXT NOT NULL)',
    ]);
  }

  find(id: string): Refusal | undefined {
    return this.#db.first('SELECT id, code, detail FROM refusals WHERE id = ?', id);
  }

  add(refusals: Refusal[]): void {
    if (!refusals.length) return;
    for (const { id, code, detail } of refusals.slice(-MAX_STORED_REFUSALS))
      this.#db.run('INSERT OR IGNORE INTO refusals (id, code, detail) VALUES (?, ?, ?)', id, code, detail);
    this.#db.run('DELETE FROM refusals WHERE seq <= (SELECT max(seq) FROM refusals) - ?', MAX_STORED_REFUSALS);
  }
}
