import type { PlanPoint } from '@storeyboard/sdk';
import { type RefObject, useLayoutEffect, useState } from 'react';
import type { ViewControls } from '../workspace/view-controls.tsx';
import { centreOf, type PlanBounds } from './geometry.ts';

interface PlanTransform {
  /** The centre is in world metres, so that it stays valid from one storey to the next. */
  centre: PlanPoint;
  /** The scale is in pixels per metre. */
  scale: number;
}

export interface Viewport extends Omit<ViewControls, 'tapCentre'>, PlanTransform {
  width: number;
  height: number;
  toScreen(point: PlanPoint): PlanPoint;
  toWorld(pixel: PlanPoint): PlanPoint;
  zoom(factor: number, at?: PlanPoint): void;
  /** Pans to a point if it is out of sight. */
  reveal(point: PlanPoint): void;
}

/** The margin, in pixels, leaves room for the legend above the plan and the scale bar below it. */
const MARGIN = { x: 32, y: 60 };
const [MIN_SCALE, MAX_SCALE, MAX_FIT_SCALE] = [0.02, 2000, 120];

function useSize(element: RefObject<HTMLElement | null>): PlanPoint {
  const [size, setSize] = useState<PlanPoint>([0, 0]);
  useLayoutEffect(() => {
    const target = element.current as HTMLElement;
    const measure = (): void => setSize([target.clientWidth, target.clientHeight]);
    const observer = new ResizeObserver(measure);
    observer.observe(target);
    measure();
    return () => observer.disconnect();
  }, [element]);
  return size;
}

function fitToBox(box: PlanBounds, width: number, height: number): PlanTransform {
  const { min, max } = box;
  const scale = Math.min(
    (width - 2 * MARGIN.x) / (max[0] - min[0]),
    (height - 2 * MARGIN.y) / (max[1] - min[1]),
    MAX_FIT_SCALE,
  );
  return { centre: centreOf(box), scale: Math.max(scale || 0, MIN_SCALE) };
}

const boxContains = ({ min, max }: PlanBounds, [x, y]: PlanPoint): boolean =>
  x >= min[0] && x <= max[0] && y >= min[1] && y <= max[1];

/** Fits the plan until the user moves it. Their view then carries over to other storeys that lie under it. */
export function useViewport(element: RefObject<HTMLElement | null>, box: PlanBounds): Viewport {
  const [width, height] = useSize(element);
  const [userView, setUserView] = useState<PlanTransform & { box: PlanBounds }>();
  const effectiveView = (view: typeof userView): PlanTransform =>
    view && (view.box === box || boxContains(box, view.centre)) ? view : fitToBox(box, width, height);
  const change = (next: (view: PlanTransform) => PlanTransform): void =>
    setUserView((last) => ({ ...next(effectiveView(last)), box }));
  const { centre, scale } = effectiveView(userView);
  const toScreen = ([x, y]: PlanPoint): PlanPoint => [
    width / 2 + (x - centre[0]) * scale,
    height / 2 - (y - centre[1]) * scale,
  ];
  return {
    width,
    height,
    centre,
    scale,
    toScreen,
    toWorld: ([x, y]) => [centre[0] + (x - width / 2) / scale, centre[1] - (y - height / 2) / scale],
    pan: (x, y) => change(({ centre, scale }) => ({ scale, centre: [centre[0] - x / scale, centre[1] + y / scale] })),
    zoom: (factor, [x, y] = [width / 2, height / 2]) =>
      change(({ centre, scale }) => {
        const next = Math.max(MIN_SCALE, Math.min(MAX_SCALE, scale * factor));
        const shift = 1 / scale - 1 / next;
        return { scale: next, centre: [centre[0] + (x - width / 2) * shift, centre[1] - (y - height / 2) * shift] };
      }),
    fit: () => setUserView(undefined),
    reveal(point) {
      const isVisible = boxContains({ min: [24, 40], max: [width - 24, height - 24] }, toScreen(point));
      if (width && !isVisible) change(({ scale }) => ({ scale, centre: point }));
    },
  };
}
