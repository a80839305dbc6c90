import { samePin } from '../../../core/issues.ts';
import type { Pin } from '../../../core/schemas/issues.ts';
import type { PinOrigin } from '../../contracts/issues.ts';
import type { Database } from '../../platform/database.ts';

/**
 * Keeps each pin as it was on the revision on which it was made, apart from what later files made of it. So a wrong file
 * leaves no trace in the pin.
 */
export class PinOriginStore {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
    // `placed` holds the pin that was last worked out from `origin`.
    db.migrate('pin-origins', { archive: ['pin_origins'] }, [
      'CREATE TABLE pin_origins (issue TEXT PRIMARY KEY, origin TEXT NOT NULL, placed TEXT NOT NULL) WITHOUT ROWID',
    ]);
  }

  /** Returns undefined if no revision has come since someone set the issue's pin. */
  find(issue: string, pin: Pin): PinOrigin | undefined {
    const row = this.#db.first<{ origin: string; placed: string }>('SELECT * FROM pin_origins WHERE issue = ?', issue);
    return row && samePin(JSON.parse(row.placed), pin) ? JSON.parse(row.origin) : undefined;
  }

  set(issue: string, origin: PinOrigin, placed: Pin): void {
    this.#db.run(
      `INSERT INTO pin_origins VALUES (?1, ?2, ?3)
        ON CONFLICT DO UPDATE SET origin = ?2, placed = ?3 WHERE origin != ?2 OR placed != ?3`,
      issue,
      JSON.stringify(origin),
      JSON.stringify(placed),
    );
  }

  remove(issue: string): void {
    this.#db.run('DELETE FROM pin_origins WHERE issue = ?', issue);
  }
}
