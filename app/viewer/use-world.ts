import { type RefObject, useEffect, useEffectEvent, useLayoutEffect, useState } from 'react';
import { updateSearchParams, useSelection } from '../navigation/search-params.ts';
import { useModelIndex, useViewpoint } from '../workspace/context.ts';
import type { Pose } from './eye.ts';
import { looksOf } from './looks.ts';
import type { Meshes } from './meshing/messages.ts';
import { capture, planesOf, poseOf } from './viewpoints.ts';
import { boundsOf, World } from './world.ts';

/** Where the camera was left, for coming back from the plan. */
const poses = new WeakMap<Meshes, { pose: Pose; isolated: string | undefined }>();
const restored = new WeakSet<object>();

function start(container: HTMLElement, meshes: Meshes): World {
  try {
    return new World(container, meshes);
  } catch (cause) {
    throw new Error('This browser has no WebGL 2, or has switched it off. The plans work without it.', { cause });
  }
}

/** Puts the meshes on a canvas, and keeps it in step with the selection, the storey and the viewpoint. */
export function useWorld(
  container: RefObject<HTMLElement | null>,
  meshes: Meshes,
  isolated: string | undefined,
): World | undefined {
  const index = useModelIndex();
  const selection = useSelection();
  const { viewpoint, setCapture } = useViewpoint();
  const [world, setWorld] = useState<World>();

  useLayoutEffect(() => {
    const started = start(container.current as HTMLElement, meshes);
    setWorld(started);
    return () => started.dispose();
  }, [container, meshes]);

  useEffect(() => {
    if (!world) return;
    const { building } = world;
    building.paint(looksOf(building, { index, selection, isolated, viewpoint }));
    building.clippingPlanes.splice(0, Infinity, ...planesOf(viewpoint, building));
    world.redraw();
    setCapture(() => capture(world, selection));
    return () => setCapture(undefined);
  }, [world, index, selection, isolated, viewpoint, setCapture]);

  useEffect(() => {
    if (!world) return;
    const left = poses.get(meshes);
    if (left) world.eye.pose = left.pose;
    if (isolated && !left?.isolated) world.eye.lookDown();
    if (!left || left.isolated !== isolated) world.eye.frame(boundsOf(world.building.shown));
    return () => void poses.set(meshes, { pose: world.eye.pose, isolated });
  }, [world, meshes, isolated]);

  const isKnown = useEffectEvent((id: string) => index.get(id) !== undefined || world?.building.byId.has(id));
  useEffect(() => {
    if (!world || !viewpoint || restored.has(viewpoint)) return;
    restored.add(viewpoint);
    if (viewpoint.camera) world.eye.pose = poseOf(viewpoint.camera, world.building);
    updateSearchParams(
      {},
      { replace: true, selection: viewpoint.selection?.flatMap(({ id }) => (id && isKnown(id) ? id : [])) ?? [] },
    );
  }, [world, viewpoint]);

  return world;
}
