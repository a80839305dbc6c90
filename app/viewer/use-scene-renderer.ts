import { type RefObject, useEffect, useEffectEvent, useLayoutEffect, useState } from 'react';
import { useHighlighted } from '../issues/use-model-issues.ts';
import { updateSearchParams } from '../navigation/search-params.ts';
import { useModelIndex, useViewpoint } from '../workspace/context.ts';
import { appearancesOf } from './appearances.ts';
import type { CameraPose } from './camera-controller.ts';
import type { Meshes } from './meshing/messages.ts';
import { boundsOf, SceneRenderer } from './scene-renderer.ts';
import { captureViewpoint, clippingPlanesOf, poseOf } from './viewpoints.ts';

/** Holds where the camera was left, so that it is there again after a look at the plan. */
const savedPoses = new WeakMap<Meshes, { pose: CameraPose; isolated: string | undefined }>();
const restoredViewpoints = new WeakSet<object>();

function createRenderer(container: HTMLElement, meshes: Meshes): SceneRenderer {
  try {
    return new SceneRenderer(container, meshes);
  } catch (cause) {
    throw new Error('This browser has no WebGL 2, or has switched it off. The plans work without it.', { cause });
  }
}

/** Puts the meshes on a canvas, and keeps it in step with the selection, the storey and the viewpoint. */
export function useSceneRenderer(
  container: RefObject<HTMLElement | null>,
  meshes: Meshes,
  isolated: string | undefined,
): SceneRenderer | undefined {
  const index = useModelIndex();
  const selection = useHighlighted();
  const { viewpoint, setCapture } = useViewpoint();
  const [renderer, setRenderer] = useState<SceneRenderer>();

  useLayoutEffect(() => {
    const created = createRenderer(container.current as HTMLElement, meshes);
    setRenderer(created);
    return () => created.dispose();
  }, [container, meshes]);

  useEffect(() => {
    if (!renderer) return;
    const { modelScene } = renderer;
    modelScene.setAppearances(appearancesOf(modelScene, { index, selection, isolated, viewpoint }));
    modelScene.clippingPlanes.splice(0, Infinity, ...clippingPlanesOf(viewpoint, modelScene));
    renderer.redraw();
    setCapture(() => captureViewpoint(renderer, selection));
    return () => setCapture(undefined);
  }, [renderer, index, selection, isolated, viewpoint, setCapture]);

  useEffect(() => {
    if (!renderer) return;
    const saved = savedPoses.get(meshes);
    if (saved) renderer.cameraController.pose = saved.pose;
    if (isolated && !saved?.isolated) renderer.cameraController.lookDown();
    if (!saved || saved.isolated !== isolated)
      renderer.cameraController.frame(boundsOf(renderer.modelScene.visibleBodies));
    return () => void savedPoses.set(meshes, { pose: renderer.cameraController.pose, isolated });
  }, [renderer, meshes, isolated]);

  const isKnown = useEffectEvent((id: string) => index.get(id) !== undefined || renderer?.modelScene.byId.has(id));
  useEffect(() => {
    if (!renderer || !viewpoint || restoredViewpoints.has(viewpoint)) return;
    restoredViewpoints.add(viewpoint);
    if (viewpoint.camera) renderer.cameraController.pose = poseOf(viewpoint.camera, renderer.modelScene);
    updateSearchParams(
      {},
      { replace: true, selection: viewpoint.selection?.flatMap(({ id }) => (id && isKnown(id) ? id : [])) ?? [] },
    );
  }, [renderer, viewpoint]);

  return renderer;
}
