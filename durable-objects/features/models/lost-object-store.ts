import type { Database } from '../../platform/database.ts';

/**
 * Keeps the objects and types that an earlier file had and the current one lacks, so that they are recognised when a
 * later file has them again. Rows are written for a revision before it is current, and `reset` takes those back.
 */
export class LostObjectStore {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
    // `last_in` is the number of the last revision that had the object, and `found_in` of one that has it again.
    db.migrate('lost-objects', { archive: ['lost_objects'] }, [
      `CREATE TABLE lost_objects (id TEXT, last_in INTEGER, identity INTEGER, found_in INTEGER,
        PRIMARY KEY (id, last_in)) WITHOUT ROWID;
      CREATE INDEX lost_objects_by_identity ON lost_objects (identity, last_in)`,
    ]);
  }

  /** Leaves just the objects that are lost in the current revision, which has this number. */
  reset(current: number): void {
    this.#db.run('DELETE FROM lost_objects WHERE last_in >= ?1 OR found_in <= ?1', current);
    this.#db.run('UPDATE lost_objects SET found_in = NULL WHERE found_in IS NOT NULL');
  }

  add(id: string, identity: number | null, lastIn: number): void {
    this.#db.run('INSERT OR REPLACE INTO lost_objects VALUES (?, ?, ?, NULL)', id, lastIn, identity);
  }

  /** Records that a revision has an object again. Returns false if the object is not lost. */
  markFound(id: string, revision: number): boolean {
    const query = 'UPDATE lost_objects SET found_in = ? WHERE id = ? AND found_in IS NULL RETURNING 1';
    return this.#db.value(query, revision, id) !== undefined;
  }

  /** `lastIn` is the number of the last revision that had the object. */
  find(id: string): { identity: number | null; lastIn: number } | undefined {
    return this.#db.first('SELECT identity, last_in AS lastIn FROM lost_objects WHERE id = ? AND found_in IS NULL', id);
  }

  hasIdentity(identity: number): boolean {
    return this.#db.value('SELECT 1 FROM lost_objects WHERE identity = ? LIMIT 1', identity) !== undefined;
  }

  /** Lists two at most of the objects with an identity that one revision was the last to have. */
  withIdentity(identity: number, lastIn: number): string[] {
    const query = 'SELECT id FROM lost_objects WHERE identity = ? AND last_in = ? LIMIT 2';
    return this.#db.all<{ id: string }>(query, identity, lastIn).map(({ id }) => id);
  }

  /** Finds the most recently lost object that was the only one with its identity to go at that time. */
  findUnambiguous(identity: number): string | undefined {
    return this.#db.value(
      `SELECT id FROM lost_objects WHERE identity = ? AND found_in IS NULL
        GROUP BY last_in HAVING count(*) = 1 ORDER BY last_in DESC LIMIT 1`,
      identity,
    );
  }
}
