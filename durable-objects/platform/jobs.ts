import type { Database } from './database.ts';
import { describeError, log } from './log.ts';

export interface Job<Payload> {
  key: string;
  payload: Payload;
  /** Earlier runs in a row that threw, or that the object did not survive. */
  failures: number;
}

/** Returning `againAt` (epoch milliseconds) keeps the job; throwing retries it with backoff, for ever. */
// biome-ignore lint/suspicious/noConfusingVoidType: most handlers have no return statement
export type JobHandler<Payload> = (job: Job<Payload>) => Promise<{ againAt: number } | void>;

interface Row {
  kind: string;
  key: string;
  payload: string;
  failures: number;
  stamp: string;
}

const FIRST_RETRY = 1000;
const LONGEST_RETRY = 15 * 60_000;
/** All that one alarm starts shares its CPU allowance. */
const LONGEST_ALARM = 10_000;

const backoff = (failures: number): number =>
  Math.min(FIRST_RETRY * 2 ** failures, LONGEST_RETRY) * (0.75 + Math.random() / 2);

/**
 * Work that is written down first, in the transaction of its cause, and run by the alarm until it is confirmed.
 * Jobs run side by side, but one kind and key never twice at once.
 */
export class Jobs {
  readonly #db: Database;
  readonly #storage: DurableObjectStorage;
  readonly #handlers = new Map<string, JobHandler<never>>();
  readonly #running = new Map<string, Promise<void>>();
  #wake: (() => void) | undefined;
  #armedFor: number | null | undefined;
  #arming = false;
  #stopped = false;

  constructor(db: Database, storage: DurableObjectStorage) {
    this.#db = db;
    this.#storage = storage;
    db.migrate('jobs', { archive: false }, [
      `CREATE TABLE jobs (kind TEXT, key TEXT, payload TEXT NOT NULL, due INTEGER NOT NULL, failures INTEGER NOT NULL,
        stamp TEXT NOT NULL, PRIMARY KEY (kind, key)) WITHOUT ROWID`,
    ]);
    // The platform drops an alarm that has failed six times, as it does while an earlier release meets later data.
    if (db.value('SELECT 1 FROM jobs LIMIT 1')) void storage.getAlarm().then((alarm) => alarm ?? this.#armSoon());
  }

  handle<Payload = null>(kind: string, handler: JobHandler<Payload>): void {
    this.#handlers.set(kind, handler);
  }

  /** Adding a job that waits replaces its payload and can only bring it forward; adding one that runs makes it run again. */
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
    this.#armSoon();
  }

  cancel(kind: string, key = ''): void {
    this.#db.run('DELETE FROM jobs WHERE kind = ? AND key = ?', kind, key);
  }

  /** Runs a waiting job without the alarm, for a caller who needs its outcome. If it throws, it is still retried. */
  async finish(kind: string, key = ''): Promise<void> {
    const id = `${kind} ${key}`;
    while (this.#running.has(id)) await this.#running.get(id);
    const row = this.#stopped
      ? undefined
      : this.#db.first<Row>('SELECT * FROM jobs WHERE kind = ? AND key = ?', kind, key);
    if (row) await this.#start(row);
  }

  /** The body of the alarm. It ends when nothing runs, so a lone job that asks to run again gets a fresh CPU allowance. */
  async runDue(): Promise<void> {
    this.#armedFor = undefined;
    const closing = Date.now() + LONGEST_ALARM;
    do {
      const now = Date.now();
      for (const row of this.#db.all<Row>('SELECT * FROM jobs WHERE due <= ? ORDER BY due', now))
        if (!this.#running.has(`${row.kind} ${row.key}`)) this.#start(row).catch(() => undefined);
      if (this.#running.size) await this.#nextChange(now, closing);
    } while (this.#running.size && !this.#stopped && Date.now() < closing);
    this.#armedFor = undefined;
    // What still runs is handed to the next alarm: waiting for it here would hold up every other job.
    this.#arm(this.#running.size ? Date.now() : undefined);
  }

  /** Starts nothing more. Resolves when what is running has ended. */
  async stop(): Promise<void> {
    this.#stopped = true;
    await Promise.all(this.#running.values());
  }

  #start(row: Row): Promise<void> {
    const { kind, key } = row;
    // Counted as failed beforehand: a run that kills the object gets no chance to say so.
    this.#db.run(
      'UPDATE jobs SET failures = failures + 1, due = ? WHERE kind = ? AND key = ?',
      Math.round(Date.now() + backoff(row.failures)),
      kind,
      key,
    );
    const run = Promise.resolve(row).then((started) => this.#run(started));
    const ended = run
      .catch((error) => log('warn', 'job.failed', { kind, failures: row.failures + 1, error: describeError(error) }))
      .finally(() => {
        this.#running.delete(`${kind} ${key}`);
        this.#armSoon();
      });
    this.#running.set(`${kind} ${key}`, ended);
    return run;
  }

  async #run({ kind, key, payload, failures, stamp }: Row): Promise<void> {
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
  async #nextChange(now: number, latest: number): Promise<void> {
    const due = this.#db.value<number | null>('SELECT min(due) FROM jobs WHERE due > ?', now) ?? latest;
    let timer: number | null = null;
    await new Promise<void>((resolve) => {
      this.#wake = resolve;
      timer = setTimeout(resolve, Math.min(due, latest) - now);
    });
    this.#wake = undefined;
    clearTimeout(timer);
  }

  /** Waits for the caller's transaction, which may yet be rolled back. Both still reach the disk in one write. */
  #armSoon(): void {
    if (this.#arming) return;
    this.#arming = true;
    queueMicrotask(() => {
      this.#arming = false;
      if (this.#wake) this.#wake();
      else this.#arm();
    });
  }

  #arm(at?: number): void {
    if (this.#stopped) return;
    const due = at ?? this.#db.value<number | null>('SELECT min(due) FROM jobs') ?? null;
    if (due === this.#armedFor) return;
    this.#armedFor = due;
    void (due === null ? this.#storage.deleteAlarm() : this.#storage.setAlarm(Math.max(due, Date.now())));
  }
}
