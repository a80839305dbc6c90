import { invalid } from './problem.ts';
import type { Page, PageQuery } from './schemas/common.ts';

/** A page of items that can be large ends early once it is about this long as JSON. */
export const MAX_PAGE_LENGTH = 4 * 1024 * 1024;

/** Reads the position from a cursor that holds a number. Without a cursor it is 0. */
export function cursorPosition({ cursor }: Pick<PageQuery, 'cursor'>): number {
  if (!cursor) return 0;
  if (!/^\d{1,16}$/.test(cursor))
    throw invalid('invalid-cursor', 'The cursor is not one that this list gave. Start again without it.');
  return Number(cursor);
}

interface PageOptions<Row, Item> {
  limit: number;
  /** The page ends early once its items are this long as JSON. */
  maxLength?: number;
  cursorOf(row: Row): number | string;
  itemOf(row: Row): Item;
}

/** Makes a page from the first rows. It reads one row more than it shows, to tell whether another page follows. */
export function toPage<Row, Item>(
  rows: Iterable<Row>,
  { limit, maxLength, cursorOf, itemOf }: PageOptions<Row, Item>,
): Page<Item> {
  const items: Item[] = [];
  let length = 0;
  let next = '';
  for (const row of rows) {
    if (items.length === limit || (maxLength && length > maxLength)) return { items, next };
    const item = itemOf(row);
    items.push(item);
    if (maxLength) length += JSON.stringify(item).length;
    next = String(cursorOf(row));
  }
  return { items, next: null };
}

/** Cuts a page out of a list that is already in memory. */
export function sliceToPage<Item>(items: Item[], query: PageQuery): Page<Item> {
  const end = cursorPosition(query) + query.limit;
  return { items: items.slice(end - query.limit, end), next: end < items.length ? String(end) : null };
}

/** Yields the items of all pages, and fetches each page only when it is reached. */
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
