import { batchesOf } from '../../../core/collections.ts';
import type { Change } from '../../../core/schemas/changes.ts';
import { compareDescriptions } from '../../../formats/changes/compare.ts';
import type { ObjectDescription } from '../../../formats/changes/describe.ts';
import { IdentityMatcher } from '../../../formats/changes/identity.ts';
import type { InventoryApi, MissingIdPage, ObjectKind } from '../../contracts/changes.ts';
import type { Asynchronous } from '../../platform/remote.ts';
import type { ChangeStore, ComparisonState } from './change-store.ts';
import type { Inventory } from './inventory.ts';

/** An inventory is either in this object, or in another revision's and reached by RPC. */
export type AnyInventory = InventoryApi | Asynchronous<InventoryApi>;

const IDS_PER_CALL = 1000;
const DESCRIPTIONS_PER_CALL = 100;

/** Lists the ids of one page that the other inventory lacks, with their identities. */
export async function idsMissingFrom(
  inventory: AnyInventory,
  other: AnyInventory,
  kind: ObjectKind,
  after: number,
): Promise<MissingIdPage> {
  const { ids, last } = await inventory.ids(after, IDS_PER_CALL, kind);
  const missing = ids.length ? await other.missingIds(ids, kind) : [];
  const identities = missing.length ? await inventory.identities(missing) : [];
  return {
    missing: missing.map((id, index) => [id, identities[index] ?? null]),
    scanned: ids.length,
    next: ids.length ? last : null,
  };
}

/** Visits each object that one inventory has and the other lacks, with its identity. */
async function visitObjectsOnlyIn(
  inventory: AnyInventory,
  other: AnyInventory,
  visit: (id: string, identity: number | null) => void,
): Promise<void> {
  for (let after: number | null = -1; after !== null; ) {
    const page: MissingIdPage = await idsMissingFrom(inventory, other, 'object', after);
    for (const [id, identity] of page.missing) visit(id, identity);
    after = page.next;
  }
}

/** Pairs the ids that only the earlier revision has with those that only the later has, by their identities. */
async function findReidentified(earlier: AnyInventory, later: AnyInventory): Promise<{ was: string; now: string }[]> {
  const matcher = new IdentityMatcher();
  await visitObjectsOnlyIn(earlier, later, (id, identity) => matcher.noteRemoved(id, identity));
  if (!matcher.isEmpty) await visitObjectsOnlyIn(later, earlier, (id, identity) => matcher.noteAdded(id, identity));
  return matcher.pairs();
}

const byId = (descriptions: ObjectDescription[]): Map<string, ObjectDescription> =>
  new Map(descriptions.map((description) => [description.id, description]));

/** Carries the comparison of two revisions forward, a page of objects at a time. */
export class ComparisonStepper {
  readonly #store: ChangeStore;
  readonly #earlier: AnyInventory;
  readonly #later: Inventory;

  constructor(store: ChangeStore, earlier: AnyInventory, later: Inventory) {
    this.#store = store;
    this.#earlier = earlier;
    this.#later = later;
  }

  step(comparison: ComparisonState): Promise<void> {
    if (comparison.stage === 'pairing') return this.#pair(comparison);
    return comparison.stage === 'present' ? this.#comparePresent(comparison) : this.#findRemoved(comparison);
  }

  async #pair(comparison: ComparisonState): Promise<void> {
    for (const pairs of batchesOf(await findReidentified(this.#earlier, this.#later), IDS_PER_CALL)) {
      this.#store.addPairs(comparison, pairs);
      await scheduler.wait(0);
    }
    this.#store.advance({ ...comparison, stage: 'present' }, []);
  }

  async #comparePresent(comparison: ComparisonState): Promise<void> {
    const { ids, last } = this.#later.ids(comparison.after, DESCRIPTIONS_PER_CALL);
    if (!ids.length) return this.#store.advance({ ...comparison, stage: 'removed', after: -1 }, []);
    const formerId = (id: string): string => this.#store.formerId(comparison, id);
    const formerIds = new Map(ids.map((id) => [id, formerId(id)]));
    const before = byId(await this.#earlier.descriptions([...formerIds.values()]));
    const after = byId(await this.#later.descriptions(ids.filter((id) => before.has(formerIds.get(id) as string))));
    const found = new Map<string, Omit<Change, 'object' | 'class' | 'name' | 'storey'>>();
    for (const [id, was] of formerIds) {
      const [then, now] = [before.get(was), after.get(id)];
      const differences = then && now && compareDescriptions(then, now, formerId);
      if (!differences) found.set(id, { change: 'added' });
      else if (was !== id) found.set(id, { change: 'reidentified', was, ...differences });
      else if (Object.keys(differences).length) found.set(id, { change: 'changed', ...differences });
    }
    const changes = this.#later
      .summaries([...found.keys()])
      .map((summary) => ({ ...summary, ...found.get(summary.object) }) as Change);
    this.#store.advance({ ...comparison, after: last }, changes);
  }

  async #findRemoved(comparison: ComparisonState): Promise<void> {
    const { ids, last } = await this.#earlier.ids(comparison.after, IDS_PER_CALL);
    const removed = this.#later.missingIds(ids).filter((id) => !this.#store.isFormerId(comparison, id));
    const summaries = removed.length ? await this.#earlier.summaries(removed) : [];
    const changes = summaries.map((summary): Change => ({ ...summary, change: 'removed' }));
    this.#store.advance({ ...comparison, stage: ids.length ? 'removed' : 'done', after: last }, changes);
  }
}
