import type { NewPin } from '@storeyboard/sdk';
import { type ReactNode, useEffect, useEffectEvent, useState, useSyncExternalStore } from 'react';
import { Vector3 } from 'three';
import { DraftMarker, Marker, markedIssues } from '../issues/marker.tsx';
import { useModelIssues } from '../issues/use-model-issues.ts';
import { useSearchParam } from '../navigation/search-params.ts';
import { useIssueDraft } from '../workspace/context.ts';
import { boxOf } from './building.ts';
import type { World } from './world.ts';

const AT_REST_AFTER = 150;

/** Pins show through the model, faintly where it hides them, so that none seems to be on the facade that is not. */
export function Pins({ world, isolated }: { world: World; isolated: string | undefined }): ReactNode {
  const issues = useModelIssues();
  const current = useSearchParam('issue');
  const { draft } = useIssueDraft();
  const frame = useSyncExternalStore(world.frames.subscribe, world.frames.get);
  const [covered, setCovered] = useState(new Set<string>());
  const { building } = world;
  const pointOf = (pin: NewPin | null | undefined): Vector3 | undefined => {
    const body = building.byId.get(pin?.object ?? '') ?? building.byId.get(pin?.space ?? '');
    return pin?.position ? building.toScene(pin.position) : body && boxOf(body).getCenter(new Vector3());
  };
  const pixelOf = (pin: NewPin | null | undefined): [number, number] | undefined => {
    const point = pointOf(pin);
    return point && world.pixelOf(point);
  };
  const placed = markedIssues(issues, current, ({ pin }) =>
    !isolated || pin?.path.includes(isolated) ? pixelOf(pin) : undefined,
  );
  const drafted = pixelOf(draft?.pin);

  const findCovered = useEffectEvent(() => {
    const isCovered = world.coverTest();
    setCovered(new Set(placed.filter(([{ pin }]) => isCovered(pointOf(pin) as Vector3)).map(([{ id }]) => id)));
  });
  // biome-ignore lint/correctness/useExhaustiveDependencies: each frame puts it off again
  useEffect(() => {
    if (!placed.length) return;
    const timer = setTimeout(() => findCovered(), AT_REST_AFTER);
    return () => clearTimeout(timer);
  }, [frame, placed.length]);

  return (
    <>
      {placed.map(([issue, pixel]) => (
        <Marker key={issue.id} issue={issue} at={pixel} isCovered={covered.has(issue.id)} />
      ))}
      {drafted && <DraftMarker at={drafted} />}
    </>
  );
}
