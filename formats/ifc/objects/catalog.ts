import { type ClassRole, isKindOf, knownClass, roleOf } from '../class-names.ts';
import type { Entity } from '../entity.ts';
import type { Records } from '../records.ts';

const MAX_SEARCHED_LENGTH = 500;

/**
 * Returns the text that a search looks through, on one line. A room's number and name stand together, as people write
 * them.
 */
export function searchTextOf(entity: Entity): string {
  const text = (attribute: string): string => entity.text(attribute)?.slice(0, MAX_SEARCHED_LENGTH) ?? '';
  const label = `${text('Name')} ${text('LongName')}\t${text('Description')}\t${text('ObjectType')}\t${text('Tag')}`;
  return label.includes('\n') ? label.replaceAll('\n', ' ') : label;
}

/** Neither case nor accents matter to a search. */
const foldForSearch = (text: string): string =>
  text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase();

interface CatalogFilter {
  role: NonNullable<ClassRole> | 'object';
  class?: string;
  /** Only the nodes in these records pass, and the elements in them. */
  within?: Set<number>;
  type?: number;
  search?: string;
  /** This record passes the search whatever its text. */
  found?: number;
  after?: number;
}

const [CLASS, SPATIAL_PARENT, TYPE] = [1, 2, 3];

/** Filters the objects and type objects without decoding them. */
export class ObjectCatalog {
  readonly #records: Records;

  constructor(records: Records) {
    this.#records = records;
  }

  /** Yields the records that pass the filter, in ascending order. */
  *records(filter: CatalogFilter): Generator<number> {
    const { within, type, found, after = -1 } = filter;
    const wanted = this.#classesFor(filter);
    if (!wanted.includes(true)) return;
    const search = foldForSearch(filter.search?.trim() ?? '');
    const matches = this.#searcher(search);
    const cursor = this.#records.cursor('catalog');
    for (cursor.seek(after + 1); cursor.key < Infinity; cursor.next()) {
      const record = cursor.key;
      if (!wanted[cursor.cell(CLASS)] || (type !== undefined && cursor.cell(TYPE) - 1 !== type)) continue;
      if (within && !within.has(record) && !within.has(cursor.cell(SPATIAL_PARENT) - 1)) continue;
      if (!search || record === found || matches(record)) yield record;
    }
  }

  #classesFor({ role, class: given }: CatalogFilter): boolean[] {
    const name = given && knownClass(this.#records.schema, given)?.name;
    return this.#records.classes().map((ifcClass) => {
      const own = roleOf(ifcClass);
      if (role === 'object' ? own !== 'node' && own !== 'element' : own !== role) return false;
      return !given || (name ? isKindOf(ifcClass, name) : ifcClass.name.toUpperCase() === given.toUpperCase());
    });
  }

  #searcher(search: string): (record: number) => boolean {
    const labels = this.#records.cursor('labels');
    let blob = -1;
    let lines: string[] = [];
    return (record) => {
      labels.seek(record);
      if (labels.cell(1) !== blob) {
        blob = labels.cell(1);
        const text = foldForSearch(this.#records.store.readText(blob));
        lines = text.includes(search) ? text.split('\n') : [];
      }
      return lines[labels.cell(2)]?.includes(search) ?? false;
    };
  }
}
