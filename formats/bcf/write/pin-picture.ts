import type { Bounds, Plan, PlanPoint, Polygon } from '../../../core/schemas/plans.ts';
import type { TopicPin } from '../topic.ts';
import { encodePng } from './png.ts';

/** A pin's picture shows these layers of a plan. */
export type PinPictureLayers = Record<'spaces' | 'stairs' | 'elements', Pick<Plan['elements'][0], 'id' | 'polygons'>[]>;

const [WIDTH, HEIGHT] = [480, 360];
const PALETTE = {
  paper: 0xffffff,
  spaces: 0xeef1f4,
  stairs: 0xcfd5db,
  elements: 0x3b4450,
  room: 0xffe2bd,
  pin: 0xe4572e,
};
const COLOR_NAMES = Object.keys(PALETTE);
/** A picture spans at least this many metres from top to bottom; less would show a door without its room. */
const MIN_HEIGHT_METRES = 9;
const MARGIN = 1.3;
const MARKER_RADIUS = 8;

const disc = ([x, y]: PlanPoint, radius: number): Polygon => [
  Array.from({ length: 24 }, (_, step) => [
    x + radius * Math.cos((step * Math.PI) / 12),
    y + radius * Math.sin((step * Math.PI) / 12),
  ]),
];

/** Fills rings, given in pixels, by the even-odd rule. What is less than a pixel wide still leaves a mark. */
function fill(pixels: Uint8Array, rings: Polygon, color: keyof typeof PALETTE): void {
  const crossings = new Map<number, number[]>();
  for (const ring of rings)
    for (const [at, [x0, y0]] of ring.entries()) {
      const [x1, y1] = ring[(at + 1) % ring.length] as PlanPoint;
      const end = Math.min(Math.round(Math.max(y0, y1)), HEIGHT);
      for (let row = Math.max(Math.round(Math.min(y0, y1)), 0); row < end; row++) {
        if (!crossings.has(row)) crossings.set(row, []);
        crossings.get(row)?.push(x0 + ((row + 0.5 - y0) * (x1 - x0)) / (y1 - y0));
      }
    }
  for (const [row, xs] of crossings) {
    xs.sort((a, b) => a - b);
    for (let at = 0; at + 1 < xs.length; at += 2) {
      const left = Math.round(xs[at] as number);
      const right = Math.min(Math.max(Math.round(xs[at + 1] as number), left + 1), WIDTH);
      if (right > 0 && left < WIDTH)
        pixels.fill(COLOR_NAMES.indexOf(color), row * WIDTH + Math.max(left, 0), row * WIDTH + right);
    }
  }
}

/** Draws a PNG of the storey's plan around a pin, with north up. Without a plan, it shows the marker alone. */
export function drawPinPicture(pin: TopicPin, around?: Bounds, drawing?: PinPictureLayers): Uint8Array {
  const pixels = new Uint8Array(WIDTH * HEIGHT);
  const hasPlan = Boolean(around && drawing);
  if (around && drawing) {
    const { min, max } = around;
    const scale =
      HEIGHT / Math.max(MIN_HEIGHT_METRES, (max[1] - min[1]) * MARGIN, ((max[0] - min[0]) * MARGIN * HEIGHT) / WIDTH);
    const [east, north] = [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2];
    const toPixels = ([x, y]: PlanPoint): PlanPoint => [
      WIDTH / 2 + (x - east) * scale,
      HEIGHT / 2 - (y - north) * scale,
    ];
    for (const layer of ['spaces', 'stairs', 'elements'] as const)
      for (const { id, polygons } of drawing[layer]) {
        const highlight = layer === 'spaces' ? 'room' : 'pin';
        for (const polygon of polygons)
          fill(
            pixels,
            polygon.map((ring) => ring.map(toPixels)),
            id === pin.object || id === pin.space ? highlight : layer,
          );
      }
  }
  if (pin.position || pin.object || !hasPlan) {
    fill(pixels, disc([WIDTH / 2, HEIGHT / 2], MARKER_RADIUS + 3), 'paper');
    fill(pixels, disc([WIDTH / 2, HEIGHT / 2], MARKER_RADIUS), 'pin');
  }
  return encodePng(pixels, WIDTH, Object.values(PALETTE));
}
