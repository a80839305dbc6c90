import { notFound } from '../../../core/problem.ts';
import type { TrackerKind } from '../../../core/schemas/trackers.ts';
import type { Database } from '../../platform/database.ts';
import { updateRow } from '../../platform/update-row.ts';

/** This row holds the settings and the state of one connected tracker. */
export interface TrackerConnection {
  id: string;
  kind: TrackerKind;
  target: string;
  base_url: string | null;
  issue_type: string | null;
  /** This service was reached at this origin when the tracker was connected. Links to issues start with it. */
  origin: string;
  /** The credential and the secret are sealed by the vault. Both are empty once the connection is `removed`. */
  credential: string;
  secret: string;
  /** A removed connection keeps its links, so that connecting the same target again makes no second copies. */
  state: 'enabled' | 'disabled' | 'removed';
  created_at: number;
  /** The fault is what holds up the tasks, and `failures` counts how often in a row it has. */
  fault: string | null;
  fault_detail: string | null;
  failures: number;
  paused_until: number;
  /**
   * A poll's fault is kept apart: it holds up no task, and a poll that works does not prove that the credential may
   * write.
   */
  poll_fault: string | null;
  poll_fault_detail: string | null;
  poll_at: number;
  /** The next poll asks for the changes since this time. */
  polled_to: number;
  /** This is the time of the last change in either direction. */
  active_at: number;
  succeeded_at: number | null;
  /** This is the time of the last verified request from the tracker's webhook. */
  heard_at: number | null;
}

export type ConnectionSettings = Pick<TrackerConnection, 'kind' | 'target' | 'base_url' | 'issue_type'>;

export const credentialLabel = (id: string): string => `tracker credential ${id}`;
export const secretLabel = (id: string): string => `tracker secret ${id}`;

/** Stores a project's connections to trackers. */
export class ConnectionStore {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
    db.migrate('trackers', { archive: false }, [
      `CREATE TABLE trackers (seq INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, kind TEXT, target TEXT, base_url TEXT,
        issue_type TEXT, origin TEXT, credential TEXT, secret TEXT, state TEXT, created_at INTEGER, fault TEXT,
        fault_detail TEXT, failures INTEGER DEFAULT 0, paused_until INTEGER DEFAULT 0, poll_fault TEXT,
        poll_fault_detail TEXT, poll_at INTEGER DEFAULT 0, polled_to INTEGER, active_at INTEGER, succeeded_at INTEGER,
        heard_at INTEGER)`,
    ]);
  }

  all(): TrackerConnection[] {
    return this.#db.all("SELECT * FROM trackers WHERE state != 'removed' ORDER BY seq");
  }

  find(id: string): TrackerConnection | undefined {
    return this.#db.first("SELECT * FROM trackers WHERE id = ? AND state != 'removed'", id);
  }

  get(id: string): TrackerConnection {
    const connection = this.find(id);
    if (!connection) throw notFound('tracker', id);
    return connection;
  }

  /** Finds the connection to this target. Returns a removed one only if there is no other. */
  findByTarget({ kind, target, base_url }: ConnectionSettings): TrackerConnection | undefined {
    return this.#db.first(
      "SELECT * FROM trackers WHERE kind = ? AND target = ? COLLATE NOCASE AND base_url IS ? ORDER BY state = 'removed'",
      kind,
      target,
      base_url,
    );
  }

  add(id: string, fields: ConnectionSettings & Pick<TrackerConnection, 'origin' | 'credential' | 'secret'>): void {
    const now = Date.now();
    this.#db.run('INSERT OR IGNORE INTO trackers (id, polled_to) VALUES (?, ?)', id, now);
    this.set(id, { ...fields, state: 'enabled', created_at: now, active_at: now, heard_at: null });
  }

  set(id: string, fields: Partial<TrackerConnection>): void {
    updateRow(this.#db, 'trackers', { id }, fields);
  }
}
