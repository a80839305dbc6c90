import type { LiveIssue, NewPin, Plan, PlanPoint } from '@storeyboard/sdk';
import type { ReactNode } from 'react';
import { DraftMarker, Marker, markedIssues } from '../issues/marker.tsx';
import { useModelIssues } from '../issues/use-model-issues.ts';
import { useSearchParam } from '../navigation/search-params.ts';
import { useIssueDraft } from '../workspace/context.ts';
import type { Viewport } from './use-viewport.ts';

type Anchors = Map<string, PlanPoint>;

const SPACING = 25;
const IN_A_ROW = 6;
/** Lifts a pin that belongs to a whole room off the room's stamp. */
const ABOVE_STAMP = 22;

/** Where a pin stands on this plan, if it is on it. A plan also shows the storeys nested in its own. */
export function pointOf(
  pin: (NewPin & { path?: string[] }) | null | undefined,
  plan: Plan,
  anchors: Anchors,
): PlanPoint | undefined {
  const isHere = pin?.storey === plan.storey || pin?.path?.includes(plan.storey) || anchors.has(pin?.space ?? '');
  if (!pin || !isHere) return undefined;
  if (pin.position) return [pin.position[0], pin.position[1]];
  return anchors.get(pin.object ?? '') ?? anchors.get(pin.space ?? '');
}

export function Pins({ plan, anchors, viewport }: { plan: Plan; anchors: Anchors; viewport: Viewport }): ReactNode {
  const issues = useModelIssues();
  const current = useSearchParam('issue');
  const { draft } = useIssueDraft();
  const { toScreen, width, height } = viewport;
  const pixelOf = (pin: NewPin | null | undefined): PlanPoint | undefined => {
    const point = pointOf(pin, plan, anchors);
    if (!pin || !point) return undefined;
    const [x, y] = toScreen(point);
    const lift = !pin.position && point === anchors.get(pin.space ?? '') ? ABOVE_STAMP : 0;
    return x < -SPACING || y < 0 || x > width + SPACING || y > height + 2 * SPACING ? undefined : [x, y - lift];
  };
  const placed = markedIssues(issues, current, ({ pin }) => pixelOf(pin));
  const drafted = pixelOf(draft?.pin);
  const spread = (together: [LiveIssue, PlanPoint][]): ReactNode[] =>
    together.map(([issue, [x, y]], i) => {
      const column = (i % IN_A_ROW) - (Math.min(together.length, IN_A_ROW) - 1) / 2;
      return (
        <Marker key={issue.id} issue={issue} at={[x + column * SPACING, y - Math.floor(i / IN_A_ROW) * SPACING]} />
      );
    });
  return (
    <>
      {[...Map.groupBy(placed, ([, pixel]) => pixel.join()).values()].flatMap(spread)}
      {drafted && <DraftMarker at={drafted} />}
    </>
  );
}
