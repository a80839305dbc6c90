import { LRUCache } from 'lru-cache';
import { batchesOf, groupBy } from '../../../core/collections.ts';
import { getOwn } from '../../../core/dictionary.ts';
import type { PropertyInFile } from '../../../core/edits/file-state.ts';
import { propertyIn } from '../../../core/edits/overlay.ts';
import type { PropertyAddress } from '../../../core/schemas/edits.ts';
import type { FileObject } from '../../../core/schemas/objects.ts';
import type { RevisionAt } from '../../contracts/revision.ts';

const OBJECTS_PER_CALL = 200;
const MAX_CACHED_PROPERTIES = 10_000;

/** Counts an object's properties, plus a few for the object itself. */
const cacheSizeOf = ({ own, inherited }: FileObject): number =>
  [...Object.values(own), ...Object.values(inherited)].reduce((sum, set) => sum + Object.keys(set).length, 10);

function propertyInFile(object: FileObject, { set, name }: PropertyAddress): PropertyInFile {
  const neighbours = Object.values(getOwn(object.own, set) ?? getOwn(object.inherited, set) ?? {});
  return {
    own: propertyIn(object.own, set, name),
    inherited: propertyIn(object.inherited, set, name),
    typeId: object.type?.id,
    amongQuantities: neighbours.length > 0 && neighbours.every(({ kind }) => kind === 'quantity'),
  };
}

/** Fetches what the revisions' files say. A file never changes, so the objects that are being edited are cached. */
export class RevisionFiles {
  readonly #revisionAt: RevisionAt;
  readonly #objects = new LRUCache<string, FileObject>({
    maxSize: MAX_CACHED_PROPERTIES,
    sizeCalculation: cacheSizeOf,
  });
  readonly #units = new LRUCache<string, Record<string, string>>({ max: 4 });

  constructor(revisionAt: RevisionAt) {
    this.#revisionAt = revisionAt;
  }

  /** Yields those of the objects that the file has, in no order. It holds only a batch in memory at once. */
  async *objects(revision: string, ids: Iterable<string>): AsyncGenerator<FileObject> {
    const missing: string[] = [];
    for (const id of new Set(ids)) {
      const cached = this.#objects.get(`${revision} ${id}`);
      if (cached) yield cached;
      else missing.push(id);
    }
    for (const batch of batchesOf(missing, OBJECTS_PER_CALL))
      for (const object of await this.#revisionAt(revision).objects.get(batch)) {
        this.#objects.set(`${revision} ${object.id}`, object);
        yield object;
      }
  }

  /** Looks up each property. An address is left out if the file lacks its object. */
  async properties<Address extends PropertyAddress>(
    revision: string,
    addresses: Address[],
  ): Promise<Map<Address, PropertyInFile>> {
    const byObject = groupBy(addresses, ({ object }) => object);
    const found = new Map<Address, PropertyInFile>();
    for await (const object of this.objects(revision, byObject.keys()))
      for (const address of byObject.get(object.id) ?? []) found.set(address, propertyInFile(object, address));
    return found;
  }

  async units(revision: string): Promise<Record<string, string>> {
    const units = this.#units.get(revision) ?? (await this.#revisionAt(revision).objects.units());
    this.#units.set(revision, units);
    return units;
  }
}
