import { describeObject, type ObjectDescription } from '../../../formats/changes/describe.ts';
import { identityOf, type ObjectSummary, objectSummaryOf } from '../../../formats/changes/identity.ts';
import { ShapeFingerprints } from '../../../formats/changes/shape-fingerprints.ts';
import type { IdPage, InventoryApi, ObjectKind } from '../../contracts/changes.ts';
import type { SourceFile } from '../../contracts/reading.ts';

/** Of geometry, between pauses in which other objects get the thread. */
const BYTES_AT_ONCE = 256 * 1024;

/** What a comparison asks of each of its two revisions. */
export class Inventory implements InventoryApi {
  readonly #source: SourceFile;

  constructor(source: SourceFile) {
    this.#source = source;
  }

  /** In the order of the file, where neighbours share their cached pages. */
  ids(after: number, limit: number, kind: ObjectKind = 'object'): IdPage {
    const { objects } = this.#source.open();
    const found = [...objects.catalog.records({ role: kind, after }).take(limit)];
    return { ids: found.flatMap((record) => objects.idOf(record) ?? []), last: found.at(-1) ?? after };
  }

  /** Those that this revision does not have, as objects or as types. */
  lacking(ids: string[], kind: ObjectKind = 'object'): string[] {
    return ids.filter((id) => this.#recordOf(id, kind) === undefined);
  }

  identities(ids: string[]): (number | null)[] {
    const file = this.#source.open();
    return ids.map((id) => identityOf(file, id));
  }

  headings(ids: string[]): ObjectSummary[] {
    const file = this.#source.open();
    return ids.map((id) => objectSummaryOf(file, id));
  }

  /** Ids that this revision lacks are left out. */
  async descriptions(ids: string[]): Promise<ObjectDescription[]> {
    const file = this.#source.open();
    const prints = new ShapeFingerprints(file);
    const described: ObjectDescription[] = [];
    for (const id of ids) {
      const record = this.#recordOf(id, 'object');
      if (record !== undefined) described.push(describeObject(file, record, prints));
      if (prints.bytesRead < BYTES_AT_ONCE) continue;
      prints.bytesRead = 0;
      await scheduler.wait(0);
    }
    return described;
  }

  #recordOf(id: string, kind: ObjectKind): number | undefined {
    const { records, objects } = this.#source.open();
    const record = objects.recordOf(id);
    return record !== undefined && (records.roleOf(record) === 'type') === (kind === 'type') ? record : undefined;
  }
}
