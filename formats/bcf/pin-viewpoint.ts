import { fingerprint } from '../../core/fingerprint.ts';
import { uuidFromHex } from '../../core/ids.ts';
import { withoutUndefined } from '../../core/json.ts';
import type { Point } from '../../core/schemas/common.ts';
import type { IssueObject } from '../../core/schemas/issues.ts';
import type { Bounds } from '../../core/schemas/plans.ts';
import type { Camera } from '../../core/schemas/viewpoints.ts';
import { cameraAimedAt, OVERVIEW_CAMERA } from './cameras.ts';
import { nonEmpty, type TopicPin, type TopicViewpoint } from './topic.ts';

export interface PinnedTopic {
  id: string;
  pin: TopicPin | null;
  objects: IssueObject[];
}

/** A scene tells where a pin is in its model's current revision. Without a pin, an issue's first object stands in. */
export interface PinScene {
  pin: TopicPin;
  revision?: string;
  /** The camera shows this box. It is absent if the pin has no position and nothing that it names has a shape. */
  bounds?: Bounds;
}

/** The clipping plane lies this far above a pinned object's top. */
const CUT_ABOVE_OBJECT_METRES = 0.01;
/** The clipping plane lies this far above a pinned position, or the middle of a space or storey. */
const CUT_ABOVE_MIDDLE_METRES = 0.5;

const hashHex = (...parts: unknown[]): string =>
  fingerprint(['the viewpoint that is made of a pin', ...parts]).slice(1);

/**
 * A viewpoint that is made of an issue selects its pin, its objects, or both with the pinned object first. Its id tells
 * which, so that they can be told apart without the companion file.
 */
const KINDS = ['pin', 'objects', 'pin-among-objects', 'pin-beside-objects'] as const;
type PinViewpointKind = (typeof KINDS)[number];

const ID_PREFIX_LENGTH = 28;

const idPrefix = (issue: string, kind: PinViewpointKind): string =>
  uuidFromHex(kind === 'pin' ? hashHex(issue) : hashHex(issue, kind)).slice(0, ID_PREFIX_LENGTH);

/** Returns undefined for a viewpoint that was not made of this issue's pin or objects. */
export const pinViewpointKind = (issue: string, id: string): PinViewpointKind | undefined =>
  KINDS.find((kind) => id.startsWith(idPrefix(issue, kind)));

export const isPinViewpoint = (issue: string, id: string): boolean => pinViewpointKind(issue, id) !== undefined;

/** Returns the component that stands for a pin in a selection. */
export const selectedByPin = ({ object, space }: TopicPin): string | undefined => object ?? space;

function selectionOf({ pin, objects }: PinnedTopic): { kind: PinViewpointKind; ids: string[] } {
  const ids = objects.map(({ object }) => object);
  if (!ids.length) return { kind: 'pin', ids: [(pin && selectedByPin(pin)) ?? []].flat() };
  if (!pin?.object) return { kind: 'objects', ids };
  return { kind: ids.includes(pin.object) ? 'pin-among-objects' : 'pin-beside-objects', ids: [pin.object, ...ids] };
}

export const sceneCamera = ({ bounds }: PinScene): Camera => (bounds ? cameraAimedAt(bounds) : OVERVIEW_CAMERA);

/** Takes away the floors and the roof that lie between the camera and the pin. */
function clippingPlaneAbove(
  { object, position }: TopicPin,
  { min, max }: Bounds,
): { location: Point; direction: Point } {
  const z = object && !position ? max[2] + CUT_ABOVE_OBJECT_METRES : (min[2] + max[2]) / 2 + CUT_ABOVE_MIDDLE_METRES;
  return { location: [min[0], min[1], z], direction: [0, 0, 1] };
}

/**
 * Makes a viewpoint of an issue's pin and objects. Its snapshot has the viewpoint's own id, and is not stored but drawn
 * on request.
 */
export function pinViewpoint(topic: PinnedTopic, scene: PinScene): TopicViewpoint {
  const { model, storey, space, object, position } = scene.pin;
  const { kind, ids } = selectionOf(topic);
  // The end of the id changes with what is shown, as viewpoints never change.
  const shown = hashHex(model, storey, space, object, position, ...(kind === 'pin' ? [] : [ids]));
  const id = idPrefix(topic.id, kind) + shown.slice(0, 8);
  const showsSpace = space !== undefined && ids.includes(space);
  return withoutUndefined({
    id,
    camera: sceneCamera(scene),
    snapshot: { id, type: 'image/png' as const, size: 0 },
    // A section above the pin would take away the objects on higher storeys.
    clippingPlanes: kind === 'pin' && scene.bounds ? [clippingPlaneAbove(scene.pin, scene.bounds)] : undefined,
    selection: nonEmpty([...new Set(ids)].map((selected) => ({ id: selected }))),
    // Viewers hide spaces unless they are told otherwise.
    visibility: { default: true, exceptions: [], spaces: showsSpace, spaceBoundaries: false, openings: false },
  });
}
