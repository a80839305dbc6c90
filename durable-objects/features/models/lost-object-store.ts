import type { Database } from '../../platform/database.ts';
import { allRowsAfter } from '../../platform/sql-paging.ts';

export interface LostObject {
  id: string;
  identity: number | null;
  /** This is the number of the last revision that had the object. */
  lastIn: number;
}

interface LostObjectRow extends Omit<LostObject, 'lastIn'> {
  seq: number;
  last_in: number;
}

const lostObjectOf = ({ id, identity, last_in }: LostObjectRow): LostObject => ({ id, identity, lastIn: last_in });

/**
 * Keeps the objects and types that an earlier file had and a later one lacked, so that they are recognised when a file
 * has them again. Rows are written for a revision before it is current, and `reset` takes those back.
 */
export class LostObjectStore {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
    // An object is lost from the revision numbered `lost_in` until `found_in`. The row stays after that, for a restore.
    db.migrate('lost-objects', { archive: ['lost_objects'] }, [
      `CREATE TABLE lost_objects (seq INTEGER PRIMARY KEY, id TEXT NOT NULL, identity INTEGER, last_in INTEGER NOT NULL,
        lost_in INTEGER NOT NULL, found_in INTEGER);
      CREATE INDEX lost_objects_by_id ON lost_objects (id);
      CREATE INDEX lost_objects_by_identity ON lost_objects (identity)`,
    ]);
  }

  /** Drops what was written for later revisions than the current one, and the objects that were found at once. */
  reset(current: number): void {
    this.#db.run('DELETE FROM lost_objects WHERE lost_in > ? OR lost_in = found_in', current);
    this.#db.run('UPDATE lost_objects SET found_in = NULL WHERE found_in > ?', current);
  }

  add({ id, identity, lastIn }: LostObject, lostIn: number): void {
    const insert = 'INSERT INTO lost_objects (id, identity, last_in, lost_in) VALUES (?, ?, ?, ?)';
    this.#db.run(insert, id, identity, lastIn, lostIn);
  }

  /** Records that a revision has an object again. Returns false if the object is not lost. */
  markFound(id: string, revision: number): boolean {
    const query = 'UPDATE lost_objects SET found_in = ? WHERE id = ? AND found_in IS NULL RETURNING 1';
    return this.#db.value(query, revision, id) !== undefined;
  }

  find(id: string): LostObject | undefined {
    const row = this.#db.first<LostObjectRow>('SELECT * FROM lost_objects WHERE id = ? AND found_in IS NULL', id);
    return row && lostObjectOf(row);
  }

  /** Yields the objects that were lost in a revision and have been found since. */
  *foundAfter(revision: number): Generator<LostObject> {
    const where: [string, number][] = [
      ['lost_in <= ?', revision],
      ['found_in > ?', revision],
    ];
    for (const row of allRowsAfter<LostObjectRow>(this.#db, { table: 'lost_objects', where, key: 'seq' }, 0))
      yield lostObjectOf(row);
  }

  hasIdentity(identity: number): boolean {
    return this.#db.value('SELECT 1 FROM lost_objects WHERE identity = ? LIMIT 1', identity) !== undefined;
  }

  /** Counts the objects with an identity that one revision has lost. */
  countLostIn(revision: number, identity: number): number {
    const query = 'SELECT count(*) FROM lost_objects WHERE identity = ? AND lost_in = ?';
    return this.#db.value(query, identity, revision) as number;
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
