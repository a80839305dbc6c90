import type { Node } from '../../../core/schemas/objects.ts';
import type { BlobStore } from '../store/store.ts';

/** Entries are stored as JSON, so their keys must not change. */
export interface SpatialTreeEntry {
  record: number;
  node: Node;
  /** This id names the nearest storey at or above the node. */
  storey: string | null;
  parent?: number;
}

/** Holds the spatial structure, with parents before their children. */
export class SpatialTree {
  readonly entries: SpatialTreeEntry[];
  readonly #byRecord: Map<number, SpatialTreeEntry>;

  static load(store: BlobStore, blob: number): SpatialTree {
    return store.memoizeLarge('tree', () => {
      const json = store.readText(blob);
      // The size is capped so that the cache keeps even the largest tree, which every object needs.
      return { value: new SpatialTree(JSON.parse(json) as SpatialTreeEntry[]), bytes: Math.min(json.length, 4 << 20) };
    });
  }

  constructor(entries: SpatialTreeEntry[]) {
    this.entries = entries;
    this.#byRecord = new Map(entries.map((entry) => [entry.record, entry]));
  }

  at(record: number | undefined): SpatialTreeEntry | undefined {
    return record === undefined ? undefined : this.#byRecord.get(record);
  }

  /** Returns the records of a node and of all nodes below it. */
  within(id: string): Set<number> {
    const ids = new Set<string | null>([id]);
    const records = new Set<number>();
    for (const { record, node } of this.entries) {
      if (node.id !== id && !ids.has(node.parent)) continue;
      ids.add(node.id);
      records.add(record);
    }
    return records;
  }
}
