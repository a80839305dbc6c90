import { notFound } from '../../../core/problem.ts';
import type { Page, PageQuery } from '../../../core/schemas/common.ts';
import type { Delivery, DeliveryAttempt, DeliveryWithPayload } from '../../../core/schemas/webhooks.ts';
import { iso, isoOrNull } from '../../../core/time.ts';
import type { Database } from '../../platform/database.ts';
import { sqlPage } from '../../platform/sql-paging.ts';
import { updateRow } from '../../platform/update-row.ts';

const KEPT_DELIVERIES = 200;
const KEPT_ATTEMPTS = 20;

export interface DeliveryRow {
  seq: number;
  id: string;
  webhook: string;
  type: string;
  state: Delivery['state'];
  created_at: number;
  /** Null unless it is pending. */
  due: number | null;
  /** How far along the schedule of retries it is. */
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

/** The outbox and the log in one: a row waits here until it is delivered, and stays among the latest afterwards. */
export class Deliveries {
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

  /** The pending one that is due first. */
  next(webhook: string): (DeliveryRow & { due: number }) | undefined {
    return this.#db.first('SELECT * FROM deliveries WHERE webhook = ? AND due > 0 ORDER BY due, seq LIMIT 1', webhook);
  }

  waiting(webhook: string): number {
    return this.#db.value('SELECT count(*) FROM deliveries WHERE webhook = ? AND due > 0', webhook) as number;
  }

  /** Without `due`, the delivery is over. */
  record(row: DeliveryRow, attempt: DeliveryAttempt, due?: number): void {
    const state = due ? 'pending' : attempt.error ? 'failed' : 'delivered';
    const attempts = JSON.stringify([...JSON.parse(row.attempts), attempt].slice(-KEPT_ATTEMPTS));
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
      KEPT_DELIVERIES,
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

  /** Newest first. */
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
