import { toBase64 } from 'lib0/buffer';
import { notFound } from '../../../core/problem.ts';
import type { Database } from '../../platform/database.ts';
import { updateRow } from '../../platform/update-row.ts';
import { randomBytes } from '../../platform/vault.ts';

export type DisabledBy = 'admin' | 'gone' | 'lasting-failure';

export interface WebhookEndpoint {
  seq: number;
  id: string;
  url: string;
  /** The event types are stored as a JSON array. */
  events: string;
  description: string;
  created_at: number;
  /** Both secrets are sealed by the vault. The old one signs too until `old_secret_until`. */
  secret: string;
  old_secret: string | null;
  old_secret_until: number;
  disabled_by: DisabledBy | null;
  paused_until: number;
  succeeded_at: number | null;
  /** This is the time of the first failure since the last success, and `error` is the reason for the latest. */
  failing_since: number | null;
  error: string | null;
}

export const newSecret = (): string => `whsec_${toBase64(randomBytes(32))}`;

export const secretLabel = (id: string): string => `webhook ${id}`;

/** Stores a project's webhooks. */
export class EndpointStore {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
    db.migrate('webhooks', { archive: false }, [
      `CREATE TABLE webhooks (seq INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT NOT NULL UNIQUE, url TEXT NOT NULL,
        events TEXT NOT NULL, description TEXT NOT NULL, created_at INTEGER NOT NULL, secret TEXT NOT NULL,
        old_secret TEXT, old_secret_until INTEGER NOT NULL DEFAULT 0, disabled_by TEXT,
        paused_until INTEGER NOT NULL DEFAULT 0, succeeded_at INTEGER, failing_since INTEGER, error TEXT)`,
    ]);
  }

  all(): WebhookEndpoint[] {
    return this.#db.all('SELECT * FROM webhooks ORDER BY seq');
  }

  find(id: string): WebhookEndpoint | undefined {
    return this.#db.first('SELECT * FROM webhooks WHERE id = ?', id);
  }

  get(id: string): WebhookEndpoint {
    const endpoint = this.find(id);
    if (!endpoint) throw notFound('webhook', id);
    return endpoint;
  }

  add({
    id,
    url,
    events,
    description,
    secret,
  }: Pick<WebhookEndpoint, 'id' | 'url' | 'events' | 'description' | 'secret'>): void {
    const insert = 'INSERT INTO webhooks (id, url, events, description, secret, created_at) VALUES (?, ?, ?, ?, ?, ?)';
    this.#db.run(insert, id, url, events, description, secret, Date.now());
  }

  set(id: string, fields: Partial<WebhookEndpoint>): void {
    updateRow(this.#db, 'webhooks', { id }, fields);
  }

  remove(id: string): void {
    this.#db.run('DELETE FROM webhooks WHERE id = ?', id);
  }
}
