import type { LiveIssue, NewPin, Plan, PlanPoint } from '@storeyboard/sdk';
import type { ReactNode } from 'react';
import { DraftMarker, IssueMarker, placeMarkers } from '../issues/marker.tsx';
import { usePinnedIssues } from '../issues/use-model-issues.ts';
import { useSearchParam } from '../navigation/search-params.ts';
import { useIssueDraft } from '../workspace/context.ts';
import type { Viewport } from './use-viewport.ts';

type Anchors = Map<string, PlanPoint>;

const SPACING_PX = 25;
const PINS_PER_ROW = 6;
/** A pin that belongs to a whole room is drawn this far above the room's label. */
const LABEL_CLEARANCE_PX = 22;

/** Returns a pin's point on this plan, or undefined if it is elsewhere. A plan also shows its nested storeys. */
export function pinPointOnPlan(
  pin: (NewPin & { path?: string[] }) | null | undefined,
  plan: Plan,
  anchors: Anchors,
): PlanPoint | undefined {
  const isHere = pin?.storey === plan.storey || pin?.path?.includes(plan.storey) || anchors.has(pin?.space ?? '');
  if (!pin || !isHere) return undefined;
  if (pin.position) return [pin.position[0], pin.position[1]];
  return anchors.get(pin.object ?? '') ?? anchors.get(pin.space ?? '');
}

export function PlanPins({ plan, anchors, viewport }: { plan: Plan; anchors: Anchors; viewport: Viewport }): ReactNode {
  const issues = usePinnedIssues();
  const current = useSearchParam('issue');
  const { draft } = useIssueDraft();
  const { toScreen, width, height } = viewport;
  const pixelOf = (pin: NewPin | null | undefined): PlanPoint | undefined => {
    const point = pinPointOnPlan(pin, plan, anchors);
    if (!pin || !point) return undefined;
    const [x, y] = toScreen(point);
    const lift = !pin.position && point === anchors.get(pin.space ?? '') ? LABEL_CLEARANCE_PX : 0;
    return x < -SPACING_PX || y < 0 || x > width + SPACING_PX || y > height + 2 * SPACING_PX
      ? undefined
      : [x, y - lift];
  };
  const placed = placeMarkers(issues, current, ({ pin }) => pixelOf(pin));
  const draftPixel = pixelOf(draft?.pin);
  const spread = (together: [LiveIssue, PlanPoint][]): ReactNode[] =>
    together.map(([issue, [x, y]], i) => {
      const column = (i % PINS_PER_ROW) - (Math.min(together.length, PINS_PER_ROW) - 1) / 2;
      return (
        <IssueMarker
          key={issue.id}
          issue={issue}
          at={[x + column * SPACING_PX, y - Math.floor(i / PINS_PER_ROW) * SPACING_PX]}
        />
      );
    });
  return (
    <>
      {[...Map.groupBy(placed, ([, pixel]) => pixel.join()).values()].flatMap(spread)}
      {draftPixel && <DraftMarker at={draftPixel} />}
    </>
  );
}
