import { cursorPosition } from '../../../core/paging.ts';
import { notFound } from '../../../core/problem.ts';
import type { Page, PageQuery } from '../../../core/schemas/common.ts';
import type { FileObject, Node, ObjectFilter, ObjectOutline } from '../../../core/schemas/objects.ts';
import type { Entity } from '../../../formats/ifc/entity.ts';
import type { IfcFile } from '../../../formats/ifc/file.ts';
import type { Sized } from '../../../formats/ifc/store/store.ts';
import type { RevisionObjectsApi, TypeFilter } from '../../contracts/objects.ts';
import type { SourceFile } from '../../contracts/reading.ts';

/** A page of very large objects ends early. It is copied twice on its way out, and a call carries at most 32 MiB. */
const MAX_PAGE_BYTES = 6 << 20;

function matchingRecords(
  { objects }: IfcFile,
  role: 'object' | 'type',
  query: ObjectFilter & PageQuery,
): Iterable<number> {
  const within = query.within === undefined ? undefined : objects.tree.within(query.within);
  if (within?.size === 0) throw notFound('node', query.within as string);
  const type = query.type === undefined ? undefined : objects.recordOf(query.type);
  if (query.type !== undefined && type === undefined) return [];
  const found = query.search ? objects.recordOf(query.search.trim()) : undefined;
  const filter = { role, class: query.class, search: query.search, within, type, found };
  const records = objects.catalog.records({ ...filter, after: cursorPosition(query) - 1 });
  const [withinRoot] = within ?? [];
  return records.filter((record) => record !== withinRoot);
}

function pageOf<Item>(records: Iterable<number>, limit: number, read: (record: number) => Sized<Item>): Page<Item> {
  const items: Item[] = [];
  let size = 0;
  for (const record of records) {
    if (items.length === limit || size > MAX_PAGE_BYTES) return { items, next: String(record) };
    const { value, bytes } = read(record);
    items.push(value);
    size += bytes;
  }
  return { items, next: null };
}

/** Reads objects from the stored file. A cursor is the record with which its page begins. */
export class RevisionObjects implements RevisionObjectsApi {
  readonly #source: SourceFile;

  constructor(source: SourceFile) {
    this.#source = source;
  }

  structure(): Node[] {
    return this.#source.open().objects.nodes();
  }

  list(query: ObjectFilter & PageQuery): Page<FileObject> {
    const file = this.#source.open();
    return pageOf(matchingRecords(file, 'object', query), query.limit, (record) => file.objects.readWithSize(record));
  }

  outlines(query: ObjectFilter & PageQuery): Page<ObjectOutline> {
    const file = this.#source.open();
    return pageOf(matchingRecords(file, 'object', query), query.limit, (record) => ({
      value: file.objects.outline(file.records.entity(record) as Entity),
      bytes: file.records.sizeOf(record),
    }));
  }

  types(query: TypeFilter & PageQuery): Page<FileObject> {
    const file = this.#source.open();
    return pageOf(matchingRecords(file, 'type', query), query.limit, (record) => file.objects.readWithSize(record));
  }

  get(ids: string[]): FileObject[] {
    const { objects } = this.#source.open();
    return ids.flatMap((id) => objects.read(objects.recordOf(id) ?? -1) ?? []);
  }

  units(): Record<string, string> {
    return this.#source.open().units.symbols();
  }
}
