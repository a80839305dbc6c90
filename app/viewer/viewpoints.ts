import type { Camera, NewViewpoint, Viewpoint } from '@storeyboard/sdk';
import { Plane, Vector3 } from 'three';
import type { Building } from './building.ts';
import type { Pose } from './eye.ts';
import { boundsOf, type World } from './world.ts';

const components = (ids: string[]): { id: string }[] => [...new Set(ids)].map((id) => ({ id }));

function visibilityOf({ bodies, shown }: Building): NewViewpoint['visibility'] {
  const visible = new Set(shown);
  const { true: seen = [], false: hidden = [] } = Object.groupBy(
    bodies.filter(({ isSpace }) => !isSpace),
    (body) => String(visible.has(body)),
  );
  const isMostlySeen = hidden.length <= seen.length;
  return { default: isMostlySeen, exceptions: components((isMostlySeen ? hidden : seen).map(({ id }) => id)) };
}

export function capture(world: World, selection: string[]): NewViewpoint {
  const { building, eye } = world;
  const { position, fieldOfView, scale } = eye.pose;
  const turned = (x: number, y: number, z: number): Camera['up'] =>
    new Vector3(x, y, z).applyQuaternion(eye.camera.quaternion).toArray();
  return {
    camera: {
      kind: scale ? 'orthogonal' : 'perspective',
      position: building.toWorld(position),
      direction: turned(0, 0, -1),
      up: turned(0, 1, 0),
      aspectRatio: eye.aspect,
      fieldOfView,
      scale,
    },
    selection: components(selection),
    visibility: visibilityOf(building),
    clippingPlanes: building.clippingPlanes.map((plane) => ({
      location: building.toWorld(plane.coplanarPoint(new Vector3())),
      direction: plane.normal.clone().negate().toArray(),
    })),
    snapshot: world.snapshot(),
  };
}

/** A viewpoint names nothing to turn about, so that becomes the point in its line of sight nearest the model's middle. */
export function poseOf(camera: Camera, building: Building): Pose {
  const position = building.toScene(camera.position);
  const direction = new Vector3(...camera.direction).normalize();
  // Looking straight down, only `up` tells which way round the picture is.
  if (Math.abs(direction.z) > 0.99999)
    direction.addScaledVector(new Vector3(...camera.up).normalize(), -0.001 * direction.z);
  const reach = Math.max(2, boundsOf(building.bodies).getCenter(new Vector3()).sub(position).dot(direction));
  const lens =
    camera.kind === 'orthogonal' ? { scale: camera.scale || 10 } : { fieldOfView: camera.fieldOfView || undefined };
  return { position, target: position.clone().addScaledVector(direction, reach), ...lens };
}

/** In BCF a plane's direction points at what is cut away. */
export const planesOf = (viewpoint: Viewpoint | undefined, building: Building): Plane[] =>
  viewpoint?.clippingPlanes?.map(({ location, direction }) =>
    new Plane().setFromNormalAndCoplanarPoint(
      new Vector3(...direction).normalize().negate(),
      building.toScene(location),
    ),
  ) ?? [];
