import type { PlanSpace } from '@storeyboard/sdk';
import type { ReactNode } from 'react';
import type { Viewport } from './use-viewport.ts';

type LabelLine = [kind: 'name' | 'detail', text: string];

const LINE_HEIGHT = 13;
const LETTER_WIDTH = { name: 6.1, detail: 5.6 };
const PADDING = 4;

const widthOf = (lines: LabelLine[]): number =>
  Math.max(...lines.map(([kind, text]) => text.length * LETTER_WIDTH[kind]));

/** Splits a name into two lines at the space nearest its middle. */
function splitInTwo(text: string): LabelLine[] {
  const spaces = [...text.matchAll(/ /g)].map(({ index }) => index);
  const [at] = spaces.sort((a, b) => Math.abs(a - text.length / 2) - Math.abs(b - text.length / 2));
  return (at ? [text.slice(0, at), text.slice(at + 1)] : [text]).map((part) => ['name', part]);
}

/** Returns the possible labels of a room, from the fullest to the shortest. */
function labelVariantsOf({ name, longName, area }: PlanSpace): LabelLine[][] {
  const title = longName?.trim() || name?.trim() || 'Room';
  const number: LabelLine[] = name?.trim() && name.trim() !== title ? [['detail', name]] : [];
  const size: LabelLine = ['detail', `${area.toFixed(1)} m²`];
  const titles: LabelLine[][] = [[['name', title]], splitInTwo(title)];
  return [
    ...titles.map((lines) => [...number, ...lines, size]),
    ...titles.map((lines) => [...number, ...lines]),
    ...titles,
    number,
  ];
}

/** Labels the rooms. Text keeps its size at any zoom, so each room shows as much as fits in it. */
export function RoomLabels({ spaces, viewport }: { spaces: PlanSpace[]; viewport: Viewport }): ReactNode {
  const { scale, width, height, toScreen } = viewport;
  const taken: [x: number, y: number, width: number, height: number][] = [];
  // The smallest rooms go first, so that where a flat overlaps its rooms, the rooms keep their labels.
  return spaces.toReversed().map((space) => {
    const [x, y] = toScreen(space.label.point);
    const [freeWidth, freeHeight] = [space.label.width * scale - PADDING, space.label.height * scale - PADDING];
    if (freeHeight < LINE_HEIGHT || x < -100 || y < -40 || x > width + 100 || y > height + 40) return null;
    const lines = labelVariantsOf(space).find((variant) => {
      const [w, h] = [widthOf(variant), variant.length * LINE_HEIGHT];
      const isClear = taken.every(
        (other) => 2 * Math.abs(other[0] - x) > other[2] + w || 2 * Math.abs(other[1] - y) > other[3] + h,
      );
      return variant.length && w <= freeWidth && h <= freeHeight && isClear;
    });
    if (!lines) return null;
    taken.push([x, y, widthOf(lines), lines.length * LINE_HEIGHT]);
    return (
      <g key={space.id} className="room-label" transform={`translate(${x} ${y})`}>
        {lines.map(([kind, text], i) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: a line has no identity but its index
          <text key={i} className={kind} y={(i - (lines.length - 1) / 2) * LINE_HEIGHT}>
            {text}
          </text>
        ))}
      </g>
    );
  });
}
