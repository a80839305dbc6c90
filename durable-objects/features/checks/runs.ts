import type { CheckRun } from '../../../core/schemas/checks.ts';
import type { Page, PageQuery } from '../../../core/schemas/common.ts';
import type { Database } from '../../platform/database.ts';
import type { JsonRow } from '../../platform/sql-paging.ts';
import { sqlPage } from '../../platform/sql-paging.ts';

/** One request to check a model. Asking again gives it a new ticket, so that the result of the earlier one is dropped. */
export interface Ticket {
  model: string;
  ticket: string;
}

/** The latest run on each model, which is also the queue of those that have yet to run. */
export class Runs {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
    db.migrate('check-runs', { archive: ['check_runs'] }, [
      'CREATE TABLE check_runs (seq INTEGER PRIMARY KEY, model TEXT NOT NULL UNIQUE, ticket TEXT, json TEXT NOT NULL)',
    ]);
  }

  request(model: string, revision: string | null): CheckRun {
    const run: CheckRun = { model, revision, status: 'running', passed: 0, failed: 0, at: new Date().toISOString() };
    this.#db.run(
      `INSERT INTO check_runs (model, ticket, json) VALUES (?, ?, ?)
        ON CONFLICT (model) DO UPDATE SET ticket = excluded.ticket, json = excluded.json`,
      model,
      crypto.randomUUID(),
      JSON.stringify(run),
    );
    return run;
  }

  longestWaiting(): Ticket | undefined {
    return this.#db.first(
      "SELECT model, ticket FROM check_runs WHERE ticket IS NOT NULL ORDER BY json ->> 'at' LIMIT 1",
    );
  }

  isWanted({ model, ticket }: Ticket): boolean {
    return this.#db.value('SELECT 1 FROM check_runs WHERE model = ? AND ticket = ?', model, ticket) !== undefined;
  }

  finish({ model, ticket }: Ticket, result: Partial<CheckRun>): void {
    const json = JSON.stringify({ ...this.find(model), ...result, at: new Date().toISOString() });
    this.#db.run('UPDATE check_runs SET ticket = NULL, json = ? WHERE model = ? AND ticket = ?', json, model, ticket);
  }

  find(model: string): CheckRun | undefined {
    const json = this.#db.value<string>('SELECT json FROM check_runs WHERE model = ?', model);
    return json ? JSON.parse(json) : undefined;
  }

  page(query: PageQuery): Page<CheckRun> {
    return sqlPage(this.#db, query, {
      table: 'check_runs',
      key: 'seq',
      itemOf: ({ json }: JsonRow): CheckRun => JSON.parse(json),
    });
  }

  forget(model: string): void {
    this.#db.run('DELETE FROM check_runs WHERE model = ?', model);
  }
}
