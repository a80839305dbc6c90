import type { Database } from '../../platform/database.ts';
import { updateRow } from '../../platform/update-row.ts';

/** An issue and its copy in one tracker. */
export interface Link {
  tracker: string;
  issue: string;
  remote: string;
  /** The copy's state as last seen, and the tracker's time for it. */
  closed: 0 | 1;
  seen_at: number;
  /** A state that was sent and is not confirmed. Seeing it there is our own echo. */
  sending: 0 | 1 | null;
  /** When the copy and its comments were last read in full, and its `updatedAt` then. */
  read_at: number;
  read_version: number;
}

/** Which issue and comment is which in each tracker. */
export class Links {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
    // A comment's row outlives the comment, so that one deleted here is not fetched again.
    db.migrate('tracker-links', { archive: false }, [
      `CREATE TABLE tracker_links (issue TEXT, tracker TEXT, remote TEXT NOT NULL, closed INTEGER NOT NULL,
        seen_at INTEGER NOT NULL, sending INTEGER, read_at INTEGER NOT NULL, read_version INTEGER NOT NULL,
        PRIMARY KEY (issue, tracker)) WITHOUT ROWID;
      CREATE INDEX tracker_links_by_remote ON tracker_links (tracker, remote);
      CREATE INDEX tracker_links_by_reading ON tracker_links (tracker, read_at);
      CREATE TABLE tracker_comments (issue TEXT, tracker TEXT, remote TEXT, comment TEXT NOT NULL,
        PRIMARY KEY (issue, tracker, remote)) WITHOUT ROWID`,
    ]);
  }

  of(tracker: string, issue: string): Link | undefined {
    return this.#db.first('SELECT * FROM tracker_links WHERE issue = ? AND tracker = ?', issue, tracker);
  }

  byRemote(tracker: string, remote: string): Link | undefined {
    return this.#db.first('SELECT * FROM tracker_links WHERE tracker = ? AND remote = ?', tracker, remote);
  }

  count(tracker: string): number {
    return this.#db.value('SELECT count(*) FROM tracker_links WHERE tracker = ?', tracker) as number;
  }

  longestUnread(tracker: string, limit: number): Link[] {
    return this.#db.all('SELECT * FROM tracker_links WHERE tracker = ? ORDER BY read_at LIMIT ?', tracker, limit);
  }

  add(tracker: string, issue: string, remote: string): void {
    this.#db.run(
      'INSERT OR IGNORE INTO tracker_links VALUES (?, ?, ?, 0, 0, NULL, ?, 0)',
      issue,
      tracker,
      remote,
      Date.now(),
    );
  }

  set({ tracker, issue }: Pick<Link, 'tracker' | 'issue'>, fields: Partial<Link>): void {
    updateRow(this.#db, 'tracker_links', { issue, tracker }, fields);
  }

  /** The ids here of the comments that both sides have. */
  sharedComments({ tracker, issue }: Pick<Link, 'tracker' | 'issue'>): Set<string> {
    const query = 'SELECT comment FROM tracker_comments WHERE issue = ? AND tracker = ?';
    return new Set(this.#db.all<{ comment: string }>(query, issue, tracker).map(({ comment }) => comment));
  }

  knowsComment({ tracker, issue }: Link, remote: string): boolean {
    const query = 'SELECT 1 FROM tracker_comments WHERE issue = ? AND tracker = ? AND remote = ?';
    return this.#db.value(query, issue, tracker, remote) !== undefined;
  }

  addComment({ tracker, issue }: Link, remote: string, comment: string): void {
    this.#db.run('INSERT OR IGNORE INTO tracker_comments VALUES (?, ?, ?, ?)', issue, tracker, remote, comment);
  }

  forget(issue: string): void {
    this.#db.run('DELETE FROM tracker_links WHERE issue = ?', issue);
    this.#db.run('DELETE FROM tracker_comments WHERE issue = ?', issue);
  }
}
