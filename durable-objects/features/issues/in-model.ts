import { fileValueFingerprint, valueFingerprint } from '../../../core/edits/file-state.ts';
import type { ModelMaps } from '../../../core/protocol/documents.ts';
import type { Point } from '../../../core/schemas/common.ts';
import type { Expectation, NewPin, Place } from '../../../core/schemas/issues.ts';
import type { CheckedExpectation, PinOrigin, PinResolverApi, ResolvedPin, StoredPin } from '../../contracts/issues.ts';
import type { PositionInModel } from '../../contracts/plans.ts';
import type { RevisionAt } from '../../contracts/revision.ts';
import type { Room } from '../../sync/room.ts';
import type { LostObjectStore } from '../models/lost-object-store.ts';
import type { RevisionFiles } from '../models/revision-files.ts';
import type { RevisionService } from '../models/revision-service.ts';
import type { RevisionStore } from '../models/revision-store.ts';
import { MAX_EARLIER_REVISIONS, PinTargetFinder } from './pin-target-finder.ts';
import { isOrphaned, resolvePin } from './resolve-pin.ts';

interface Dependencies {
  room: Room<ModelMaps>;
  store: RevisionStore;
  lost: LostObjectStore;
  files: RevisionFiles;
  revisions: RevisionService;
  revisionAt: RevisionAt;
}

/** Answers the project's questions about where its issues are in this model. */
export class PinResolver implements PinResolverApi {
  readonly #deps: Dependencies;
  readonly #finder: PinTargetFinder;

  constructor(deps: Dependencies) {
    this.#deps = deps;
    this.#finder = new PinTargetFinder(deps);
  }

  async resolve(pins: NewPin[]): Promise<ResolvedPin[]> {
    const targets = await this.#finder.find(pins.flatMap(idsIn));
    const locations = await this.#locate(pins);
    return pins.map((pin) => resolvePin(this.#finder, pin, targets, locations?.get(pin)));
  }

  async place(stored: StoredPin[], isNewRevision: boolean): Promise<StoredPin[]> {
    const { store } = this.#deps;
    const origins = isNewRevision ? await this.#originsOf(stored) : stored.map(({ origin }) => origin);
    const lineage = store.lineage();
    const pasts = stored.map((pin, i) => {
      const first: PinOrigin = origins[i] ?? pin;
      return { first, last: first.moves?.findLast(({ revision }) => lineage.has(revision)) ?? first };
    });
    const targets = await this.#finder.find(pasts.flatMap(({ first, last }) => [first.pin, last.pin].flatMap(idsIn)));
    const pins = pasts.map(({ first, last }): NewPin => {
      const { model, object, storey } = first.pin;
      const target = object && storey && first.isOnObjectStorey ? targets.get(object) : undefined;
      if (target?.isCurrent && target.storey && target.storey !== this.#finder.idNow(storey, targets))
        return { model, object };
      return isOrphaned(first.pin, targets) ? last.pin : first.pin;
    });
    const locations = await this.#locate(pins);
    return pasts.map(({ first, last }, i) => {
      const given = pins[i] as NewPin;
      const { space } = (stored[i] as StoredPin).pin;
      // Until the plans are drawn, a pin stays in the space in which its position was last found.
      const keepsSpace = !locations && given.position && !given.space && space && this.#finder.nodeOf(space);
      const location = keepsSpace ? { space, storey: null } : locations?.get(given);
      const { pin, place } = resolvePin(this.#finder, given, targets, location);
      const origin = origins[i];
      if (pin.orphaned) return { ...withFormerPlace({ pin, place }, last), origin };
      const hasMoved =
        (first.pin.object ?? first.pin.space) && pin.storey !== this.#finder.idNow(last.pin.storey, targets);
      if (!origin || !hasMoved) return { pin, place, origin };
      const move = { pin, place, revision: store.current()?.number ?? 0 };
      return { pin, place, origin: { ...origin, moves: [...(origin.moves ?? []), move] } };
    });
  }

  async renamedIds(ids: string[]): Promise<Map<string, string>> {
    const candidates = ids.filter((id) => this.#deps.store.currentIdOf(id) !== id);
    const targets = await this.#finder.find(candidates, 0);
    const renames = candidates.map((id) => [id, targets.get(id)?.id ?? this.#deps.store.currentIdOf(id)] as const);
    return new Map(renames.filter(([was, now]) => was !== now));
  }

  async checkExpectations(expectations: Expectation[]): Promise<CheckedExpectation[]> {
    const targets = await this.#finder.find(
      expectations.map(({ object }) => object),
      0,
    );
    const withCurrentIds = expectations.map((expected) => ({
      ...expected,
      object: targets.get(expected.object)?.id ?? expected.object,
    }));
    const properties = await this.#deps.files.properties(this.#deps.revisions.resolve().id, withCurrentIds);
    return withCurrentIds.map((expected) => {
      const inFile = properties.get(expected);
      if (!inFile) return { object: null, met: false };
      const found = fileValueFingerprint(inFile);
      return {
        object: expected.object,
        met:
          found === valueFingerprint(expected.value) ||
          (expected.value === null && found === valueFingerprint(undefined)),
      };
    });
  }

  /** A pin without an origin is still as it was when it was made, so that becomes its origin. */
  async #originsOf(stored: StoredPin[]): Promise<PinOrigin[]> {
    const { store, files } = this.#deps;
    const ids = stored.flatMap(({ pin, origin }) => (origin ? [] : (pin.object ?? [])));
    // It was made on the current revision or the one before, unless it has missed some in the trash.
    const revisions = store.currentAndEarlier(
      1 + (stored.some(({ wasTrashed }) => wasTrashed) ? MAX_EARLIER_REVISIONS : 1),
    );
    const places = new Set<string>();
    const lackedBefore = new Set(revisions.length > 1 ? ids : []);
    for (const [i, revision] of revisions.entries())
      for await (const { id, storey } of files.objects(revision.id, ids)) {
        places.add(`${id} ${storey}`);
        if (i === 1) lackedBefore.delete(id);
      }
    return stored.map(({ pin, place, origin }) => {
      const { object = '', storey, orphaned } = pin;
      const isOnObjectStorey = places.has(`${object} ${storey}`) || (orphaned && lackedBefore.has(object));
      return origin ?? { pin, place, isOnObjectStorey };
    });
  }

  /** Locates the pins that have a position and no space. Returns undefined until the plans are drawn. */
  async #locate(pins: NewPin[]): Promise<Map<NewPin, PositionInModel | undefined> | undefined> {
    const current = this.#deps.store.current();
    const unlocated = pins.filter(({ position, space }) => position && !space);
    const locations =
      current && unlocated.length
        ? await this.#deps.revisionAt(current.id).plans.locate(unlocated.map(({ position }) => position as Point))
        : null;
    return locations ? new Map(unlocated.map((pin, i) => [pin, locations[i]])) : undefined;
  }
}

const idsIn = ({ storey, space, object }: NewPin): string[] =>
  [storey, space, object].filter((id) => typeof id === 'string');

/** An orphaned pin keeps the names that no file gives any more, and the path that filters use. */
function withFormerPlace({ pin, place }: StoredPin, former: StoredPin): StoredPin {
  const nameOf = (part: keyof Place): string | null => place[part] ?? former.place[part];
  return {
    pin: { ...pin, path: [...new Set([...former.pin.path, ...pin.path])] },
    place: { storey: nameOf('storey'), space: nameOf('space'), object: nameOf('object') },
  };
}
