import { describeObject, type ObjectDescription } from '../../../formats/changes/describe.ts';
import { identityOf, type ObjectSummary, objectSummaryOf } from '../../../formats/changes/identity.ts';
import { ShapeFingerprints } from '../../../formats/changes/shape-fingerprints.ts';
import type { IdPage, InventoryApi, ObjectKind } from '../../contracts/changes.ts';
import type { SourceFile } from '../../contracts/reading.ts';

/** After hashing this much geometry, the work pauses so that other objects get the thread. */
const GEOMETRY_BYTES_PER_PAUSE = 256 * 1024;

/** Answers a comparison's questions from this revision's file. */
export class Inventory implements InventoryApi {
  readonly #source: SourceFile;

  constructor(source: SourceFile) {
    this.#source = source;
  }

  ids(after: number, limit: number, kind: ObjectKind = 'object'): IdPage {
    const { objects } = this.#source.open();
    const found = [...objects.catalog.records({ role: kind, after }).take(limit)];
    return { ids: found.flatMap((record) => objects.idOf(record) ?? []), last: found.at(-1) ?? after };
  }

  missingIds(ids: string[], kind: ObjectKind = 'object'): string[] {
    return ids.filter((id) => this.#recordOf(id, kind) === undefined);
  }

  identities(ids: string[]): (number | null)[] {
    const file = this.#source.open();
    return ids.map((id) => identityOf(file, id));
  }

  summaries(ids: string[]): ObjectSummary[] {
    const file = this.#source.open();
    return ids.map((id) => objectSummaryOf(file, id));
  }

  async descriptions(ids: string[]): Promise<ObjectDescription[]> {
    const file = this.#source.open();
    const fingerprints = new ShapeFingerprints(file);
    const descriptions: ObjectDescription[] = [];
    for (const id of ids) {
      const record = this.#recordOf(id, 'object');
      if (record !== undefined) descriptions.push(describeObject(file, record, fingerprints));
      if (fingerprints.bytesRead < GEOMETRY_BYTES_PER_PAUSE) continue;
      fingerprints.bytesRead = 0;
      await scheduler.wait(0);
    }
    return descriptions;
  }

  #recordOf(id: string, kind: ObjectKind): number | undefined {
    const { records, objects } = this.#source.open();
    const record = objects.recordOf(id);
    return record !== undefined && (records.roleOf(record) === 'type') === (kind === 'type') ? record : undefined;
  }
}
