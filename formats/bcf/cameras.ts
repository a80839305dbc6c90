import type { BcfVersion } from '../../core/schemas/bcf.ts';
import type { Point } from '../../core/schemas/common.ts';
import type { Bounds } from '../../core/schemas/plans.ts';
import type { Camera } from '../../core/schemas/viewpoints.ts';

const DEFAULT_FIELD_OF_VIEW = 60;
const DEFAULT_SCALE = 10;
/** The camera looks north-west and down, from where a plan's reader would stand. */
const DIRECTION: Point = [-0.5, 0.5, -Math.SQRT1_2];
const UP: Point = [-0.5, 0.5, Math.SQRT1_2];
const MIN_RADIUS = 1.5;

const radians = (degrees: number): number => (degrees * Math.PI) / 180;

/** Returns a camera that sees the whole box. */
export function cameraAimedAt({ min, max }: Bounds): Camera {
  const radius = Math.max(Math.hypot(max[0] - min[0], max[1] - min[1], max[2] - min[2]) / 2, MIN_RADIUS);
  const distance = radius / Math.sin(radians(DEFAULT_FIELD_OF_VIEW / 2));
  const coordinate = (axis: 0 | 1 | 2): number => (min[axis] + max[axis]) / 2 - DIRECTION[axis] * distance;
  const position: Point = [coordinate(0), coordinate(1), coordinate(2)];
  return {
    kind: 'perspective',
    position,
    direction: DIRECTION,
    up: UP,
    fieldOfView: DEFAULT_FIELD_OF_VIEW,
    aspectRatio: 1,
  };
}

/** A viewpoint gets this camera when it must have one and nothing tells where to aim it. */
export const OVERVIEW_CAMERA = cameraAimedAt({ min: [-25, -25, 0], max: [25, 25, 10] });

/** Returns the field of view in degrees, as the version measures it: vertically in 3.0, horizontally in 2.1. */
export function fieldOfViewIn(version: BcfVersion, { fieldOfView, aspectRatio = 1 }: Camera): number {
  const vertical = fieldOfView && fieldOfView > 0 && fieldOfView < 180 ? fieldOfView : DEFAULT_FIELD_OF_VIEW;
  if (version === '3.0' || aspectRatio === 1) return vertical;
  return (Math.atan(Math.tan(radians(vertical / 2)) * aspectRatio) * 360) / Math.PI;
}

export const scaleOf = (camera: Camera): number => camera.scale ?? DEFAULT_SCALE;
