import type { CheckRun } from '../../../core/schemas/checks.ts';
import type { Page, PageQuery } from '../../../core/schemas/common.ts';
import type { CheckRunWithIssues } from '../../contracts/checks.ts';
import type { Database } from '../../platform/database.ts';
import { type JsonRow, sqlPage } from '../../platform/sql-paging.ts';

/** Names one request to check a model. A new request gets a new id, so that the earlier one's result is dropped. */
export interface CheckRequest {
  model: string;
  id: string;
}

/** Stores the latest run of each model. The unfinished ones are also the queue. */
export class CheckRunStore {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
    // `ticket` holds the id of the request that waits, and is null once its run has finished.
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

  longestWaiting(): CheckRequest | undefined {
    return this.#db.first(
      "SELECT model, ticket AS id FROM check_runs WHERE ticket IS NOT NULL ORDER BY json ->> 'at' LIMIT 1",
    );
  }

  /** Tells whether a request still waits, and has been neither replaced nor removed. */
  isPending({ model, id }: CheckRequest): boolean {
    return this.#db.value('SELECT 1 FROM check_runs WHERE model = ? AND ticket = ?', model, id) !== undefined;
  }

  finish({ model, id }: CheckRequest, result: Partial<CheckRunWithIssues>): void {
    const json = JSON.stringify({ ...this.find(model), ...result, at: new Date().toISOString() });
    this.#db.run('UPDATE check_runs SET ticket = NULL, json = ? WHERE model = ? AND ticket = ?', json, model, id);
  }

  find(model: string): CheckRunWithIssues | undefined {
    const json = this.#db.value<string>('SELECT json FROM check_runs WHERE model = ?', model);
    return json ? JSON.parse(json) : undefined;
  }

  page(query: PageQuery): Page<CheckRun> {
    return sqlPage(this.#db, query, {
      table: 'check_runs',
      key: 'seq',
      itemOf: ({ json }: JsonRow): CheckRun => {
        const { issues: _issues, ...run }: CheckRunWithIssues = JSON.parse(json);
        return run;
      },
    });
  }

  remove(model: string): void {
    this.#db.run('DELETE FROM check_runs WHERE model = ?', model);
  }
}
