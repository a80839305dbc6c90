import { fileValueFingerprint, valueFingerprint } from '../../../core/edits/file-state.ts';
import { withoutUndefined } from '../../../core/json.ts';
import { quote } from '../../../core/problem.ts';
import type { ModelMaps } from '../../../core/protocol/documents.ts';
import type { Point } from '../../../core/schemas/common.ts';
import type { Expectation, NewPin, Pin } from '../../../core/schemas/issues.ts';
import type { FileObject, Node } from '../../../core/schemas/objects.ts';
import { displayName, isSpace, isStorey, pathOf } from '../../../core/structure.ts';
import type { CheckedExpectation, PinResolverApi, ResolvedPin } from '../../contracts/issues.ts';
import type { PositionInModel } from '../../contracts/plans.ts';
import type { RevisionAt } from '../../contracts/revision.ts';
import type { Room } from '../../sync/room.ts';
import type { RevisionFiles } from '../models/revision-files.ts';
import type { RevisionService } from '../models/revision-service.ts';
import type { RevisionStore } from '../models/revision-store.ts';

/** A pin that was made offline may point at something that is gone, which is looked for this many revisions back. */
const MAX_EARLIER_REVISIONS = 10;

/** A pin points at these. `isCurrent` is false for one that was found only in an earlier revision. */
type PinTarget = Pick<
  FileObject,
  'id' | 'class' | 'name' | 'longName' | 'container' | 'storey' | 'referencedIn' | 'parent'
> & { isCurrent: boolean };

interface Dependencies {
  room: Room<ModelMaps>;
  store: RevisionStore;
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
    const current = this.#deps.store.current();
    const targets = await this.#findTargets(
      pins.flatMap(({ storey, space, object }) => [storey, space, object].filter((id) => typeof id === 'string')),
    );
    const unlocated = pins.filter(({ position, space }) => position && !space);
    const locations =
      current && unlocated.length
        ? await this.#deps.revisionAt(current.id).plans.locate(unlocated.map(({ position }) => position as Point))
        : null;
    const located = new Map(unlocated.map((pin, i) => [pin, locations?.[i]]));
    return pins.map((pin) => this.#resolvePin(pin, targets, located.get(pin)));
  }

  async followRevision(pins: Pin[]): Promise<ResolvedPin[]> {
    const { store, files } = this.#deps;
    const previous = store.currentAndEarlier(2)[1];
    const ids = pins.flatMap(({ object }) => object ?? []);
    const now = await this.#findTargets(ids, 0);
    const storeyBefore = new Map<string, string | null>();
    if (previous) for await (const { id, storey } of files.objects(previous.id, ids)) storeyBefore.set(id, storey);
    const hasMoved = ({ object = '', storey }: Pin): boolean => {
      const storeyNow = now.get(object)?.storey;
      return (
        Boolean(storey && storeyNow) &&
        storeyBefore.get(object) === storey &&
        storeyNow !== storey &&
        storeyNow !== store.currentIdOf(storey ?? '')
      );
    };
    return this.resolve(pins.map((pin) => (hasMoved(pin) ? { model: pin.model, object: pin.object } : pin)));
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

  /** Finds each id in the current file, else under the id that it has since got, else in an earlier file. */
  async #findTargets(ids: string[], earlier = MAX_EARLIER_REVISIONS): Promise<Map<string, PinTarget>> {
    const { store, files } = this.#deps;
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
    for (const { id: revision } of older) await search(revision, false, (id) => id);
    return found;
  }

  /** Completes one pin from the objects that it names, and from where the plans locate its position. */
  #resolvePin(given: NewPin, targets: Map<string, PinTarget>, location: PositionInModel | undefined): ResolvedPin {
    const nodeOf = (id: string): Node | undefined => this.#deps.room.document.get('structure', id);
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
      invalidReason: invalidReasonOf(given, { storey, space, object }),
    };
  }
}

function invalidReasonOf(
  given: NewPin,
  targets: Record<'storey' | 'space' | 'object', PinTarget | undefined>,
): string | undefined {
  for (const field of ['storey', 'space', 'object'] as const)
    if (given[field] && !targets[field]) return `pin.${field}: the model has no ${field} ${quote(given[field])}.`;
  const { storey, space } = targets;
  if (storey && !isStorey(storey)) return `pin.storey is an ${storey.class}, not a storey. Give it as pin.object.`;
  if (space && !/Space$|^IfcExternalSpatialElement$/.test(space.class))
    return `pin.space is an ${space.class}, not a space. Give it as pin.object.`;
  return undefined;
}
