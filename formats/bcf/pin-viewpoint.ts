import { fingerprint } from '../../core/fingerprint.ts';
import { uuidFromHex } from '../../core/ids.ts';
import { withoutUndefined } from '../../core/json.ts';
import type { Point } from '../../core/schemas/common.ts';
import type { Bounds } from '../../core/schemas/plans.ts';
import type { Camera } from '../../core/schemas/viewpoints.ts';
import { cameraAimedAt, OVERVIEW_CAMERA } from './cameras.ts';
import type { TopicPin, TopicViewpoint } from './topic.ts';

/** Where a pin is in its model's current revision. */
export interface PinScene {
  pin: TopicPin;
  revision?: string;
  around?: Bounds;
}

/** Metres from an object's top, and from the middle of anything else, up to the section. */
const [CLEARANCE, HEADROOM] = [0.01, 0.5];

const hexOf = (...parts: unknown[]): string => fingerprint(['the viewpoint that is made of a pin', ...parts]).slice(1);

/** The start of the id tells whose pin it shows, and the end changes with the pin, as viewpoints never change. */
const viewpointIdOf = (issue: string, { model, storey, space, object, position }: TopicPin): string =>
  uuidFromHex(hexOf(issue).slice(0, 24) + hexOf(model, storey, space, object, position));

export const isPinViewpoint = (issue: string, id: string): boolean =>
  id.slice(0, 28) === uuidFromHex(hexOf(issue)).slice(0, 28);

export const cameraOn = ({ around }: PinScene): Camera => (around ? cameraAimedAt(around) : OVERVIEW_CAMERA);

/** Takes away the floors and the roof that lie between the camera and the pin. */
function sectionOver({ object, position }: TopicPin, { min, max }: Bounds): { location: Point; direction: Point } {
  const z = object && !position ? max[2] + CLEARANCE : (min[2] + max[2]) / 2 + HEADROOM;
  return { location: [min[0], min[1], z], direction: [0, 0, 1] };
}

/** Its snapshot has the viewpoint's own id, and is not stored but drawn when it is asked for. */
export function pinViewpoint(issue: string, scene: PinScene): TopicViewpoint {
  const { pin } = scene;
  const id = viewpointIdOf(issue, pin);
  const selected = pin.object ?? pin.space;
  const showsSpace = selected !== undefined && selected === pin.space;
  return withoutUndefined({
    id,
    camera: cameraOn(scene),
    snapshot: { id, type: 'image/png' as const, size: 0 },
    clippingPlanes: scene.around && [sectionOver(pin, scene.around)],
    selection: selected ? [{ id: selected }] : undefined,
    // Viewers hide spaces unless they are told otherwise.
    visibility: { default: true, exceptions: [], spaces: showsSpace, spaceBoundaries: false, openings: false },
  });
}
