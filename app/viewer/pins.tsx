import type { NewPin } from '@storeyboard/sdk';
import { type ReactNode, useEffect, useEffectEvent, useState, useSyncExternalStore } from 'react';
import { Vector3 } from 'three';
import { DraftMarker, IssueMarker, placeMarkers } from '../issues/marker.tsx';
import { usePinnedIssues } from '../issues/use-model-issues.ts';
import { useSearchParam } from '../navigation/search-params.ts';
import { useIssueDraft } from '../workspace/context.ts';
import { boxOf } from './model-scene.ts';
import type { SceneRenderer } from './scene-renderer.ts';

const OCCLUSION_DELAY_MS = 150;

/** Pins show through the model, faintly where it hides them, so that none seems to be on the facade that is not. */
export function ViewerPins({
  renderer,
  isolated,
}: {
  renderer: SceneRenderer;
  isolated: string | undefined;
}): ReactNode {
  const issues = usePinnedIssues();
  const current = useSearchParam('issue');
  const { draft } = useIssueDraft();
  const frame = useSyncExternalStore(renderer.frameCount.subscribe, renderer.frameCount.get);
  const [occluded, setOccluded] = useState(new Set<string>());
  const { modelScene } = renderer;
  const pointOf = (pin: NewPin | null | undefined): Vector3 | undefined => {
    const body = modelScene.byId.get(pin?.object ?? '') ?? modelScene.byId.get(pin?.space ?? '');
    return pin?.position ? modelScene.toScene(pin.position) : body && boxOf(body).getCenter(new Vector3());
  };
  const pixelOf = (pin: NewPin | null | undefined): [number, number] | undefined => {
    const point = pointOf(pin);
    return point && renderer.pixelOf(point);
  };
  const placed = placeMarkers(issues, current, ({ pin }) =>
    !isolated || pin?.path.includes(isolated) ? pixelOf(pin) : undefined,
  );
  const draftPixel = pixelOf(draft?.pin);

  const findOccluded = useEffectEvent(() => {
    const isOccluded = renderer.createOcclusionTest();
    setOccluded(new Set(placed.filter(([{ pin }]) => isOccluded(pointOf(pin) as Vector3)).map(([{ id }]) => id)));
  });
  // biome-ignore lint/correctness/useExhaustiveDependencies: each frame restarts the timer
  useEffect(() => {
    if (!placed.length) return;
    const timer = setTimeout(() => findOccluded(), OCCLUSION_DELAY_MS);
    return () => clearTimeout(timer);
  }, [frame, placed.length]);

  return (
    <>
      {placed.map(([issue, pixel]) => (
        <IssueMarker key={issue.id} issue={issue} at={pixel} isOccluded={occluded.has(issue.id)} />
      ))}
      {draftPixel && <DraftMarker at={draftPixel} />}
    </>
  );
}
