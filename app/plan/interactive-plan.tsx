import type { NewPin, Plan, PlanPoint, Point } from '@storeyboard/sdk';
import { type ReactNode, useEffect, useEffectEvent, useMemo, useRef } from 'react';
import { useHighlighted, usePinnedIssues } from '../issues/use-model-issues.ts';
import { useSearchParam, useSelection } from '../navigation/search-params.ts';
import { useIssueDraft, useModelIndex, useOpenModel } from '../workspace/context.ts';
import { useDropPin } from '../workspace/use-drop-pin.ts';
import { useSelectionActions } from '../workspace/use-selection-actions.ts';
import { handleViewKey, ZoomButtons } from '../workspace/view-controls.tsx';
import { Legend } from './colours/legend.tsx';
import { useColouring } from './colours/use-colouring.ts';
import { PeerCursors, PeerSelections } from './cursors.tsx';
import { Drawing, Highlight } from './drawing.tsx';
import { anchorsOf, centreOf, PathBuilder, type PlanBounds, spaceAt } from './geometry.ts';
import { RoomLabels } from './labels.tsx';
import { PlanPins, pinPointOnPlan } from './pins.tsx';
import { ScaleBar } from './scale-bar.tsx';
import { useGestures } from './use-gestures.ts';
import { useViewport } from './use-viewport.ts';

/** A pin stands this many metres above the floor, where the plan is cut, but never above half its room's height. */
const PIN_HEIGHT = 1.2;

function pinAt(plan: Plan, point: PlanPoint, shape: string | undefined): Omit<NewPin, 'model'> {
  const space = spaceAt(plan, point);
  const floor = space?.bottom ?? plan.elevation;
  const z = floor + Math.min(PIN_HEIGHT, ((space?.top ?? Infinity) - floor) / 2);
  return {
    storey: space?.storey ?? plan.storey,
    space: space?.id,
    object: plan.spaces.some(({ id }) => id === shape) ? undefined : shape,
    position: [...point, z].map((metres) => Math.round(metres * 1000) / 1000) as Point,
  };
}

export function InteractivePlan({
  plan,
  bounds,
  isStale,
}: {
  plan: Plan;
  bounds: PlanBounds;
  isStale: boolean;
}): ReactNode {
  const { review } = useOpenModel();
  const index = useModelIndex();
  const issues = usePinnedIssues();
  const issue = useSearchParam('issue');
  const selection = useSelection();
  const highlighted = useHighlighted();
  const { pinning } = useIssueDraft();
  const { pick } = useSelectionActions();
  const element = useRef<HTMLDivElement>(null);
  const viewport = useViewport(element, bounds);
  const pathBuilder = useMemo(() => new PathBuilder(centreOf(bounds)), [bounds]);
  const anchors = useMemo(() => anchorsOf(plan), [plan]);
  const colouring = useColouring(plan);
  const { earlier } = colouring;
  const dropPin = useDropPin();

  const onTap = ([x, y]: PlanPoint, isAdding: boolean): void => {
    const { left, top } = (element.current as HTMLElement).getBoundingClientRect();
    const hit = document.elementsFromPoint(left + x, top + y).find((shape) => shape.hasAttribute('data-id'));
    const id = hit?.getAttribute('data-id') ?? undefined;
    if (pinning) dropPin(pinAt(plan, viewport.toWorld([x, y]), id));
    else pick(id, isAdding);
  };
  const gestures = useGestures(element, viewport, {
    onTap,
    onHover: (pixel) => review.presence.set({ cursor: pixel && viewport.toWorld(pixel) }),
  });
  const tapCentre = (isAdding: boolean): void => onTap([viewport.width / 2, viewport.height / 2], isAdding);
  useEffect(() => () => review.presence.set({ cursor: null }), [review]);

  const subject = issue ?? selection[0];
  const reveal = useEffectEvent((id: string, on: Plan) => {
    const point = pinPointOnPlan(issues.find((other) => other.id === id)?.pin, on, anchors) ?? anchors.get(id);
    if (point) viewport.reveal(point);
  });
  useEffect(() => {
    if (subject) reveal(subject, plan);
  }, [subject, plan]);

  const [x, y] = viewport.toScreen(pathBuilder.toWorld([0, 0]));
  return (
    <>
      <div
        ref={element}
        className="view-surface plan"
        role="application"
        aria-label={`Plan of ${index.labelOf(plan.storey)}`}
        aria-busy={isStale}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the view is moved with keys
        tabIndex={0}
        onKeyDown={(event) => handleViewKey(event, { ...viewport, tapCentre })}
        {...gestures}
      >
        <svg aria-hidden="true">
          <g transform={`translate(${x} ${y}) scale(${viewport.scale})`}>
            <Drawing plan={plan} pathBuilder={pathBuilder} fills={colouring.fills} />
            {earlier && (
              <Highlight plan={earlier.plan} pathBuilder={pathBuilder} ids={earlier.moved} className="moved" />
            )}
            {earlier && (
              <Highlight plan={earlier.plan} pathBuilder={pathBuilder} ids={earlier.removed} className="removed" />
            )}
            <PeerSelections plan={plan} pathBuilder={pathBuilder} />
            <Highlight plan={plan} pathBuilder={pathBuilder} fills={colouring.fills} ids={highlighted} />
          </g>
          <RoomLabels spaces={plan.spaces} viewport={viewport} />
        </svg>
        <PlanPins plan={plan} anchors={anchors} viewport={viewport} />
        <PeerCursors plan={plan} viewport={viewport} />
      </div>
      <Legend colouring={colouring} />
      <ScaleBar scale={viewport.scale} />
      <ZoomButtons {...viewport} />
    </>
  );
}
