import { fileValueFingerprint, valueFingerprint } from '../../../core/edits/file-state.ts';
import { withoutUndefined } from '../../../core/json.ts';
import { quote } from '../../../core/problem.ts';
import type { ModelMaps } from '../../../core/protocol/documents.ts';
import type { Point } from '../../../core/schemas/common.ts';
import type { Expectation, NewPin } from '../../../core/schemas/issues.ts';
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
    const origins = isNewRevision ? await this.#originsOf(stored) : stored.map(({ origin }) => origin);
    const starts = stored.map((pin, i): PinOrigin => origins[i] ?? pin);
    const targets = await this.#findTargets(starts.flatMap(({ pin }) => idsIn(pin)));
    const pins = starts.map(
      (start): NewPin =>
        hasChangedStorey(start, targets) ? { model: start.pin.model, object: start.pin.object } : start.pin,
    );
    const locations = await this.#locate(pins);
    return pins.map((given, i) => {
      const start = starts[i] as PinOrigin;
      const { space } = (stored[i] as StoredPin).pin;
      // Until the plans are drawn, a pin stays in the space in which its position was last found.
      const keepsSpace = !locations && given.position && !given.space && space && this.#nodeOf(space);
      const { pin, place } = this.#resolvePin(
        given,
        targets,
        keepsSpace ? { space, storey: null } : locations?.get(given),
      );
      return {
        ...(pin.orphaned ? withFormerPlace({ pin, place }, start, given === start.pin) : { pin, place }),
        origin: origins[i],
      };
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

  /** A pin without an origin is still as it was in the previous revision, so that becomes its origin. */
  async #originsOf(stored: StoredPin[]): Promise<PinOrigin[]> {
    const { store, files } = this.#deps;
    const ids = stored.flatMap(({ pin, origin }) => (origin ? [] : (pin.object ?? [])));
    const places = new Set<string>();
    // A pin that comes back from the trash may be on the current revision already.
    for (const revision of store.currentAndEarlier(2))
      for await (const { id, storey } of files.objects(revision.id, ids)) places.add(`${id} ${storey}`);
    return stored.map(
      ({ pin, place, origin }) => origin ?? { pin, place, isOnObjectStorey: places.has(`${pin.object} ${pin.storey}`) },
    );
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
  #resolvePin(given: NewPin, targets: Map<string, PinTarget>, location: PositionInModel | undefined): ResolvedPin {
    const nodeOf = this.#nodeOf;
    const [storey, space, object] = [given.storey, given.space, given.object].map((id) =>
      id ? targets.get(id) : undefined,
    );
    const isGone = (id: string | null | undefined, target: PinTarget | undefined): boolean =>
      Boolean(id) && !target?.isCurrent;
    const orphaned =
      isGone(given.space, space) ||
      isGone(given.object, object) ||
      (!given.space && !given.object && isGone(given.storey, storey));

    const spaceId = space?.id ?? given.space ?? location?.space ?? (object && isSpace(object) ? object.id : undefined);
    const spacePath = pathOf(space && !space.isCurrent ? space.parent : spaceId, nodeOf);
    const objectPath = object
      ? pathOf(nodeOf(object.id) ? object.id : (object.container ?? object.parent), nodeOf)
      : [];
    const givenStorey = storey?.id ?? given.storey ?? undefined;
    // An element may pass several storeys, so its container does not overrule a storey that the pin can be on.
    const keepsStorey =
      givenStorey && (orphaned || (!spaceId && (given.position || object?.referencedIn.includes(givenStorey))));
    const derived = (spacePath.find(isStorey) ?? objectPath.find(isStorey))?.id ?? location?.storey ?? undefined;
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
      object: object?.id ?? given.object ?? undefined,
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

/** Tells whether a pin was on its object's storey, and the object is now on another. */
function hasChangedStorey(
  { pin: { object = '', storey = '' }, isOnObjectStorey }: PinOrigin,
  targets: Map<string, PinTarget>,
): boolean {
  const storeyNow = targets.get(object)?.storey;
  return Boolean(isOnObjectStorey && storeyNow) && storeyNow !== storey && storeyNow !== targets.get(storey)?.id;
}

/** An orphaned pin keeps the names that no file gives any more and, unless it has moved, the path that filters use. */
function withFormerPlace({ pin, place }: StoredPin, former: StoredPin, isInFormerPlace: boolean): StoredPin {
  const object = place.object ?? former.place.object;
  if (!isInFormerPlace) return { pin, place: { ...place, object } };
  return {
    pin: { ...pin, path: [...new Set([...former.pin.path, ...pin.path])] },
    place: { storey: place.storey ?? former.place.storey, space: place.space ?? former.place.space, object },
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
