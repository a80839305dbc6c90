import { invalid } from './problem.ts';
import type { Page, PageQuery } from './schemas/common.ts';

export const MAX_PAGE_LENGTH = 4 * 1024 * 1024;

/** The position in a cursor that holds a number; 0 at the start. */
export function cursorPosition({ cursor }: Pick<PageQuery, 'cursor'>): number {
  if (!cursor) return 0;
  if (!/^\d{1,16}$/.test(cursor))
    throw invalid('invalid-cursor', 'The cursor is not one that this list gave. Start again without it.');
  return Number(cursor);
}

/** Makes a page from up to `limit + 1` rows; the extra one only tells that there is more. */
export function toPage<Row, Item>(
  rows: Row[],
  limit: number,
  cursorOf: (row: Row) => number | string,
  itemOf: (row: Row) => Item,
): Page<Item> {
  const shown = rows.slice(0, limit);
  return { items: shown.map(itemOf), next: rows.length > limit ? String(cursorOf(shown.at(-1) as Row)) : null };
}

/** For items that can be large. The page ends early once it is about 4 MiB, and no further row is read. */
export function boundedPage<Row, Item>(
  rows: Iterable<Row>,
  limit: number,
  cursorOf: (row: Row) => number | string,
  itemOf: (row: Row) => Item,
): Page<Item> {
  const items: Item[] = [];
  let length = 0;
  let next = '';
  for (const row of rows) {
    if (items.length === limit || length > MAX_PAGE_LENGTH) return { items, next };
    const item = itemOf(row);
    items.push(item);
    length += JSON.stringify(item).length;
    next = String(cursorOf(row));
  }
  return { items, next: null };
}

/** A page of a list that is already in memory. */
export function sliceToPage<Item>(items: Item[], query: PageQuery): Page<Item> {
  const end = cursorPosition(query) + query.limit;
  return { items: items.slice(end - query.limit, end), next: end < items.length ? String(end) : null };
}

export async function* allItems<Item>(
  fetchPage: (cursor: string | undefined) => Promise<Page<Item>>,
): AsyncGenerator<Item> {
  let cursor: string | undefined;
  do {
    const page = await fetchPage(cursor);
    yield* page.items;
    cursor = page.next ?? undefined;
  } while (cursor !== undefined);
}
