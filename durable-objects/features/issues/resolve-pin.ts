import { withoutUndefined } from '../../../core/json.ts';
import { quote } from '../../../core/problem.ts';
import type { NewPin } from '../../../core/schemas/issues.ts';
import type { Node } from '../../../core/schemas/objects.ts';
import { displayName, isSpace, isStorey, pathOf } from '../../../core/structure.ts';
import type { ResolvedPin } from '../../contracts/issues.ts';
import type { PositionInModel } from '../../contracts/plans.ts';
import type { PinTarget, PinTargetFinder, PinTargets } from './pin-target-finder.ts';

/** Completes one pin from the objects that it names, and from where the plans locate its position. */
export function resolvePin(
  finder: PinTargetFinder,
  given: NewPin,
  targets: PinTargets,
  position: PositionInModel | undefined,
): ResolvedPin {
  const { nodeOf } = finder;
  const [storey, space, object] = [given.storey, given.space, given.object].map((id) =>
    id ? targets.get(id) : undefined,
  );
  const idNow = (id: string | null | undefined): string | undefined => finder.idNow(id, targets);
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
    invalidReason: invalidReasonOf(given, { storey, space, object }, (id) => finder.isLost(id)),
  };
}

/** Tells whether the current file lacks a pin's space or object, or else the storey that is all that it names. */
export function isOrphaned({ storey, space, object }: NewPin, targets: PinTargets): boolean {
  return (space || object ? [space, object] : [storey]).some((id) => id && !targets.get(id)?.isCurrent);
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
