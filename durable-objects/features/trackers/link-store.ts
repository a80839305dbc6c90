import type { Database } from '../../platform/database.ts';
import { updateRow } from '../../platform/update-row.ts';
import { ISSUE_NOT_TRASHED } from '../issues/issue-store.ts';

/** A link joins an issue to its copy in one tracker. */
export interface TrackerLink {
  tracker: string;
  issue: string;
  /** This is the copy's id in the tracker. */
  remote: string;
  /** The copy was last seen in this state, which the tracker's clock dated `seen_at`. */
  closed: 0 | 1;
  seen_at: number;
  /** This state was sent and is not yet confirmed. Seeing it in the tracker is the echo of our own change. */
  sending: 0 | 1 | null;
  /** The copy and its comments were last read in full at this time, when its `updatedAt` was `read_version`. */
  read_at: number;
  read_version: number;
}

/** Stores which issues and comments correspond to which in each tracker. */
export class LinkStore {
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

  find(tracker: string, issue: string): TrackerLink | undefined {
    return this.#db.first('SELECT * FROM tracker_links WHERE issue = ? AND tracker = ?', issue, tracker);
  }

  /** Leaves out the copy of a trashed issue, which is read again when the issue is restored. */
  findByRemote(tracker: string, remote: string): TrackerLink | undefined {
    const query = `SELECT * FROM tracker_links WHERE tracker = ? AND remote = ? AND ${ISSUE_NOT_TRASHED}`;
    return this.#db.first(query, tracker, remote);
  }

  count(tracker: string): number {
    const query = `SELECT count(*) FROM tracker_links WHERE tracker = ? AND ${ISSUE_NOT_TRASHED}`;
    return this.#db.value(query, tracker) as number;
  }

  /** Lists the links whose copies have gone longest unread. A limit of -1 lists them all. */
  leastRecentlyRead(tracker: string, limit: number, { withTrashed = false } = {}): TrackerLink[] {
    const filter = withTrashed ? '' : `AND ${ISSUE_NOT_TRASHED}`;
    return this.#db.all(
      `SELECT * FROM tracker_links WHERE tracker = ? ${filter} ORDER BY read_at LIMIT ?`,
      tracker,
      limit,
    );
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

  set({ tracker, issue }: Pick<TrackerLink, 'tracker' | 'issue'>, fields: Partial<TrackerLink>): void {
    updateRow(this.#db, 'tracker_links', { issue, tracker }, fields);
  }

  /** Returns our ids of the comments that both sides have. */
  sharedComments({ tracker, issue }: Pick<TrackerLink, 'tracker' | 'issue'>): Set<string> {
    const query = 'SELECT comment FROM tracker_comments WHERE issue = ? AND tracker = ?';
    return new Set(this.#db.all<{ comment: string }>(query, issue, tracker).map(({ comment }) => comment));
  }

  hasRemoteComment({ tracker, issue }: TrackerLink, remote: string): boolean {
    const query = 'SELECT 1 FROM tracker_comments WHERE issue = ? AND tracker = ? AND remote = ?';
    return this.#db.value(query, issue, tracker, remote) !== undefined;
  }

  addComment({ tracker, issue }: TrackerLink, remote: string, comment: string): void {
    this.#db.run('INSERT OR IGNORE INTO tracker_comments VALUES (?, ?, ?, ?)', issue, tracker, remote, comment);
  }

  removeIssue(issue: string): void {
    this.#db.run('DELETE FROM tracker_links WHERE issue = ?', issue);
    this.#db.run('DELETE FROM tracker_comments WHERE issue = ?', issue);
  }
}
