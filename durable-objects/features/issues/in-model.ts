import { fileValueFingerprint, valueFingerprint } from '../../../core/edits/file-state.ts';
import { withoutUndefined } from '../../../core/json.ts';
import { quote } from '../../../core/problem.ts';
import type { ModelMaps } from '../../../core/protocol/documents.ts';
import type { Point } from '../../../core/schemas/common.ts';
import type { Expectation, NewPin, Place } from '../../../core/schemas/issues.ts';
import type { FileObject, Node } from '../../../core/schemas/objects.ts';
import { displayName, isSpace, isStorey, pathOf } from '../../../core/structure.ts';
import type { CheckedExpectation, PinOrigin, PinResolverApi, ResolvedPin, StoredPin } from '../../contracts/issues.ts';
import type { PositionInModel } from '../../contracts/plans.ts';
import type { RevisionAt } from '../../contracts/revision.ts';
import type { Room } from '../../sync/room.ts';
import type { LostObjectStore } from '../models/lost-object-store.ts';
import type { RevisionFiles } from '../models/revision-files.ts';
import type { RevisionService } from '../models/revision-service.ts';
import type { RevisionStore, StoredRevision } from '../models/revision-store.ts';

/** An object that went before lost objects were recorded is looked for this many revisions back. */
const MAX_EARLIER_REVISIONS = 10;

/** A pin points at these. `isCurrent` is false for one that was found only in an earlier revision. */
type PinTarget = Pick<
  FileObject,
  'id' | 'class' | 'name' | 'longName' | 'container' | 'storey' | 'referencedIn' | 'parent'
> & { isCurrent: boolean };

interface Dependencies {
  room: Room<ModelMaps>;
  store: RevisionStore;
  lost: LostObjectStore;
  files: RevisionFiles;
  revisions: RevisionService;
  revisionAt: RevisionAt;
}

export class PinResolver implements PinResolverApi {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  async resolve(pins: NewPin[]): Promise<ResolvedPin[]> {
    const targets = await this.#findTargets(pins.flatMap(idsIn));
    const locations = await this.#locate(pins);
    return pins.map((pin) => this.#resolvePin(pin, targets, locations?.get(pin)));
  }

  async place(stored: StoredPin[], isNewRevision: boolean): Promise<StoredPin[]> {
    const { store } = this.#deps;
    const origins = isNewRevision ? await this.#originsOf(stored) : stored.map(({ origin }) => origin);
    const lineage = store.lineage();
    const pasts = stored.map((pin, i) => {
      const first: PinOrigin = origins[i] ?? pin;
      return { first, last: first.moves?.findLast(({ revision }) => lineage.has(revision)) ?? first };
    });
    const targets = await this.#findTargets(pasts.flatMap(({ first, last }) => [first.pin, last.pin].flatMap(idsIn)));
    const pins = pasts.map(({ first, last }): NewPin => {
      const { model, object, storey } = first.pin;
      const target = object && storey && first.isOnObjectStorey ? targets.get(object) : undefined;
      if (target?.isCurrent && target.storey && target.storey !== this.#idNow(storey, targets))
        return { model, object };
      return isOrphaned(first.pin, targets) ? last.pin : first.pin;
    });
    const locations = await this.#locate(pins);
    return pasts.map(({ first, last }, i) => {
      const given = pins[i] as NewPin;
      const { space } = (stored[i] as StoredPin).pin;
      // Until the plans are drawn, a pin stays in the space in which its position was last found.
      const keepsSpace = !locations && given.position && !given.space && space && this.#nodeOf(space);
      const location = keepsSpace ? { space, storey: null } : locations?.get(given);
      const { pin, place } = this.#resolvePin(given, targets, location);
      const origin = origins[i];
      if (pin.orphaned) return { ...withFormerPlace({ pin, place }, last), origin };
      const hasMoved = (first.pin.object ?? first.pin.space) && pin.storey !== this.#idNow(last.pin.storey, targets);
      if (!origin || !hasMoved) return { pin, place, origin };
      const move = { pin, place, revision: store.current()?.number ?? 0 };
      return { pin, place, origin: { ...origin, moves: [...(origin.moves ?? []), move] } };
    });
  }

  async renamedIds(ids: string[]): Promise<Map<string, string>> {
    const candidates = ids.filter((id) => this.#deps.store.currentIdOf(id) !== id);
    const targets = await this.#findTargets(candidates, 0);
    const renames = candidates.map((id) => [id, targets.get(id)?.id ?? this.#deps.store.currentIdOf(id)] as const);
    return new Map(renames.filter(([was, now]) => was !== now));
  }

  async checkExpectations(expectations: Expectation[]): Promise<CheckedExpectation[]> {
    const targets = await this.#findTargets(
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

  /** An object that only a deleted revision had is known by this alone. */
  #isLost(id: string): boolean {
    return this.#deps.lost.find(this.#deps.store.currentIdOf(id)) !== undefined;
  }

  /** Returns the id under which the current file has something, or under which it was lost. */
  #idNow(id: string | null | undefined, targets: Map<string, PinTarget>): string | undefined {
    if (!id || this.#nodeOf(id)) return id ?? undefined;
    const target = targets.get(id);
    return target?.isCurrent ? target.id : this.#deps.store.currentIdOf(id);
  }

  readonly #nodeOf = (id: string): Node | undefined => this.#deps.room.document.get('structure', id);

  /** Finds each id in the current file, else under the id that it has since got, else in an earlier file. */
  async #findTargets(ids: string[], earlier = MAX_EARLIER_REVISIONS): Promise<Map<string, PinTarget>> {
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

  /** Completes one pin from the objects that it names, and from where the plans locate its position. */
  #resolvePin(given: NewPin, targets: Map<string, PinTarget>, position: PositionInModel | undefined): ResolvedPin {
    const nodeOf = this.#nodeOf;
    const [storey, space, object] = [given.storey, given.space, given.object].map((id) =>
      id ? targets.get(id) : undefined,
    );
    const idNow = (id: string | null | undefined): string | undefined => this.#idNow(id, targets);
    const orphaned = isOrphaned(given, targets);
    // A file that lacks what the pin is on may be of another building, so its rooms say nothing about the pin.
    const location = orphaned ? undefined : position;

    const objectId = idNow(given.object);
    const spaceId = idNow(given.space) ?? location?.space ?? (object && isSpace(object) ? objectId : undefined);
    const spacePath = pathOf(space && !space.isCurrent ? idNow(space.parent) : spaceId, nodeOf);
    const objectPath = object
      ? pathOf(nodeOf(object.id) ? object.id : idNow(object.container ?? object.parent), nodeOf)
      : [];
    const givenStorey = idNow(given.storey);
    // An element may pass several storeys, so its container does not overrule a storey that the pin can be on.
    const keepsStorey =
      givenStorey && (orphaned || (!spaceId && (given.position || object?.referencedIn.includes(givenStorey))));
    const derived =
      (spacePath.find(isStorey) ?? objectPath.find(isStorey))?.id ??
      (orphaned ? idNow((space ?? object)?.storey) : location?.storey) ??
      undefined;
    const storeyId = keepsStorey ? givenStorey : (derived ?? (spaceId ? undefined : givenStorey));

    const onStorey = storeyId && !objectPath.some(({ id }) => id === storeyId) ? [] : objectPath;
    const path = [
      spaceId,
      ...[...spacePath, ...onStorey].map(({ id }) => id),
      storeyId,
      ...pathOf(storeyId, nodeOf).map(({ id }) => id),
    ];
    const nameOf = (named: PinTarget | Node | undefined): string | null => (named ? displayName(named) : null);
    const pin = {
      model: given.model,
      storey: storeyId,
      space: spaceId,
      object: objectId,
      position: given.position ?? undefined,
    };
    return {
      pin: withoutUndefined({ ...pin, orphaned, path: [...new Set(path.filter((id) => id !== undefined))] }),
      place: {
        storey: nameOf(nodeOf(storeyId ?? '') ?? storey),
        space: nameOf(nodeOf(spaceId ?? '') ?? space),
        object: nameOf(object),
      },
      invalidReason: invalidReasonOf(given, { storey, space, object }, (id) => this.#isLost(id)),
    };
  }
}

const idsIn = ({ storey, space, object }: NewPin): string[] =>
  [storey, space, object].filter((id) => typeof id === 'string');

/** Tells whether the current file lacks a pin's space or object, or else the storey that is all that it names. */
function isOrphaned({ storey, space, object }: NewPin, targets: Map<string, PinTarget>): boolean {
  return (space || object ? [space, object] : [storey]).some((id) => id && !targets.get(id)?.isCurrent);
}

/** An orphaned pin keeps the names that no file gives any more, and the path that filters use. */
function withFormerPlace({ pin, place }: StoredPin, former: StoredPin): StoredPin {
  const nameOf = (part: keyof Place): string | null => place[part] ?? former.place[part];
  return {
    pin: { ...pin, path: [...new Set([...former.pin.path, ...pin.path])] },
    place: { storey: nameOf('storey'), space: nameOf('space'), object: nameOf('object') },
  };
}

function invalidReasonOf(
  given: NewPin,
  targets: Record<'storey' | 'space' | 'object', PinTarget | undefined>,
  isLost: (id: string) => boolean,
): string | undefined {
  for (const field of ['storey', 'space', 'object'] as const)
    if (given[field] && !targets[field] && !isLost(given[field]))
      return `pin.${field}: the model has no ${field} ${quote(given[field])}.`;
  const { storey, space } = targets;
  if (storey && !isStorey(storey)) return `pin.storey is an ${storey.class}, not a storey. Give it as pin.object.`;
  if (space && !/Space$|^IfcExternalSpatialElement$/.test(space.class))
    return `pin.space is an ${space.class}, not a space. Give it as pin.object.`;
  return undefined;
}
