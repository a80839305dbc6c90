import type { ModelMaps } from '../../../core/protocol/documents.ts';
import type { FileObject, Node } from '../../../core/schemas/objects.ts';
import type { Room } from '../../sync/room.ts';
import type { LostObjectStore } from '../models/lost-object-store.ts';
import type { RevisionFiles } from '../models/revision-files.ts';
import type { RevisionStore, StoredRevision } from '../models/revision-store.ts';

/** An object that went before lost objects were recorded is looked for this many revisions back. */
export const MAX_EARLIER_REVISIONS = 10;

/** A pin points at these. `isCurrent` is false for one that was found only in an earlier revision. */
export type PinTarget = Pick<
  FileObject,
  'id' | 'class' | 'name' | 'longName' | 'container' | 'storey' | 'referencedIn' | 'parent'
> & { isCurrent: boolean };

/** Holds what was found, by the id that was asked for. */
export type PinTargets = Map<string, PinTarget>;

interface Dependencies {
  room: Room<ModelMaps>;
  store: RevisionStore;
  lost: LostObjectStore;
  files: RevisionFiles;
}

/** Finds the objects that issues name, under their present ids or in the last file that had them. */
export class PinTargetFinder {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  /** An object that only a deleted revision had is known by this alone. */
  isLost(id: string): boolean {
    return this.#deps.lost.find(this.#deps.store.currentIdOf(id)) !== undefined;
  }

  /** Returns the id under which the current file has something, or under which it was lost. */
  idNow(id: string | null | undefined, targets: PinTargets): string | undefined {
    if (!id || this.nodeOf(id)) return id ?? undefined;
    const target = targets.get(id);
    return target?.isCurrent ? target.id : this.#deps.store.currentIdOf(id);
  }

  readonly nodeOf = (id: string): Node | undefined => this.#deps.room.document.get('structure', id);

  /** Finds each id in the current file, else under the id that it has since got, else in an earlier file. */
  async find(ids: string[], earlier = MAX_EARLIER_REVISIONS): Promise<PinTargets> {
    const { store, lost, files } = this.#deps;
    const found = new Map<string, PinTarget>();
    const search = async (revision: string, isCurrent: boolean, idNow: (id: string) => string): Promise<void> => {
      const wanted = ids.filter((id) => !found.has(id)).map((id) => [id, idNow(id)] as const);
      const seen = new Map<string, PinTarget>();
      for await (const { own: _own, inherited: _inherited, ...object } of files.objects(
        revision,
        wanted.map(([, id]) => id),
      ))
        seen.set(object.id, { ...object, isCurrent });
      for (const [id, now] of wanted) if (seen.has(now)) found.set(id, seen.get(now) as PinTarget);
    };
    const [current, ...older] = store.currentAndEarlier(1 + earlier);
    if (!current) return found;
    await search(current.id, true, (id) => id);
    await search(current.id, true, (id) => store.currentIdOf(id));
    if (!earlier) return found;
    const lastRevisions = new Set(
      ids.filter((id) => !found.has(id)).flatMap((id) => lost.find(store.currentIdOf(id))?.lastIn ?? []),
    );
    for (const number of [...lastRevisions].sort((a, b) => b - a)) {
      const { id: revision, stage } = store.findByNumber(number) as StoredRevision;
      if (stage !== 'deleted') await search(revision, false, (id) => store.currentIdOf(id));
    }
    for (const { id: revision } of older) await search(revision, false, (id) => id);
    return found;
  }
}
