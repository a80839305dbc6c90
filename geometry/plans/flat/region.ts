import {
  Clipper,
  Clipper64,
  ClipType,
  EndType,
  FillRule,
  JoinType,
  type Path64,
  type Paths64,
  type Point64,
  type PolyPath64,
  PolyTree64,
} from 'clipper2-ts';
import type { Line, PlanPoint, Polygon } from '../../../core/schemas/plans.ts';
import { onPlan } from './rings.ts';

/** Clipper works in integers: tenths of a millimetre. */
const STEPS = 1e4;
/** Cracks and slivers of up to twice this many steps come from rounding, not from the building. */
const HAIR = 12;
const STRAIGHT_WITHIN = 2;
/** The time of one union grows with the square of what overlaps in it. */
const MERGED_AT_ONCE = 256;

const grown = (paths: Paths64, steps: number): Paths64 =>
  Clipper.inflatePaths(paths, steps, JoinType.Miter, EndType.Polygon, 10);

const straightened = (path: Path64): Path64 => Clipper.simplifyPath(path, STRAIGHT_WITHIN, true);
const anticlockwise = (path: Path64): Path64 => (Clipper.isPositive(path) ? path : path.reverse());

/** Most cuts are one convex quadrangle, which needs no clipping to be valid. */
function isConvexQuadrangle(path: Path64): boolean {
  const turnAt = (b: Point64, index: number): number => {
    const [a, c] = [path.at(index - 1), path[(index + 1) % 4]] as [Point64, Point64];
    return Math.sign((b.x - a.x) * (c.y - b.y) - (b.y - a.y) * (c.x - b.x));
  };
  return path.length === 4 && Math.abs(path.reduce((sum, point, index) => sum + turnAt(point, index), 0)) === 4;
}

/** Represents an area on plan. Regions that are combined share an origin near them, which keeps the integers small. */
export class Region {
  readonly #origin: PlanPoint;
  /** The paths may overlap: a point is inside where their winding number is not zero. */
  readonly #paths: Paths64;

  private constructor(origin: PlanPoint, paths: Paths64) {
    this.#origin = origin;
    this.#paths = paths;
  }

  static near([x, y]: [number, number, ...number[]]): Region {
    return new Region([Math.round(x), Math.round(y)], []);
  }

  get isEmpty(): boolean {
    return !this.#paths.length;
  }

  /** Makes a region of what lies in an odd number of these rings, so that a ring in another is a hole. */
  within(rings: Line[]): Region {
    if (!rings.length) return this.#with([]);
    const paths = this.#scaled(rings).map((path) => straightened(Clipper.stripDuplicates(path, true)));
    const isPlain = paths.length === 1 && paths.every(isConvexQuadrangle);
    return this.#with(isPlain ? paths.map(anticlockwise) : Clipper.union(paths, FillRule.EvenOdd));
  }

  /** Makes a region of what any of these rings covers. */
  under(rings: Iterable<Line>): Region {
    let union: Paths64 = [];
    let waiting: Line[] = [];
    const merge = (): void => {
      const merged = Clipper.union(this.#scaled(waiting).map(anticlockwise), FillRule.NonZero);
      union = union.length ? Clipper.union(union, merged, FillRule.NonZero) : merged;
      waiting = [];
    };
    for (const ring of rings) if (waiting.push(ring) > Math.max(MERGED_AT_ONCE, union.length)) merge();
    merge();
    return this.#with(union.length > 1 || (union[0]?.length ?? 0) > 4 ? grown(grown(union, HAIR), -HAIR) : union);
  }

  plus(others: Region[]): Region {
    return this.#with([this, ...others].flatMap((region) => region.#paths));
  }

  minus(other: Region): Region {
    if (this.isEmpty || other.isEmpty) return this;
    return this.#with(grown(grown(Clipper.difference(this.#paths, other.#paths, FillRule.NonZero), -HAIR), HAIR));
  }

  shared(other: Region): Region {
    return this.#with(other.isEmpty ? [] : Clipper.intersect(this.#paths, other.#paths, FillRule.NonZero));
  }

  toPolygons(): Polygon[] {
    const [x0, y0] = this.#origin;
    const ringOf = (path: Path64): Line => path.map(({ x, y }) => onPlan([x0 + x / STEPS, y0 + y / STEPS]));
    const paths = this.#paths.map(straightened);
    if (paths.length < 2 && paths.every(isConvexQuadrangle)) return paths.map((path) => [ringOf(path)]);
    const tree = new PolyTree64();
    const clipper = new Clipper64();
    clipper.preserveCollinear = false;
    clipper.addSubject(paths);
    clipper.execute(ClipType.Union, FillRule.NonZero, tree);
    const childrenOf = (node: PolyPath64): PolyPath64[] =>
      Array.from({ length: node.count }, (_, index) => node.child(index));
    const polygonsOf = (outer: PolyPath64): Polygon[] => {
      const holes = childrenOf(outer);
      return [
        [outer, ...holes].map(({ poly }) => ringOf(poly ?? [])),
        ...holes.flatMap(childrenOf).flatMap(polygonsOf),
      ];
    };
    return childrenOf(tree).flatMap(polygonsOf);
  }

  #with(paths: Paths64): Region {
    return new Region(this.#origin, paths);
  }

  #scaled(rings: Line[]): Paths64 {
    const [x0, y0] = this.#origin;
    return rings.map((ring) =>
      ring.map(([x, y]) => ({ x: Math.round((x - x0) * STEPS), y: Math.round((y - y0) * STEPS) })),
    );
  }
}
