import type { Entity } from '../entity.ts';
import { labelOf } from '../objects/catalog.ts';
import { baseIdOf, hashOf } from '../objects/ids.ts';
import { type Reading, rowsFor } from './reading.ts';

const LABELS_IN_A_BLOB = 512;

/** Indexes the GlobalIds and search texts of objects and type objects, while their records are at hand. */
export class Labeller {
  readonly #reading: Reading;
  readonly #rows = { labels: rowsFor('labels'), globalIds: rowsFor('globalIds') };
  readonly #lines: string[] = [];
  #blob = 0;

  constructor(reading: Reading) {
    this.#reading = reading;
  }

  add(entity: Entity, classCode: number): void {
    if (!this.#lines.length) this.#blob = this.#reading.state.nextBlob++;
    this.#rows.globalIds.add(hashOf(baseIdOf(entity)), entity.id);
    this.#rows.labels.add(entity.id, this.#blob, this.#lines.push(labelOf(entity)) - 1, classCode);
    if (this.#lines.length === LABELS_IN_A_BLOB) this.#putLines();
  }

  flush(): void {
    this.#putLines();
    this.#reading.flush('labels', this.#rows.labels);
    this.#reading.flush('globalIds', this.#rows.globalIds);
  }

  #putLines(): void {
    if (this.#lines.length) this.#reading.store.writeText(this.#blob, this.#lines.splice(0).join('\n'));
  }
}
