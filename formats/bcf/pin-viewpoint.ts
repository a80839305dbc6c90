import { fingerprint } from '../../core/fingerprint.ts';
import { uuidFromHex } from '../../core/ids.ts';
import { withoutUndefined } from '../../core/json.ts';
import type { Point } from '../../core/schemas/common.ts';
import type { Bounds } from '../../core/schemas/plans.ts';
import type { Camera } from '../../core/schemas/viewpoints.ts';
import { cameraAimedAt, OVERVIEW_CAMERA } from './cameras.ts';
import type { TopicPin, TopicViewpoint } from './topic.ts';

/** A scene tells where a pin is in its model's current revision. */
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

/** The start of the id tells whose pin it shows, and the end changes with the pin, as viewpoints never change. */
const viewpointIdOf = (issue: string, { model, storey, space, object, position }: TopicPin): string =>
  uuidFromHex(hashHex(issue).slice(0, 24) + hashHex(model, storey, space, object, position));

export const isPinViewpoint = (issue: string, id: string): boolean =>
  id.slice(0, 28) === uuidFromHex(hashHex(issue)).slice(0, 28);

export const sceneCamera = ({ bounds }: PinScene): Camera => (bounds ? cameraAimedAt(bounds) : OVERVIEW_CAMERA);

/** Takes away the floors and the roof that lie between the camera and the pin. */
function clippingPlaneAbove(
  { object, position }: TopicPin,
  { min, max }: Bounds,
): { location: Point; direction: Point } {
  const z = object && !position ? max[2] + CUT_ABOVE_OBJECT_METRES : (min[2] + max[2]) / 2 + CUT_ABOVE_MIDDLE_METRES;
  return { location: [min[0], min[1], z], direction: [0, 0, 1] };
}

/** Makes a viewpoint of a pin. Its snapshot has the viewpoint's own id, and is not stored but drawn on request. */
export function pinViewpoint(issue: string, scene: PinScene): TopicViewpoint {
  const { pin } = scene;
  const id = viewpointIdOf(issue, pin);
  const selected = pin.object ?? pin.space;
  const showsSpace = selected !== undefined && selected === pin.space;
  return withoutUndefined({
    id,
    camera: sceneCamera(scene),
    snapshot: { id, type: 'image/png' as const, size: 0 },
    clippingPlanes: scene.bounds && [clippingPlaneAbove(pin, scene.bounds)],
    selection: selected ? [{ id: selected }] : undefined,
    // Viewers hide spaces unless they are told otherwise.
    visibility: { default: true, exceptions: [], spaces: showsSpace, spaceBoundaries: false, openings: false },
  });
}
