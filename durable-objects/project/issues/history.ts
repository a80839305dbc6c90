import { boundedPage, cursorPosition } from '../../../core/paging.ts';
import type { Page, PageQuery } from '../../../core/schemas/common.ts';
import type { IssueEvent } from '../../../core/schemas/issues.ts';
import type { Database } from '../../platform/database.ts';

/** What happened to each issue, in the order in which the server took it. */
export class IssueHistory {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
    db.migrate('issue-history', [
      `CREATE TABLE issue_history (seq INTEGER PRIMARY KEY, issue TEXT NOT NULL, json TEXT NOT NULL);
      CREATE INDEX history_by_issue ON issue_history (issue)`,
    ]);
  }

  add(issue: string, event: IssueEvent): void {
    this.#db.run('INSERT INTO issue_history (issue, json) VALUES (?, ?)', issue, JSON.stringify(event));
  }

  page(issue: string, query: PageQuery): Page<IssueEvent> {
    const rows = this.#db.all<{ seq: number; json: string }>(
      'SELECT seq, json FROM issue_history WHERE issue = ? AND seq > ? ORDER BY seq LIMIT ?',
      issue,
      cursorPosition(query),
      query.limit + 1,
    );
    return boundedPage(
      rows,
      query.limit,
      ({ seq }) => seq,
      ({ json }) => JSON.parse(json),
    );
  }

  forget(issue: string): void {
    this.#db.run('DELETE FROM issue_history WHERE issue = ?', issue);
  }
}
