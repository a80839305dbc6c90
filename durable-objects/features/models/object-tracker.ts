import { batchesOf } from '../../../core/collections.ts';
import type { CurrentRevision } from '../../../core/protocol/documents.ts';
import type { RevisionSummary } from '../../../core/schemas/revisions.ts';
import type { MissingIdPage, ObjectKind } from '../../contracts/changes.ts';
import type { RevisionAt } from '../../contracts/revision.ts';
import type { Database } from '../../platform/database.ts';
import type { LostObjectStore } from './lost-object-store.ts';
import type { RevisionStore } from './revision-store.ts';

/** A file that keeps a smaller share of the objects before it may be the wrong one. */
const MIN_SHARE_OF_RELATED_FILE = 0.1;
/** The model serves its clients between these, since every object of a large file may have a new GlobalId. */
const MATCHES_PER_TRANSACTION = 1000;

interface Dependencies {
  db: Database;
  store: RevisionStore;
  lost: LostObjectStore;
  revisionAt: RevisionAt;
}

interface KindCounts {
  /** The previous file has `before` of this kind, and the next has `after`. */
  before: number;
  after: number;
  removed: number;
  /** These were removed and added under another id, as the list of changes shows them. */
  reidentified: number;
  /** These were lost, or had another id, and are back under an id that they had. */
  returned: number;
}

/** Works out, for one new revision, which id each object of the earlier files has in it, and stores that as renames. */
export class ObjectTracker {
  /** Edits that are on one of these ids may belong to another in the new file. */
  readonly changedIds = new Set<string>();
  readonly #deps: Dependencies;
  readonly #previous: CurrentRevision;
  readonly #next: CurrentRevision;

  constructor(deps: Dependencies, previous: CurrentRevision, next: CurrentRevision) {
    this.#deps = deps;
    this.#previous = previous;
    this.#next = next;
  }

  /** `restoredFrom` is the number of the revision whose file the new one restores. It is harmless to repeat. */
  async run(restoredFrom: number | undefined): Promise<Pick<RevisionSummary, 'reidentified' | 'previous'>> {
    const { db, store, lost } = this.#deps;
    const { id, number } = this.#previous;
    store.removeRenamesAfter(number);
    lost.reset(number);
    const { before, after, removed, reidentified, returned } = await this.#track('object');
    // Types can be edited too, but are not in the list of changes.
    await this.#track('type');
    if (restoredFrom !== undefined) db.transaction(() => this.#restoreLostObjects(restoredFrom));
    const sharedObjects = before - removed + reidentified;
    // The right file shares little with a wrong one before it, and is known by the objects that it brings back.
    const unrelated = sharedObjects < before * MIN_SHARE_OF_RELATED_FILE && returned < after / 2;
    return { reidentified, previous: { id, number, objects: before, sharedObjects, unrelated } };
  }

  async #track(kind: ObjectKind): Promise<KindCounts> {
    const { db, lost } = this.#deps;
    const counts = { removed: 0, reidentified: 0, returned: 0 };
    const before = await this.#visitIdsOnlyIn(this.#previous, this.#next, kind, (id, identity) => {
      lost.add({ id, identity, lastIn: this.#previous.number }, this.#next.number);
      counts.removed++;
    });
    /** This holds the added ids that may be those of lost objects, by identity. Null stands for several. */
    const added = new Map<number, { id: string; hasReturned: boolean } | null>();
    const after = await this.#visitIdsOnlyIn(this.#next, this.#previous, kind, (id, identity) => {
      const hasReturned = this.#takeBack(id);
      counts.returned += Number(hasReturned);
      if (identity !== null && lost.hasIdentity(identity))
        added.set(identity, added.has(identity) ? null : { id, hasReturned });
    });
    for (const batch of batchesOf([...added], MATCHES_PER_TRANSACTION)) {
      db.transaction(() => {
        for (const [identity, only] of batch) {
          if (!only) continue;
          if (lost.countLostIn(this.#next.number, identity) === 1) counts.reidentified++;
          const was = only.hasReturned ? undefined : lost.findUnambiguous(identity);
          if (was) this.#rename(was, only.id);
        }
      });
      await scheduler.wait(0);
    }
    return { ...counts, before, after };
  }

  /** Gives an added id back to the object that had it earlier. Returns false if no file had it before. */
  #takeBack(id: string): boolean {
    const { store, lost } = this.#deps;
    const wasLost = lost.markFound(id, this.#next.number);
    const latestId = store.currentIdOf(id);
    if (latestId === id) return wasLost;
    store.addRename(id, id, this.#next.number);
    this.#rename(latestId, id);
    return true;
  }

  /** Moves what is on a lost id to the object's id in the new file. An id that the file still has keeps its own. */
  #rename(was: string, now: string): void {
    const { store, lost } = this.#deps;
    this.changedIds.add(was);
    if (lost.markFound(was, this.#next.number)) store.addRename(was, now, this.#next.number);
  }

  /** An object that the restored file lacks may have been in a later one, which must leave no trace. */
  #restoreLostObjects(restoredFrom: number): void {
    const { store, lost } = this.#deps;
    const { number } = this.#next;
    for (const object of lost.foundAfter(restoredFrom)) {
      const { id } = object;
      const latestId = store.currentIdOf(id, restoredFrom, number);
      if (latestId === id) lost.markFound(id, number);
      else {
        store.addRename(id, id, number);
        this.#rename(latestId, id);
      }
      lost.add(object, number);
    }
  }

  /** Visits each id that one revision has and the other lacks. Returns how many ids the first has in all. */
  async #visitIdsOnlyIn(
    revision: CurrentRevision,
    other: CurrentRevision,
    kind: ObjectKind,
    visit: (id: string, identity: number | null) => void,
  ): Promise<number> {
    const { db, revisionAt } = this.#deps;
    let total = 0;
    for (let after: number | null = -1; after !== null; ) {
      const page: MissingIdPage = await revisionAt(revision.id).changes.idsMissingFrom(other.id, kind, after);
      db.transaction(() => {
        for (const [id, identity] of page.missing) visit(id, identity);
      });
      total += page.scanned;
      after = page.next;
    }
    return total;
  }
}
