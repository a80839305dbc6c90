import type { PlanPoint } from '@storeyboard/sdk';
import { type DOMAttributes, type PointerEvent, type RefObject, useEffect, useEffectEvent, useRef } from 'react';
import type { Viewport } from './use-viewport.ts';

interface GestureHandlers {
  /** A tap is a press that did not move. */
  onTap(pixel: PlanPoint, isAdding: boolean): void;
  onHover(pixel: PlanPoint | null): void;
}

/** The pointer may move this far during a click. */
const CLICK_TOLERANCE_PX = 5;

const distance = (a: PlanPoint, b: PlanPoint): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** Returns the handlers by which dragging pans, and the wheel or a pinch zooms. */
export function useGestures(
  element: RefObject<HTMLElement | null>,
  viewport: Viewport,
  { onTap, onHover }: GestureHandlers,
): DOMAttributes<HTMLElement> {
  const pointers = useRef(new Map<number, PlanPoint>()).current;
  const isTap = useRef(false);
  const pixelOf = ({ clientX, clientY }: PointerEvent | WheelEvent): PlanPoint => {
    const { left, top } = (element.current as HTMLElement).getBoundingClientRect();
    return [clientX - left, clientY - top];
  };

  const onWheel = useEffectEvent((event: WheelEvent) => {
    event.preventDefault();
    // A pinch on a trackpad comes as a wheel with Ctrl, in far smaller steps.
    const speed = event.deltaMode ? 0.05 : event.ctrlKey ? 0.01 : 0.002;
    viewport.zoom(Math.exp(-Math.max(-0.5, Math.min(0.5, event.deltaY * speed))), pixelOf(event));
  });
  // React's own wheel listener is passive, and could not keep the browser from zooming the page.
  useEffect(() => {
    const stop = new AbortController();
    element.current?.addEventListener('wheel', (event) => onWheel(event), { passive: false, signal: stop.signal });
    return () => stop.abort();
  }, [element]);

  return {
    onPointerDown(event) {
      if (event.button > 1 || (event.target as Element).closest('button')) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      pointers.set(event.pointerId, pixelOf(event));
      isTap.current = pointers.size === 1 && event.button === 0;
    },
    onPointerMove(event) {
      const [from, to] = [pointers.get(event.pointerId), pixelOf(event)];
      if (!from) return onHover(to);
      if (isTap.current && distance(from, to) < CLICK_TOLERANCE_PX) return;
      isTap.current = false;
      const other = [...pointers.values()].find((pixel) => pixel !== from);
      pointers.set(event.pointerId, to);
      viewport.pan((to[0] - from[0]) / pointers.size, (to[1] - from[1]) / pointers.size);
      if (other)
        viewport.zoom(distance(to, other) / (distance(from, other) || 1), [
          (to[0] + other[0]) / 2,
          (to[1] + other[1]) / 2,
        ]);
    },
    onPointerUp(event) {
      if (pointers.delete(event.pointerId) && isTap.current)
        onTap(pixelOf(event), event.shiftKey || event.ctrlKey || event.metaKey);
    },
    onPointerCancel: (event) => pointers.delete(event.pointerId),
    onPointerLeave: () => onHover(null),
  };
}
