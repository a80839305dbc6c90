import type { Line, PlanPoint } from '../../../core/schemas/plans.ts';
import { distance } from './rings.ts';

/** Looking for the nearest loose end is quadratic. */
const MAX_LOOSE_LINES = 500;

/** Hashes a point to a small integer, which is quick to look up. Different points may share one. */
const keyOf = ([x, y]: PlanPoint): number =>
  (Math.imul(Math.round(x * 1e4), 32_771) + Math.round(y * 1e4)) & 0x3fffffff;
const isSame = (a: PlanPoint, b: PlanPoint): boolean => a[0] === b[0] && a[1] === b[1];
const first = (line: Line): PlanPoint => line[0] as PlanPoint;
const last = (line: Line): PlanPoint => line.at(-1) as PlanPoint;
const isClosed = (line: Line): boolean => isSame(first(line), last(line));

function joinTouching(lines: Line[]): Line[] {
  const unused = new Set(lines);
  const byEnd = new Map<number, Line[]>();
  for (const line of lines)
    for (const key of [keyOf(first(line)), keyOf(last(line))]) byEnd.get(key)?.push(line) ?? byEnd.set(key, [line]);
  const extend = (chain: Line): Line => {
    while (!isClosed(chain)) {
      const end = last(chain);
      const next = byEnd
        .get(keyOf(end))
        ?.find((line) => unused.has(line) && (isSame(first(line), end) || isSame(last(line), end)));
      if (!next) break;
      unused.delete(next);
      const onward = isSame(first(next), end) ? next : next.toReversed();
      for (let index = 1; index < onward.length; index++) chain.push(onward[index] as PlanPoint);
    }
    return chain;
  };
  return lines.flatMap((line) => (unused.delete(line) ? [extend(extend([...line]).reverse())] : []));
}

function closeLoose(loose: Line[]): Line[] {
  const rings: Line[] = [];
  for (let chain = loose.pop(); chain; ) {
    let best: { gap: number; index: number; line: Line; end: PlanPoint } | undefined;
    for (const [index, line] of loose.entries())
      for (const end of [first(line), last(line)]) {
        const gap = distance(last(chain), end);
        if (gap < (best?.gap ?? distance(last(chain), first(chain)))) best = { gap, index, line, end };
      }
    if (best) {
      loose.splice(best.index, 1);
      chain = chain.concat(best.end === first(best.line) ? best.line : best.line.toReversed());
    } else {
      rings.push(chain);
      chain = loose.pop();
    }
  }
  return rings;
}

/** Joins lines, whichever way they run, into rings. Real meshes and outlines have gaps: those close by the shortest way. */
export function chainRings(lines: Line[]): Line[] {
  const chains = joinTouching(lines.filter((line) => line.length > 1));
  const loose = chains.filter((chain) => !isClosed(chain));
  const closed = chains.filter(isClosed);
  return [...closed, ...(loose.length > MAX_LOOSE_LINES ? loose : closeLoose(loose))].filter((ring) => ring.length > 2);
}
