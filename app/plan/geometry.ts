import type { Plan, PlanPoint, PlanSpace, Polygon } from '@storeyboard/sdk';

export type PlanBounds = NonNullable<Plan['bounds']>;

export const centreOf = ({ min, max }: PlanBounds): PlanPoint => [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2];

function boundsOfPolygons(polygons: Polygon[]): PlanBounds {
  const box: PlanBounds = { min: [Infinity, Infinity], max: [-Infinity, -Infinity] };
  for (const [x, y] of polygons.flatMap(([outer = []]) => outer)) {
    box.min = [Math.min(box.min[0], x), Math.min(box.min[1], y)];
    box.max = [Math.max(box.max[0], x), Math.max(box.max[1], y)];
  }
  return box;
}

/** Writes SVG paths relative to an origin, with y down. Browsers draw in 32 bits, too few for a site's coordinates. */
export class PathBuilder {
  readonly #origin: PlanPoint;

  constructor(origin: PlanPoint) {
    this.#origin = origin;
  }

  toSvg([x, y]: PlanPoint): PlanPoint {
    return [x - this.#origin[0], this.#origin[1] - y];
  }

  toWorld([x, y]: PlanPoint): PlanPoint {
    return [x + this.#origin[0], this.#origin[1] - y];
  }

  line(points: PlanPoint[]): string {
    const placed = points.map((point) => this.toSvg(point).map((metres) => metres.toFixed(3)));
    return points.length ? `M${placed.join(' ')}` : '';
  }

  area(polygons: Polygon[]): string {
    return polygons.flatMap((rings) => rings.map((ring) => `${this.line(ring)}Z`)).join('');
  }
}

function ringContains(ring: PlanPoint[], [x, y]: PlanPoint): boolean {
  let isInside = false;
  ring.forEach(([ax, ay], i) => {
    const [bx, by] = ring.at(i - 1) as PlanPoint;
    if (ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay)) isInside = !isInside;
  });
  return isInside;
}

/** Returns the smallest room that contains a point. */
export const spaceAt = ({ spaces }: Plan, point: PlanPoint): PlanSpace | undefined =>
  spaces.findLast(({ polygons }) =>
    polygons.some((rings) => rings.filter((ring) => ringContains(ring, point)).length % 2),
  );

/** Returns, for each room and element, the point at which a pin without a position is drawn. */
export function anchorsOf({ spaces, elements, stairs }: Plan): Map<string, PlanPoint> {
  const drawn = [...elements, ...stairs].filter(({ polygons }) => polygons.length);
  return new Map([
    ...drawn.map(({ id, polygons }) => [id, centreOf(boundsOfPolygons(polygons))] as const),
    ...spaces.map(({ id, label }) => [id, label.point] as const),
  ]);
}
