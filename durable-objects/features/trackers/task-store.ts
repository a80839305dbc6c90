import type { Page, PageQuery } from '../../../core/schemas/common.ts';
import type { TrackerTask } from '../../../core/schemas/trackers.ts';
import { iso } from '../../../core/time.ts';
import type { Database } from '../../platform/database.ts';
import { sqlPage } from '../../platform/sql-paging.ts';
import { updateRow } from '../../platform/update-row.ts';
import { ISSUE_NOT_TRASHED } from '../issues/issue-store.ts';

/**
 * A task says what to synchronise, but holds no content. The issue is read when the task runs, so ten changes cost one
 * call.
 */
export interface SyncTask {
  seq: number;
  tracker: string;
  issue: string;
  kind: TrackerTask['kind'];
  /** The comment's id is empty unless the kind is `comment`. */
  comment: string;
  /** A background task catches up on the past, and gives way to what people are doing now. */
  background: 0 | 1;
  /** The version rises when the task is added again, so that a change made while it runs is not lost. */
  version: number;
  due: number;
  /** This is when a copy or comment was sent. It is set only while it is unknown whether the tracker created it. */
  sent_at: number | null;
  /** What was sent may still show up in the tracker until this time, so it is not sent again before. */
  doubt_until: number;
  failures: number;
  error: string | null;
}

export type NewSyncTask = Pick<SyncTask, 'tracker' | 'issue' | 'kind'> &
  Partial<Pick<SyncTask, 'comment' | 'background'>>;

// An issue's tasks run in order. One that was refused steps aside, unless it is the issue's creation.
const UNBLOCKED = `${ISSUE_NOT_TRASHED} AND NOT EXISTS (SELECT 1 FROM tracker_tasks AS earlier
  WHERE earlier.issue = task.issue AND earlier.tracker = task.tracker AND earlier.seq < task.seq
  AND (earlier.error IS NULL OR earlier.kind = 'create'))`;

/** Stores the tasks that wait for each tracker. Those of an issue in the trash are neither run nor shown. */
export class TaskStore {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
    db.migrate('tracker-tasks', { archive: false }, [
      `CREATE TABLE tracker_tasks (seq INTEGER PRIMARY KEY AUTOINCREMENT, tracker TEXT NOT NULL, issue TEXT NOT NULL,
        kind TEXT NOT NULL, comment TEXT NOT NULL, background INTEGER NOT NULL, due INTEGER NOT NULL,
        version INTEGER NOT NULL DEFAULT 0, sent_at INTEGER, doubt_until INTEGER NOT NULL DEFAULT 0,
        failures INTEGER NOT NULL DEFAULT 0, error TEXT, UNIQUE (issue, tracker, kind, comment));
      CREATE INDEX tracker_tasks_in_turn ON tracker_tasks (tracker, background)`,
    ]);
  }

  add({ tracker, issue, kind, comment = '', background = 0 }: NewSyncTask): void {
    this.#db.run(
      `INSERT INTO tracker_tasks (tracker, issue, kind, comment, background, due) VALUES (?, ?, ?, ?, ?, ?)
        ON CONFLICT DO UPDATE SET version = version + 1, due = min(due, excluded.due)`,
      tracker,
      issue,
      kind,
      comment,
      background,
      Date.now(),
    );
    if (!background)
      this.#db.run(
        'UPDATE tracker_tasks SET background = 0 WHERE issue = ? AND tracker = ? AND +background',
        issue,
        tracker,
      );
  }

  ofIssue(tracker: string, issue: string): SyncTask[] {
    return this.#db.all('SELECT * FROM tracker_tasks WHERE issue = ? AND tracker = ?', issue, tracker);
  }

  next(tracker: string): SyncTask | undefined {
    const query = `SELECT * FROM tracker_tasks AS task WHERE tracker = ? AND due <= ? AND ${UNBLOCKED} ORDER BY background, seq LIMIT 1`;
    return this.#db.first(query, tracker, Date.now());
  }

  nextDue(tracker: string): number {
    const query = `SELECT min(due) FROM tracker_tasks AS task WHERE tracker = ? AND ${UNBLOCKED}`;
    return this.#db.value<number | null>(query, tracker) ?? Number.POSITIVE_INFINITY;
  }

  /** Lists the issues whose copies may exist, though the copies' ids are not known yet. */
  issuesBeingCreated(tracker: string): string[] {
    const query = "SELECT issue FROM tracker_tasks WHERE tracker = ? AND kind = 'create' AND sent_at IS NOT NULL";
    return this.#db.all<SyncTask>(query, tracker).map(({ issue }) => issue);
  }

  set({ seq }: SyncTask, fields: Partial<SyncTask>): void {
    updateRow(this.#db, 'tracker_tasks', { seq }, fields);
  }

  /** Deletes a task. One that was added again while it ran is reset instead. */
  finish(task: SyncTask): void {
    this.#db.run('DELETE FROM tracker_tasks WHERE seq = ? AND version = ?', task.seq, task.version);
    this.set(task, { sent_at: null, failures: 0, error: null });
  }

  retryNow(tracker: string): void {
    this.#db.run('UPDATE tracker_tasks SET due = ?1 WHERE tracker = ?2 AND due > ?1', Date.now(), tracker);
  }

  /** Counts the tasks that have something to send, and finds the first task that the tracker refused. */
  summary(tracker: string): { waiting: number; refused: SyncTask | undefined } {
    const waiting = this.#db.value<number>(
      `SELECT count(*) FROM tracker_tasks WHERE tracker = ? AND kind != 'read' AND ${ISSUE_NOT_TRASHED}`,
      tracker,
    );
    const refused = this.#db.first<SyncTask>(
      `SELECT * FROM tracker_tasks WHERE tracker = ? AND error IS NOT NULL AND ${ISSUE_NOT_TRASHED} LIMIT 1`,
      tracker,
    );
    return { waiting: waiting ?? 0, refused };
  }

  list(tracker: string, query: PageQuery): Page<TrackerTask> {
    return sqlPage(this.#db, query, {
      table: 'tracker_tasks',
      where: [['tracker = ?', tracker], [ISSUE_NOT_TRASHED]],
      key: 'seq',
      itemOf: ({ seq, kind, issue, comment, error, due }: SyncTask): TrackerTask => ({
        id: String(seq),
        kind,
        issue,
        comment: comment || null,
        error,
        nextAttemptAt: iso(due),
      }),
    });
  }

  /** Deletes a task, and tells whether it existed. */
  drop(tracker: string, seq: string): boolean {
    return (
      this.#db.all('DELETE FROM tracker_tasks WHERE tracker = ? AND seq = ? RETURNING seq', tracker, seq).length > 0
    );
  }

  /** Keeps the tasks whose outcome is unknown. They prevent a second copy if the tracker is connected again. */
  dropUnsent(tracker: string): void {
    this.#db.run('DELETE FROM tracker_tasks WHERE tracker = ? AND sent_at IS NULL', tracker);
  }

  removeIssue(issue: string): void {
    this.#db.run('DELETE FROM tracker_tasks WHERE issue = ?', issue);
  }
}
