import { MINUTE, SECOND } from '../../core/time.ts';
import type { Database } from './database.ts';
import { describeError, log } from './log.ts';

interface Job<Payload> {
  key: string;
  payload: Payload;
  /** This counts the earlier runs in a row that threw, or that the object did not survive. */
  failures: number;
}

/** Returning `againAt` (epoch milliseconds) keeps the job; throwing retries it with backoff, for ever. */
// biome-ignore lint/suspicious/noConfusingVoidType: most handlers have no return statement
type JobHandler<Payload> = (job: Job<Payload>) => Promise<{ againAt: number } | void>;

interface JobRow {
  kind: string;
  key: string;
  payload: string;
  failures: number;
  /** Each `add` writes a new stamp, which shows whether the job was added again while it ran. */
  stamp: string;
}

const FIRST_RETRY_MS = SECOND;
const MAX_RETRY_MS = 15 * MINUTE;
/** An alarm starts no more jobs after this long, because all that it starts share its CPU allowance. */
const MAX_ALARM_MS = 10 * SECOND;

const backoffMs = (failures: number): number =>
  Math.min(FIRST_RETRY_MS * 2 ** failures, MAX_RETRY_MS) * (0.75 + Math.random() / 2);

/**
 * Keeps a durable queue of jobs. Each is stored in the transaction of its cause, and the alarm runs it until it
 * succeeds. Jobs run side by side, but one kind and key never twice at once.
 */
export class Jobs {
  readonly #db: Database;
  readonly #storage: DurableObjectStorage;
  readonly #handlers = new Map<string, JobHandler<never>>();
  readonly #running = new Map<string, Promise<void>>();
  #wake: (() => void) | undefined;
  #alarmAt: number | null | undefined;
  #isAlarmQueued = false;
  #stopped = false;

  constructor(db: Database, storage: DurableObjectStorage) {
    this.#db = db;
    this.#storage = storage;
    db.migrate('jobs', { archive: false }, [
      `CREATE TABLE jobs (kind TEXT, key TEXT, payload TEXT NOT NULL, due INTEGER NOT NULL, failures INTEGER NOT NULL,
        stamp TEXT NOT NULL, PRIMARY KEY (kind, key)) WITHOUT ROWID`,
    ]);
    // The platform drops an alarm that has failed six times, as it does while an earlier release meets later data.
    if (db.value('SELECT 1 FROM jobs LIMIT 1')) void storage.getAlarm().then((alarm) => alarm ?? this.#setAlarmSoon());
  }

  handle<Payload = null>(kind: string, handler: JobHandler<Payload>): void {
    this.#handlers.set(kind, handler);
  }

  /**
   * Adding a job that waits replaces its payload and can only bring it forward; adding one that runs makes it run
   * again.
   */
  add(kind: string, key = '', { payload = null, at = Date.now() }: { payload?: unknown; at?: number } = {}): void {
    this.#db.run(
      `INSERT INTO jobs VALUES (?, ?, ?, ?, 0, ?) ON CONFLICT DO UPDATE
        SET payload = excluded.payload, due = min(due, excluded.due), stamp = excluded.stamp`,
      kind,
      key,
      JSON.stringify(payload),
      Math.round(at),
      crypto.randomUUID(),
    );
    this.#setAlarmSoon();
  }

  cancel(kind: string, key = ''): void {
    this.#db.run('DELETE FROM jobs WHERE kind = ? AND key = ?', kind, key);
  }

  /** Runs a waiting job without the alarm, for a caller who needs its outcome. If it throws, it is still retried. */
  async runNow(kind: string, key = ''): Promise<void> {
    const id = `${kind} ${key}`;
    while (this.#running.has(id)) await this.#running.get(id);
    const row = this.#stopped
      ? undefined
      : this.#db.first<JobRow>('SELECT * FROM jobs WHERE kind = ? AND key = ?', kind, key);
    if (row) await this.#start(row);
  }

  /**
   * Runs the jobs that are due, as the alarm's handler. It ends when nothing runs, so a lone job that asks to run again
   * gets a fresh CPU allowance.
   */
  async runDue(): Promise<void> {
    this.#alarmAt = undefined;
    const deadline = Date.now() + MAX_ALARM_MS;
    do {
      const now = Date.now();
      for (const row of this.#db.all<JobRow>('SELECT * FROM jobs WHERE due <= ? ORDER BY due', now))
        if (!this.#running.has(`${row.kind} ${row.key}`)) this.#start(row).catch(() => undefined);
      if (this.#running.size) await this.#waitForChange(now, deadline);
    } while (this.#running.size && !this.#stopped && Date.now() < deadline);
    this.#alarmAt = undefined;
    // What still runs is handed to the next alarm: waiting for it here would hold up every other job.
    this.#setAlarm(this.#running.size ? Date.now() : undefined);
  }

  /** Starts no more jobs, and resolves when those that are running have ended. */
  async stop(): Promise<void> {
    this.#stopped = true;
    await Promise.all(this.#running.values());
  }

  #start(row: JobRow): Promise<void> {
    const { kind, key } = row;
    // The run is counted as failed beforehand, because one that kills the object gets no chance to say so.
    this.#db.run(
      'UPDATE jobs SET failures = failures + 1, due = ? WHERE kind = ? AND key = ?',
      Math.round(Date.now() + backoffMs(row.failures)),
      kind,
      key,
    );
    const run = Promise.resolve(row).then((started) => this.#run(started));
    const ended = run
      .catch((error) => log('warn', 'job.failed', { kind, failures: row.failures + 1, error: describeError(error) }))
      .finally(() => {
        this.#running.delete(`${kind} ${key}`);
        this.#setAlarmSoon();
      });
    this.#running.set(`${kind} ${key}`, ended);
    return run;
  }

  async #run({ kind, key, payload, failures, stamp }: JobRow): Promise<void> {
    const handler = this.#handlers.get(kind);
    if (!handler) throw new Error(`no handler for the job ${kind}`);
    const outcome = await handler({ key, payload: JSON.parse(payload) as never, failures });
    if (this.#stopped) return;
    const unchanged = 'kind = ? AND key = ? AND stamp = ?';
    if (outcome)
      this.#db.run(`UPDATE jobs SET due = ? WHERE ${unchanged}`, Math.round(outcome.againAt), kind, key, stamp);
    else this.#db.run(`DELETE FROM jobs WHERE ${unchanged}`, kind, key, stamp);
    this.#db.run('UPDATE jobs SET failures = 0 WHERE kind = ? AND key = ?', kind, key);
  }

  /** Resolves when a job ends, is added, or falls due. */
  async #waitForChange(now: number, deadline: number): Promise<void> {
    const due = this.#db.value<number | null>('SELECT min(due) FROM jobs WHERE due > ?', now) ?? deadline;
    let timer: number | null = null;
    await new Promise<void>((resolve) => {
      this.#wake = resolve;
      timer = setTimeout(resolve, Math.min(due, deadline) - now);
    });
    this.#wake = undefined;
    clearTimeout(timer);
  }

  /**
   * Sets the alarm after the caller's transaction, which may yet be rolled back. The alarm and the transaction still
   * reach the disk in one write.
   */
  #setAlarmSoon(): void {
    if (this.#isAlarmQueued) return;
    this.#isAlarmQueued = true;
    queueMicrotask(() => {
      this.#isAlarmQueued = false;
      if (this.#wake) this.#wake();
      else this.#setAlarm();
    });
  }

  #setAlarm(at?: number): void {
    if (this.#stopped) return;
    const due = at ?? this.#db.value<number | null>('SELECT min(due) FROM jobs') ?? null;
    if (due === this.#alarmAt) return;
    this.#alarmAt = due;
    void (due === null ? this.#storage.deleteAlarm() : this.#storage.setAlarm(Math.max(due, Date.now())));
  }
}
