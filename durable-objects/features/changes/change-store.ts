import type { Change, ChangeFilter } from '../../../core/schemas/changes.ts';
import { MAX_CHANGE_LENGTH } from '../../../core/schemas/changes.ts';
import type { Page, PageQuery } from '../../../core/schemas/common.ts';
import type { ChangeCounts } from '../../contracts/changes.ts';
import type { Database } from '../../platform/database.ts';
import { sqlPage } from '../../platform/sql-paging.ts';

export interface ComparisonState {
  number: number;
  /** This revision is compared with the one that has this id. */
  earlier: string;
  /** A comparison first pairs the reidentified objects, then goes through this revision's objects, then the other's. */
  stage: 'pairing' | 'present' | 'removed' | 'done';
  /** The stage has passed the records up to this one. */
  after: number;
}

/** A page ends early once it is this long. */
const MAX_CHANGE_PAGE_LENGTH = 4_000_000;

/** Serialises a change, and drops details until it fits a row. */
function toRowJson(change: Change): string {
  const json = JSON.stringify(change);
  if (json.length <= MAX_CHANGE_LENGTH) return json;
  const { attributes = [], properties = [], name } = change;
  const half = <Item>(items: Item[]): Item[] => items.slice(0, items.length >> 1);
  if (properties.length) return toRowJson({ ...change, properties: half(properties), truncated: true });
  if (attributes.length) return toRowJson({ ...change, attributes: half(attributes), truncated: true });
  return JSON.stringify({ ...change, name: name?.slice(0, 255) ?? null, place: undefined, truncated: true });
}

/** Stores the changes that lead to this revision from others. Revisions never change, so each pair is compared once. */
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

  getOrStart(earlier: string): ComparisonState {
    this.#db.run("INSERT OR IGNORE INTO comparisons VALUES (NULL, ?, 'pairing', -1)", earlier);
    return this.#db.first('SELECT * FROM comparisons WHERE earlier = ?', earlier) as ComparisonState;
  }

  remove(earlier: string): void {
    this.#db.run('DELETE FROM changes WHERE comparison = (SELECT number FROM comparisons WHERE earlier = ?)', earlier);
    this.#db.run('DELETE FROM comparisons WHERE earlier = ?', earlier);
  }

  /** Stores changes together with how far the comparison has come. */
  advance({ number, stage, after }: ComparisonState, changes: Change[]): void {
    this.#db.transaction(() => {
      for (const change of changes) {
        const row = [number, change.object, change.change, change.was, change.storey, toRowJson(change)];
        this.#db.run('INSERT OR REPLACE INTO changes VALUES (?, ?, ?, ?, ?, ?)', ...row);
      }
      this.#db.run('UPDATE comparisons SET stage = ?, after = ? WHERE number = ?', stage, after, number);
    });
  }

  /** Stores which objects were reidentified. The rest of their rows is filled in when they are compared. */
  addPairs({ number }: ComparisonState, pairs: { was: string; now: string }[]): void {
    const rows = "SELECT ?, value ->> 'now', 'reidentified', value ->> 'was', NULL, NULL FROM json_each(?)";
    this.#db.run(`INSERT OR IGNORE INTO changes ${rows}`, number, JSON.stringify(pairs));
  }

  /** Returns the id that an object had in the earlier revision, which is its own unless it was reidentified. */
  formerId({ number }: ComparisonState, id: string): string {
    return (
      this.#db.value<string | null>('SELECT was FROM changes WHERE comparison = ? AND object = ?', number, id) ?? id
    );
  }

  isFormerId({ number }: ComparisonState, id: string): boolean {
    return !!this.#db.value(
      'SELECT 1 FROM changes INDEXED BY changes_by_former_id WHERE comparison = ? AND was = ?',
      number,
      id,
    );
  }

  page({ number }: ComparisonState, query: ChangeFilter & PageQuery): Page<Change> {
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
      maxLength: MAX_CHANGE_PAGE_LENGTH,
      itemOf: ({ json }: { object: string; json: string }): Change => JSON.parse(json),
    });
  }

  counts({ number }: ComparisonState): ChangeCounts {
    const counts = { added: 0, removed: 0, changed: 0, reidentified: 0 };
    const query = 'SELECT change, count(*) AS count FROM changes WHERE comparison = ? GROUP BY change';
    for (const { change, count } of this.#db.all<{ change: keyof ChangeCounts; count: number }>(query, number))
      counts[change] = count;
    return counts;
  }
}
