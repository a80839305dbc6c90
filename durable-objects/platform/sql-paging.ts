import { cursorPosition, toPage } from '../../core/paging.ts';
import type { Page, PageQuery } from '../../core/schemas/common.ts';
import type { Binding, Database } from './database.ts';

/**
 * Holds a part of a WHERE clause and its bindings. If a binding is undefined, the part is left out as an unused filter.
 */
type SqlCondition = [sql: string, ...bindings: Binding[]];

/**
 * Describes a list of rows that a cursor can walk. All but the bindings is written into SQL, so it must be the code's
 * own.
 */
export interface SqlList<Row> {
  table: string;
  columns?: string;
  where?: SqlCondition[];
  /** The list is ordered by this column, which must be unique in it. Its value is the cursor. */
  key: keyof Row & string;
  descending?: boolean;
}

/** Most lists keep each item as JSON, under a sequence number. */
export interface JsonRow {
  seq: number;
  json: string;
}

/** A generator holds this many rows at once, and a row can be 2 MB. */
const ROWS_PER_BATCH = 50;

/** Reads up to `limit` rows that follow the key `after`. Finish with them before the next `await`. */
export function rowsAfter<Row>(db: Database, list: SqlList<Row>, after: Binding, limit: number): Iterable<Row> {
  const { table, columns = '*', where = [], key, descending } = list;
  const position: SqlCondition = [`${key} ${descending ? '<' : '>'} ?`, after];
  const conditions = [...where, position].filter((condition) => !condition.includes(undefined));
  const filter = conditions.map(([sql]) => `(${sql})`).join(' AND ') || '1';
  return db.each<Row>(
    `SELECT ${columns} FROM ${table} WHERE ${filter} ORDER BY ${key} ${descending ? 'DESC' : 'ASC'} LIMIT ?`,
    ...conditions.flatMap(([, ...bindings]) => bindings),
    limit,
  );
}

/** Reads all rows that follow the key `after`, a few at a time, so the caller may write or await in between. */
export function* allRowsAfter<Row>(db: Database, list: SqlList<Row>, after: Binding): Generator<Row> {
  for (let position = after; ; ) {
    const rows = [...rowsAfter(db, list, position, ROWS_PER_BATCH)];
    if (!rows.length) return;
    position = (rows.at(-1) as Row)[list.key] as Binding;
    yield* rows;
  }
}

interface PagedList<Row, Item> extends SqlList<Row> {
  /** The key is text. Otherwise a cursor that is not a number is refused. */
  hasTextKey?: boolean;
  /** The page ends early once its items are this long as JSON. */
  maxLength?: number;
  itemOf(row: Row): Item;
}

/** Reads the page of a list that a request asks for. */
export function sqlPage<Row, Item>(db: Database, query: PageQuery, list: PagedList<Row, Item>): Page<Item> {
  const position = list.hasTextKey ? query.cursor : cursorPosition(query);
  const after = list.descending && !position ? undefined : position;
  // The extra row only tells that there is another page.
  const rows = rowsAfter(db, list, after, query.limit + 1);
  return toPage(rows, { ...list, limit: query.limit, cursorOf: (row) => String(row[list.key]) });
}
