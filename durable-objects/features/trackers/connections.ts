import { notFound } from '../../../core/problem.ts';
import type { TrackerKind } from '../../../core/schemas/trackers.ts';
import type { Database } from '../../platform/database.ts';
import { updateRow } from '../../platform/update-row.ts';

export interface Connection {
  id: string;
  kind: TrackerKind;
  target: string;
  base_url: string | null;
  issue_type: string | null;
  /** Where this service was reached when the tracker was connected; links to issues start with it. */
  origin: string;
  /** Sealed, as `secret` is. Both are empty once the connection is `removed`. */
  credential: string;
  secret: string;
  /** A removed one keeps its links, so that connecting the same target again makes no second copies. */
  state: 'enabled' | 'disabled' | 'removed';
  created_at: number;
  /** What holds up the work, and how often in a row. */
  fault: string | null;
  fault_detail: string | null;
  failures: number;
  paused_until: number;
  /** A failing poll holds up nothing, and a working one does not prove that the credential may write. */
  poll_fault: string | null;
  poll_fault_detail: string | null;
  poll_at: number;
  polled_to: number;
  /** The last change in either direction. */
  active_at: number;
  succeeded_at: number | null;
  heard_at: number | null;
}

export type Settings = Pick<Connection, 'kind' | 'target' | 'base_url' | 'issue_type'>;

export const credentialLabel = (id: string): string => `tracker credential ${id}`;
export const secretLabel = (id: string): string => `tracker secret ${id}`;

/** The table of a project's trackers. */
export class Connections {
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

  all(): Connection[] {
    return this.#db.all("SELECT * FROM trackers WHERE state != 'removed' ORDER BY seq");
  }

  find(id: string): Connection | undefined {
    return this.#db.first("SELECT * FROM trackers WHERE id = ? AND state != 'removed'", id);
  }

  get(id: string): Connection {
    const connection = this.find(id);
    if (!connection) throw notFound('tracker', id);
    return connection;
  }

  /** The connection to this target; failing that, a removed one. */
  leadingTo({ kind, target, base_url }: Settings): Connection | undefined {
    return this.#db.first(
      "SELECT * FROM trackers WHERE kind = ? AND target = ? COLLATE NOCASE AND base_url IS ? ORDER BY state = 'removed'",
      kind,
      target,
      base_url,
    );
  }

  add(id: string, fields: Settings & Pick<Connection, 'origin' | 'credential' | 'secret'>): void {
    const now = Date.now();
    this.#db.run('INSERT OR IGNORE INTO trackers (id, polled_to) VALUES (?, ?)', id, now);
    this.set(id, { ...fields, state: 'enabled', created_at: now, active_at: now, heard_at: null });
  }

  set(id: string, fields: Partial<Connection>): void {
    updateRow(this.#db, 'trackers', { id }, fields);
  }
}
