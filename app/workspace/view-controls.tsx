import { Minus, Plus, Scan } from 'lucide-react';
import type { KeyboardEvent, ReactNode } from 'react';
import { Button } from '../ui/button.tsx';

export interface ViewControls {
  zoom(factor: number): void;
  /** Moves the view as a drag by this many pixels would. */
  pan(x: number, y: number): void;
  fit(): void;
  /** Acts as a click on the centre of the view. */
  tapCentre(isAdding: boolean): void;
}

const ZOOM_STEP = 1.5;
const PAN_STEP_PX = 40;

/** Handles the keys that the plan and the 3D view share. */
export function handleViewKey(event: KeyboardEvent, { zoom, pan, fit, tapCentre }: ViewControls): void {
  const step = event.shiftKey ? PAN_STEP_PX / 5 : PAN_STEP_PX;
  const actions: Record<string, (() => void) | false> = {
    Enter: event.target === event.currentTarget && (() => tapCentre(event.shiftKey)),
    '+': () => zoom(ZOOM_STEP),
    '=': () => zoom(ZOOM_STEP),
    '-': () => zoom(1 / ZOOM_STEP),
    f: fit,
    ArrowLeft: () => pan(step, 0),
    ArrowRight: () => pan(-step, 0),
    ArrowUp: () => pan(0, step),
    ArrowDown: () => pan(0, -step),
  };
  const action = actions[event.key];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
}

export function ZoomButtons({ zoom, fit }: Pick<ViewControls, 'zoom' | 'fit'>): ReactNode {
  return (
    <div className="zoom-buttons card">
      <Button icon={Plus} label="Zoom in" onClick={() => zoom(ZOOM_STEP)} />
      <Button icon={Minus} label="Zoom out" onClick={() => zoom(1 / ZOOM_STEP)} />
      <Button icon={Scan} label="Fit to view" onClick={fit} />
    </div>
  );
}
