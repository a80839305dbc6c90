import type { Camera, NewViewpoint, Viewpoint } from '@storeyboard/sdk';
import { Plane, Vector3 } from 'three';
import type { CameraPose } from './camera-controller.ts';
import type { ModelScene } from './model-scene.ts';
import { boundsOf, type SceneRenderer } from './scene-renderer.ts';

const toComponents = (ids: string[]): { id: string }[] => [...new Set(ids)].map((id) => ({ id }));

function visibilityOf({ bodies, visibleBodies }: ModelScene): NewViewpoint['visibility'] {
  const visibleSet = new Set(visibleBodies);
  const { true: visible = [], false: hidden = [] } = Object.groupBy(
    bodies.filter(({ isSpace }) => !isSpace),
    (body) => String(visibleSet.has(body)),
  );
  const isMostlyVisible = hidden.length <= visible.length;
  return {
    default: isMostlyVisible,
    exceptions: toComponents((isMostlyVisible ? hidden : visible).map(({ id }) => id)),
  };
}

export function captureViewpoint(renderer: SceneRenderer, selection: string[]): NewViewpoint {
  const { modelScene, cameraController } = renderer;
  const { position, fieldOfView, scale } = cameraController.pose;
  const cameraAxis = (x: number, y: number, z: number): Camera['up'] =>
    new Vector3(x, y, z).applyQuaternion(cameraController.camera.quaternion).toArray();
  return {
    camera: {
      kind: scale ? 'orthogonal' : 'perspective',
      position: modelScene.toWorld(position),
      direction: cameraAxis(0, 0, -1),
      up: cameraAxis(0, 1, 0),
      aspectRatio: cameraController.aspect,
      fieldOfView,
      scale,
    },
    selection: toComponents(selection),
    visibility: visibilityOf(modelScene),
    clippingPlanes: modelScene.clippingPlanes.map((plane) => ({
      location: modelScene.toWorld(plane.coplanarPoint(new Vector3())),
      direction: plane.normal.clone().negate().toArray(),
    })),
    snapshot: renderer.snapshot(),
  };
}

/**
 * Returns the pose of a BCF camera.
 * That has no target, so the point in its line of sight nearest the model's centre is used.
 */
export function poseOf(camera: Camera, modelScene: ModelScene): CameraPose {
  const position = modelScene.toScene(camera.position);
  const direction = new Vector3(...camera.direction).normalize();
  // When the camera looks straight down, only `up` tells which way round the picture is.
  if (Math.abs(direction.z) > 0.99999)
    direction.addScaledVector(new Vector3(...camera.up).normalize(), -0.001 * direction.z);
  const distance = Math.max(2, boundsOf(modelScene.bodies).getCenter(new Vector3()).sub(position).dot(direction));
  const lens =
    camera.kind === 'orthogonal' ? { scale: camera.scale || 10 } : { fieldOfView: camera.fieldOfView || undefined };
  return { position, target: position.clone().addScaledVector(direction, distance), ...lens };
}

/** In BCF a plane's direction points at what is cut away. */
export const clippingPlanesOf = (viewpoint: Viewpoint | undefined, modelScene: ModelScene): Plane[] =>
  viewpoint?.clippingPlanes?.map(({ location, direction }) =>
    new Plane().setFromNormalAndCoplanarPoint(
      new Vector3(...direction).normalize().negate(),
      modelScene.toScene(location),
    ),
  ) ?? [];
