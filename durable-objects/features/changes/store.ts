import type { Change, ChangeFilter } from '../../../core/schemas/changes.ts';
import type { Page, PageQuery } from '../../../core/schemas/common.ts';
import type { ChangeCounts } from '../../contracts/changes.ts';
import type { Database } from '../../platform/database.ts';
import { sqlPage } from '../../platform/sql-paging.ts';

export interface Comparison {
  number: number;
  /** The revision that this one is compared with. */
  earlier: string;
  /** In order: pairing the reidentified, going through this revision's objects, then through the other's. */
  stage: 'pairing' | 'present' | 'removed' | 'done';
  /** The last record that the stage has passed. */
  after: number;
}

/** Characters in a row. At three bytes each they fit the 2 MB that it holds. */
const ROW_LENGTH = 600_000;
/** A page ends early once it is this long. */
const PAGE_LENGTH = 4_000_000;

function jsonOf(change: Change): string {
  const json = JSON.stringify(change);
  if (json.length <= ROW_LENGTH) return json;
  const { attributes = [], properties = [], name } = change;
  const half = <Item>(items: Item[]): Item[] => items.slice(0, items.length >> 1);
  if (properties.length) return jsonOf({ ...change, properties: half(properties), truncated: true });
  if (attributes.length) return jsonOf({ ...change, attributes: half(attributes), truncated: true });
  return JSON.stringify({ ...change, name: name?.slice(0, 255) ?? null, place: undefined, truncated: true });
}

/** The changes that lead to this revision from others. Revisions never change, so each pair is compared once. */
export class ChangeStore {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
    db.migrate('changes', { archive: false }, [
      `CREATE TABLE comparisons (number INTEGER PRIMARY KEY, earlier TEXT NOT NULL UNIQUE, stage TEXT NOT NULL,
        after INTEGER NOT NULL);
      CREATE TABLE changes (comparison INTEGER, object TEXT, change TEXT NOT NULL, was TEXT, storey TEXT, json TEXT,
        PRIMARY KEY (comparison, object)) WITHOUT ROWID;
      CREATE INDEX changes_by_former_id ON changes (comparison, was) WHERE was IS NOT NULL`,
    ]);
  }

  comparison(earlier: string): Comparison {
    this.#db.run("INSERT OR IGNORE INTO comparisons VALUES (NULL, ?, 'pairing', -1)", earlier);
    return this.#db.first('SELECT * FROM comparisons WHERE earlier = ?', earlier) as Comparison;
  }

  /** Stores changes together with how far the comparison has come. */
  advance({ number, stage, after }: Comparison, changes: Change[]): void {
    this.#db.transaction(() => {
      for (const change of changes) {
        const row = [number, change.object, change.change, change.was, change.storey, jsonOf(change)];
        this.#db.run('INSERT OR REPLACE INTO changes VALUES (?, ?, ?, ?, ?, ?)', ...row);
      }
      this.#db.run('UPDATE comparisons SET stage = ?, after = ? WHERE number = ?', stage, after, number);
    });
  }

  /** Their rows are filled in when the objects are compared. */
  addPairs({ number }: Comparison, pairs: { was: string; now: string }[]): void {
    const rows = "SELECT ?, value ->> 'now', 'reidentified', value ->> 'was', NULL, NULL FROM json_each(?)";
    this.#db.run(`INSERT OR IGNORE INTO changes ${rows}`, number, JSON.stringify(pairs));
  }

  formerId({ number }: Comparison, id: string): string {
    return (
      this.#db.value<string | null>('SELECT was FROM changes WHERE comparison = ? AND object = ?', number, id) ?? id
    );
  }

  isFormerId({ number }: Comparison, id: string): boolean {
    return !!this.#db.value(
      'SELECT 1 FROM changes INDEXED BY changes_by_former_id WHERE comparison = ? AND was = ?',
      number,
      id,
    );
  }

  page({ number }: Comparison, query: ChangeFilter & PageQuery): Page<Change> {
    return sqlPage(this.#db, query, {
      table: 'changes',
      columns: 'object, json',
      where: [
        ['comparison = ?', number],
        ['change = ?', query.change],
        ['storey = ?', query.storey],
        ['? IN (object, was)', query.object],
      ],
      key: 'object',
      hasTextKey: true,
      maxLength: PAGE_LENGTH,
      itemOf: ({ json }: { object: string; json: string }): Change => JSON.parse(json),
    });
  }

  counts({ number }: Comparison): ChangeCounts {
    const counts = { added: 0, removed: 0, changed: 0, reidentified: 0 };
    const query = 'SELECT change, count(*) AS count FROM changes WHERE comparison = ? GROUP BY change';
    for (const { change, count } of this.#db.all<{ change: keyof ChangeCounts; count: number }>(query, number))
      counts[change] = count;
    return counts;
  }
}
