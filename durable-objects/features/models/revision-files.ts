import { LRUCache } from 'lru-cache';
import { batchesOf, groupBy } from '../../../core/collections.ts';
import { getOwn } from '../../../core/dictionary.ts';
import type { PropertyInFile } from '../../../core/edits/file-state.ts';
import { propertyIn } from '../../../core/edits/overlay.ts';
import type { PropertyAddress } from '../../../core/schemas/edits.ts';
import type { FileObject } from '../../../core/schemas/objects.ts';
import type { RevisionAt } from '../../contracts/revision.ts';

const OBJECTS_PER_CALL = 200;
const CACHED_PROPERTIES = 10_000;

const propertyCount = ({ own, inherited }: FileObject): number =>
  [...Object.values(own), ...Object.values(inherited)].reduce((sum, set) => sum + Object.keys(set).length, 10);

function factOf(object: FileObject, { set, name }: PropertyAddress): PropertyInFile {
  const neighbours = Object.values(getOwn(object.own, set) ?? getOwn(object.inherited, set) ?? {});
  return {
    own: propertyIn(object.own, set, name),
    inherited: propertyIn(object.inherited, set, name),
    typeId: object.type?.id,
    amongQuantities: neighbours.length > 0 && neighbours.every(({ kind }) => kind === 'quantity'),
  };
}

/** What the revisions' files say. They never change, so what is being edited is remembered. */
export class RevisionFiles {
  readonly #revisionAt: RevisionAt;
  readonly #objects = new LRUCache<string, FileObject>({ maxSize: CACHED_PROPERTIES, sizeCalculation: propertyCount });
  readonly #units = new LRUCache<string, Record<string, string>>({ max: 4 });

  constructor(revisionAt: RevisionAt) {
    this.#revisionAt = revisionAt;
  }

  /** Those of the objects that the file has, in no order, and never many in memory at once. */
  async *objects(revision: string, ids: Iterable<string>): AsyncGenerator<FileObject> {
    const missing: string[] = [];
    for (const id of new Set(ids)) {
      const known = this.#objects.get(`${revision} ${id}`);
      if (known) yield known;
      else missing.push(id);
    }
    for (const batch of batchesOf(missing, OBJECTS_PER_CALL))
      for (const object of await this.#revisionAt(revision).objects.get(batch)) {
        this.#objects.set(`${revision} ${object.id}`, object);
        yield object;
      }
  }

  /** A fact for each address whose object the file has. */
  async facts<Address extends PropertyAddress>(
    revision: string,
    addresses: Address[],
  ): Promise<Map<Address, PropertyInFile>> {
    const byObject = groupBy(addresses, ({ object }) => object);
    const facts = new Map<Address, PropertyInFile>();
    for await (const object of this.objects(revision, byObject.keys()))
      for (const address of byObject.get(object.id) ?? []) facts.set(address, factOf(object, address));
    return facts;
  }

  async units(revision: string): Promise<Record<string, string>> {
    const units = this.#units.get(revision) ?? (await this.#revisionAt(revision).objects.units());
    this.#units.set(revision, units);
    return units;
  }
}
