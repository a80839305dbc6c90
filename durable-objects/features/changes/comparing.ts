import { batchesOf } from '../../../core/collections.ts';
import type { Change } from '../../../core/schemas/changes.ts';
import { compareDescriptions } from '../../../formats/changes/compare.ts';
import type { ObjectDescription } from '../../../formats/changes/describe.ts';
import { IdentityMatcher } from '../../../formats/changes/identity.ts';
import type { IdPage, InventoryApi, ObjectKind } from '../../contracts/changes.ts';
import type { Asynchronous } from '../../platform/remote.ts';
import type { Inventory } from './inventory.ts';
import type { ChangeStore, Comparison } from './store.ts';

/** An inventory, here or in another object. */
export type Side = InventoryApi | Asynchronous<InventoryApi>;

const IDS_AT_ONCE = 1000;
const DESCRIBED_AT_ONCE = 100;

type Visit = (id: string, identity: number | null) => void;

/** What one side has and the other lacks, with its identity. */
async function eachOnlyIn(side: Side, other: Side, kind: ObjectKind, visit: Visit): Promise<void> {
  const pageAfter = async (record: number): Promise<IdPage> => side.ids(record, IDS_AT_ONCE, kind);
  for (let page = await pageAfter(-1); page.ids.length; page = await pageAfter(page.last)) {
    const ids = await other.lacking(page.ids, kind);
    const identities = ids.length ? await side.identities(ids) : [];
    for (const [index, id] of ids.entries()) visit(id, identities[index] ?? null);
  }
}

export async function recognise(earlier: Side, later: Side, kind: ObjectKind): Promise<{ was: string; now: string }[]> {
  const recognition = new IdentityMatcher();
  await eachOnlyIn(earlier, later, kind, (id, identity) => recognition.noteRemoved(id, identity));
  if (!recognition.isEmpty)
    await eachOnlyIn(later, earlier, kind, (id, identity) => recognition.noteAdded(id, identity));
  return recognition.pairs();
}

const byId = (described: ObjectDescription[]): Map<string, ObjectDescription> =>
  new Map(described.map((one) => [one.id, one]));

/** Carries the comparison of two revisions forward, a page of objects at a time. */
export class Comparing {
  readonly #store: ChangeStore;
  readonly #earlier: Side;
  readonly #later: Inventory;

  constructor(store: ChangeStore, earlier: Side, later: Inventory) {
    this.#store = store;
    this.#earlier = earlier;
    this.#later = later;
  }

  step(comparison: Comparison): Promise<void> {
    if (comparison.stage === 'pairing') return this.#pair(comparison);
    return comparison.stage === 'present' ? this.#comparePresent(comparison) : this.#findRemoved(comparison);
  }

  async #pair(comparison: Comparison): Promise<void> {
    for (const pairs of batchesOf(await recognise(this.#earlier, this.#later, 'object'), IDS_AT_ONCE)) {
      this.#store.addPairs(comparison, pairs);
      await scheduler.wait(0);
    }
    this.#store.advance({ ...comparison, stage: 'present' }, []);
  }

  async #comparePresent(comparison: Comparison): Promise<void> {
    const { ids, last } = this.#later.ids(comparison.after, DESCRIBED_AT_ONCE);
    if (!ids.length) return this.#store.advance({ ...comparison, stage: 'removed', after: -1 }, []);
    const formerId = (id: string): string => this.#store.formerId(comparison, id);
    const formerIds = new Map(ids.map((id) => [id, formerId(id)]));
    const before = byId(await this.#earlier.descriptions([...formerIds.values()]));
    const after = byId(await this.#later.descriptions(ids.filter((id) => before.has(formerIds.get(id) as string))));
    const found = new Map<string, Omit<Change, 'object' | 'class' | 'name' | 'storey'>>();
    for (const [id, was] of formerIds) {
      const [then, now] = [before.get(was), after.get(id)];
      const differing = then && now && compareDescriptions(then, now, formerId);
      if (!differing) found.set(id, { change: 'added' });
      else if (was !== id) found.set(id, { change: 'reidentified', was, ...differing });
      else if (Object.keys(differing).length) found.set(id, { change: 'changed', ...differing });
    }
    const changes = this.#later
      .headings([...found.keys()])
      .map((heading) => ({ ...heading, ...found.get(heading.object) }) as Change);
    this.#store.advance({ ...comparison, after: last }, changes);
  }

  async #findRemoved(comparison: Comparison): Promise<void> {
    const { ids, last } = await this.#earlier.ids(comparison.after, IDS_AT_ONCE);
    const removed = this.#later.lacking(ids).filter((id) => !this.#store.isFormerId(comparison, id));
    const headings = removed.length ? await this.#earlier.headings(removed) : [];
    const changes = headings.map((heading): Change => ({ ...heading, change: 'removed' }));
    this.#store.advance({ ...comparison, stage: ids.length ? 'removed' : 'done', after: last }, changes);
  }
}
