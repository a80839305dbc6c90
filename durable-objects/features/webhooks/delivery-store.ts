import { notFound } from '../../../core/problem.ts';
import type { Page, PageQuery } from '../../../core/schemas/common.ts';
import type { Delivery, DeliveryAttempt, DeliveryWithPayload } from '../../../core/schemas/webhooks.ts';
import { iso, isoOrNull } from '../../../core/time.ts';
import type { Database } from '../../platform/database.ts';
import { sqlPage } from '../../platform/sql-paging.ts';
import { updateRow } from '../../platform/update-row.ts';

const MAX_FINISHED_DELIVERIES = 200;
const MAX_LOGGED_ATTEMPTS = 20;

export interface DeliveryRow {
  seq: number;
  id: string;
  webhook: string;
  type: string;
  state: Delivery['state'];
  created_at: number;
  /** The time of the next attempt is null unless the delivery is pending. */
  due: number | null;
  /** This count is the delivery's position in the retry schedule. */
  failures: number;
  attempts: string;
  payload: string;
}

const deliveryOf = ({ id, type, state, created_at, due, attempts }: DeliveryRow): Delivery => ({
  id,
  type,
  state,
  createdAt: iso(created_at),
  nextAttemptAt: isoOrNull(due),
  attempts: JSON.parse(attempts),
});

/** Serves as both outbox and log: a row waits here until it is delivered, and the latest finished rows are kept. */
export class DeliveryStore {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
    db.migrate('deliveries', { archive: false }, [
      `CREATE TABLE deliveries (seq INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT NOT NULL UNIQUE, webhook TEXT NOT NULL,
        type TEXT NOT NULL, state TEXT NOT NULL, created_at INTEGER NOT NULL, due INTEGER, failures INTEGER NOT NULL,
        attempts TEXT NOT NULL, payload TEXT NOT NULL);
      CREATE INDEX deliveries_by_due ON deliveries (webhook, due)`,
    ]);
  }

  add(webhook: string, id: string, type: string, data: object): void {
    const now = Date.now();
    const payload = JSON.stringify({ type, timestamp: iso(now), data });
    const insert = "INSERT OR IGNORE INTO deliveries VALUES (NULL, ?, ?, ?, 'pending', ?, ?, 0, '[]', ?)";
    this.#db.run(insert, id, webhook, type, now, now, payload);
  }

  /** Returns the pending delivery that is due first. */
  next(webhook: string): (DeliveryRow & { due: number }) | undefined {
    return this.#db.first('SELECT * FROM deliveries WHERE webhook = ? AND due > 0 ORDER BY due, seq LIMIT 1', webhook);
  }

  countPending(webhook: string): number {
    return this.#db.value('SELECT count(*) FROM deliveries WHERE webhook = ? AND due > 0', webhook) as number;
  }

  /** Logs an attempt. The delivery is tried again at `due`, and is finished if there is none. */
  recordAttempt(row: DeliveryRow, attempt: DeliveryAttempt, due?: number): void {
    const state = due ? 'pending' : attempt.error ? 'failed' : 'delivered';
    const attempts = JSON.stringify([...JSON.parse(row.attempts), attempt].slice(-MAX_LOGGED_ATTEMPTS));
    updateRow(
      this.#db,
      'deliveries',
      { seq: row.seq },
      { state, attempts, due: due ?? null, failures: row.failures + 1 },
    );
    if (due) return;
    this.#db.run(
      `DELETE FROM deliveries WHERE seq IN
        (SELECT seq FROM deliveries WHERE webhook = ? AND due IS NULL ORDER BY seq DESC LIMIT -1 OFFSET ?)`,
      row.webhook,
      MAX_FINISHED_DELIVERIES,
    );
  }

  restart(webhook: string, id: string): void {
    updateRow(this.#db, 'deliveries', { webhook, id }, { state: 'pending', due: Date.now(), failures: 0 });
  }

  restartPending(webhook: string): void {
    this.#db.run('UPDATE deliveries SET due = ?, failures = 0 WHERE webhook = ? AND due > 0', Date.now(), webhook);
  }

  get(webhook: string, id: string): DeliveryWithPayload {
    const row = this.#db.first<DeliveryRow>('SELECT * FROM deliveries WHERE webhook = ? AND id = ?', webhook, id);
    if (!row) throw notFound('delivery', id);
    return { ...deliveryOf(row), payload: JSON.parse(row.payload) };
  }

  /** Lists deliveries, newest first. */
  list(webhook: string, query: PageQuery): Page<Delivery> {
    return sqlPage(this.#db, query, {
      table: 'deliveries',
      columns: 'seq, id, type, state, created_at, due, attempts',
      // The subquery reads only the index, so rows that are not on the page, with their payloads, are never read.
      where: [['seq IN (SELECT seq FROM deliveries WHERE webhook = ?)', webhook]],
      key: 'seq',
      descending: true,
      itemOf: deliveryOf,
    });
  }

  removeAll(webhook: string): void {
    this.#db.run('DELETE FROM deliveries WHERE webhook = ?', webhook);
  }
}
