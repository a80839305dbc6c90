import type { Entity } from '../entity.ts';
import { searchTextOf } from '../objects/catalog.ts';
import { baseIdOf, hashText } from '../objects/ids.ts';
import { type ReadContext, rowsFor } from './context.ts';

const LABELS_PER_BLOB = 512;

/** Indexes the GlobalIds and search texts of objects and type objects, while their records are at hand. */
export class SearchIndexer {
  readonly #context: ReadContext;
  readonly #rows = { labels: rowsFor('labels'), globalIds: rowsFor('globalIds') };
  readonly #lines: string[] = [];
  #blob = 0;

  constructor(context: ReadContext) {
    this.#context = context;
  }

  add(entity: Entity, classCode: number): void {
    if (!this.#lines.length) this.#blob = this.#context.state.nextBlob++;
    this.#rows.globalIds.add(hashText(baseIdOf(entity)), entity.id);
    this.#rows.labels.add(entity.id, this.#blob, this.#lines.push(searchTextOf(entity)) - 1, classCode);
    if (this.#lines.length === LABELS_PER_BLOB) this.#putLines();
  }

  flush(): void {
    this.#putLines();
    this.#context.flush('labels', this.#rows.labels);
    this.#context.flush('globalIds', this.#rows.globalIds);
  }

  #putLines(): void {
    if (this.#lines.length) this.#context.store.writeText(this.#blob, this.#lines.splice(0).join('\n'));
  }
}
