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
import { toPlanPoint } from './rings.ts';

/** Clipper works in integers: tenths of a millimetre. */
const STEPS_PER_METRE = 1e4;
/** Cracks and slivers of up to twice this many steps come from rounding, not from the building. */
const SLIVER_STEPS = 12;
const SIMPLIFY_TOLERANCE_STEPS = 2;
/** The time of one union grows with the square of what overlaps in it. */
const RINGS_PER_UNION = 256;

const inflate = (paths: Paths64, steps: number): Paths64 =>
  Clipper.inflatePaths(paths, steps, JoinType.Miter, EndType.Polygon, 10);

const simplify = (path: Path64): Path64 => Clipper.simplifyPath(path, SIMPLIFY_TOLERANCE_STEPS, true);
const makeAnticlockwise = (path: Path64): Path64 => (Clipper.isPositive(path) ? path : path.reverse());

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

  static emptyNear([x, y]: [number, number, ...number[]]): Region {
    return new Region([Math.round(x), Math.round(y)], []);
  }

  get isEmpty(): boolean {
    return !this.#paths.length;
  }

  /** Makes a region of what lies in an odd number of these rings, so that a ring in another is a hole. */
  fillEvenOdd(rings: Line[]): Region {
    if (!rings.length) return this.#withPaths([]);
    const paths = this.#toPaths(rings).map((path) => simplify(Clipper.stripDuplicates(path, true)));
    const isPlain = paths.length === 1 && paths.every(isConvexQuadrangle);
    return this.#withPaths(isPlain ? paths.map(makeAnticlockwise) : Clipper.union(paths, FillRule.EvenOdd));
  }

  /** Makes a region of what any of these rings covers. */
  fillUnion(rings: Iterable<Line>): Region {
    let union: Paths64 = [];
    let waiting: Line[] = [];
    const merge = (): void => {
      const merged = Clipper.union(this.#toPaths(waiting).map(makeAnticlockwise), FillRule.NonZero);
      union = union.length ? Clipper.union(union, merged, FillRule.NonZero) : merged;
      waiting = [];
    };
    for (const ring of rings) if (waiting.push(ring) > Math.max(RINGS_PER_UNION, union.length)) merge();
    merge();
    return this.#withPaths(
      union.length > 1 || (union[0]?.length ?? 0) > 4 ? inflate(inflate(union, SLIVER_STEPS), -SLIVER_STEPS) : union,
    );
  }

  union(others: Region[]): Region {
    return this.#withPaths([this, ...others].flatMap((region) => region.#paths));
  }

  difference(other: Region): Region {
    if (this.isEmpty || other.isEmpty) return this;
    return this.#withPaths(
      inflate(inflate(Clipper.difference(this.#paths, other.#paths, FillRule.NonZero), -SLIVER_STEPS), SLIVER_STEPS),
    );
  }

  intersection(other: Region): Region {
    return this.#withPaths(other.isEmpty ? [] : Clipper.intersect(this.#paths, other.#paths, FillRule.NonZero));
  }

  toPolygons(): Polygon[] {
    const [x0, y0] = this.#origin;
    const ringOf = (path: Path64): Line =>
      path.map(({ x, y }) => toPlanPoint([x0 + x / STEPS_PER_METRE, y0 + y / STEPS_PER_METRE]));
    const paths = this.#paths.map(simplify);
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

  #withPaths(paths: Paths64): Region {
    return new Region(this.#origin, paths);
  }

  #toPaths(rings: Line[]): Paths64 {
    const [x0, y0] = this.#origin;
    return rings.map((ring) =>
      ring.map(([x, y]) => ({ x: Math.round((x - x0) * STEPS_PER_METRE), y: Math.round((y - y0) * STEPS_PER_METRE) })),
    );
  }
}
