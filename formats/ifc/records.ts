import type { IfcSchema } from '../../core/schemas/revisions.ts';
import { type IfcClass, inherits } from '../../core/standard/classes.ts';
import { type ClassRole, resolveClass, roleOf } from './class-names.ts';
import { Entity } from './entity.ts';
import type { LinkName, RelationshipLink } from './links.ts';
import { type FileState, runOf, type TableName } from './state.ts';
import { parseAttributes } from './step/parser.ts';
import { eachReference } from './step/references.ts';
import { TableCursor } from './store/cursor.ts';
import type { BlobStore } from './store/store.ts';
import { PagedText } from './store/text.ts';

/** A record longer than this is stored and written back, but not decoded: that would not fit in memory. */
export const MAX_DECODED_BYTES = 24 << 20;

const OFFSET = 1;
const LENGTH = 2;
const CLASS = 3;

/**
 * Finds every record of a file, geometry included, by its number. Where a number repeats, the first in the file has it.
 */
export class Records {
  readonly schema: IfcSchema;
  readonly store: BlobStore;
  readonly text: PagedText;
  readonly #state: FileState;
  readonly #classes: IfcClass[];
  readonly #roles: ClassRole[];
  readonly #index: TableCursor;
  readonly #sharedCursors = new Map<TableName, TableCursor>();

  constructor(store: BlobStore, state: FileState) {
    const schema = state.schema as IfcSchema;
    this.schema = schema;
    this.store = store;
    this.text = new PagedText(store, state.length);
    this.#state = state;
    this.#classes = state.classes.map((name) => resolveClass(schema, name));
    this.#roles = this.#classes.map(roleOf);
    this.#index = this.cursor('records');
  }

  /** Returns the highest number that a record has. */
  get lastId(): number {
    return runOf(this.#state, 'records').at(-1)?.[2] ?? 0;
  }

  /** Decodes a record, anew on each call. Returns undefined if the file lacks it. */
  entity(id: number | null | undefined): Entity | undefined {
    if (id === null || id === undefined || !this.#index.seek(id)) return undefined;
    const values = this.#index.cell(LENGTH) > MAX_DECODED_BYTES ? [] : parseAttributes(this.#currentBytes());
    return new Entity(id, this.#classes[this.#index.cell(CLASS)] as IfcClass, values);
  }

  /** Decodes records, and leaves out those that the file lacks. */
  entities(ids: Iterable<number>): Entity[] {
    const found: Entity[] = [];
    for (const id of ids) {
      const entity = this.entity(id);
      if (entity) found.push(entity);
    }
    return found;
  }

  has(id: number): boolean {
    return this.#index.seek(id);
  }

  /** Returns a record's class without decoding the record. */
  classOf(id: number): IfcClass | undefined {
    return this.#classes[this.classCodeOf(id)];
  }

  /** Returns the position of a record's class in `classes()`, or -1 if there is no such record. */
  classCodeOf(id: number): number {
    return this.#index.seek(id) ? this.#index.cell(CLASS) : -1;
  }

  roleOf(id: number): ClassRole {
    return this.#roles[this.classCodeOf(id)];
  }

  /**
   * Returns a record's size in bytes, or 0 if there is no such record. Records can be larger than memory, so ask before
   * taking the bytes of a shape.
   */
  sizeOf(id: number): number {
    return this.#index.seek(id) ? this.#index.cell(LENGTH) : 0;
  }

  /** Returns where a record begins in the text, or -1 if there is no such record. */
  offsetOf(id: number): number {
    return this.#index.seek(id) ? this.#index.cell(OFFSET) : -1;
  }

  /**
   * Returns a record from `#` to `;`, as UTF-8 or single bytes. The result is often a view of the cache, so never
   * change it.
   */
  bytesOf(id: number): Uint8Array | undefined {
    return this.#index.seek(id) ? this.text.slice(this.#index.cell(OFFSET), this.#index.cell(LENGTH)) : undefined;
  }

  /**
   * Returns a record's bytes as `bytesOf` does, but they are valid only until the file is next used. That lets the cache
   * free their memory sooner.
   */
  borrowBytes(id: number): Uint8Array | undefined {
    return this.#index.seek(id) ? this.#currentBytes() : undefined;
  }

  /** Lists the records that a record refers to, without decoding it. */
  references(id: number): number[] {
    const found: number[] = [];
    if (this.#index.seek(id) && this.#index.cell(LENGTH) <= MAX_DECODED_BYTES)
      eachReference(this.#currentBytes(), (reference) => found.push(reference));
    return found;
  }

  /** Lists the classes that have records in the file. */
  classes(): IfcClass[] {
    return this.#classes;
  }

  /**
   * Yields the records of a class and its subclasses, or of the classes that pass a test, in ascending order from after
   * `after`.
   */
  *idsOf(which: string | ((ifcClass: IfcClass) => boolean), after = -1): Generator<number> {
    const wanted = this.#classes.map(typeof which === 'string' ? (ifcClass) => inherits(ifcClass, which) : which);
    if (!wanted.includes(true)) return;
    const cursor = this.cursor('records');
    cursor.seek(after + 1);
    for (let id = after; ; ) {
      id = nextOfClass(cursor, wanted, id);
      if (id === Infinity) return;
      yield id;
    }
  }

  /** Follows relationships from a record, in the order of the file. */
  links(id: number, name: LinkName): RelationshipLink[] {
    const cursor = this.sharedCursor(name);
    const links: RelationshipLink[] = [];
    for (cursor.seek(id); cursor.key === id; cursor.next()) links.push({ to: cursor.cell(1), via: cursor.cell(2) });
    return links;
  }

  /** Lists the records that a link leads to from a record, each once. */
  linked(id: number, name: LinkName): number[] {
    const ids = this.sharedCursor(name).all(id, 1);
    return ids.length > 1 ? [...new Set(ids)] : ids;
  }

  /** Opens a new cursor, for a walk through a table. */
  cursor(table: TableName): TableCursor {
    return new TableCursor(this.store, runOf(this.#state, table));
  }

  /** Returns the cursor that all look-ups in a table share. */
  sharedCursor(table: TableName): TableCursor {
    let cursor = this.#sharedCursors.get(table);
    if (!cursor) {
      cursor = this.cursor(table);
      this.#sharedCursors.set(table, cursor);
    }
    return cursor;
  }

  #currentBytes(): Uint8Array {
    return this.text.borrowBytes(this.#index.cell(OFFSET), this.#index.cell(LENGTH));
  }
}

function nextOfClass(cursor: TableCursor, wanted: boolean[], after: number): number {
  for (let previous = after; ; cursor.next()) {
    const id = cursor.key;
    if (id === Infinity || (id !== previous && wanted[cursor.cell(CLASS)])) return id;
    previous = id;
  }
}
