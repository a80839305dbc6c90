import type { TableName } from '../state.ts';
import { BLOCK_ROWS } from '../store/block.ts';
import type { Run } from '../store/run.ts';
import { Cursor } from '../store/table.ts';
import { type Reading, rowsFor, type Steps } from './reading.ts';

const BLOCKS_AT_ONCE = 48;

/** Groups blocks whose keys overlap. It holds a part of each run that has any of them. */
interface Tangle {
  runs: Run[];
  last: number;
}

/**
 * Groups the blocks that overlap, in ascending order. Most files number their records nearly in order, and then most
 * groups have one block.
 */
function tanglesOf(runs: Run[]): Tangle[] {
  const blocks = runs.flatMap((run, number) => run.map((block) => ({ block, number })));
  const groups: { runs: Map<number, Run>; last: number }[] = [];
  for (const { block, number } of blocks.sort((a, b) => a.block[1] - b.block[1])) {
    if (block[1] > (groups.at(-1)?.last ?? -1)) groups.push({ runs: new Map(), last: 0 });
    const group = groups.at(-1) as (typeof groups)[number];
    if (!group.runs.get(number)?.push(block)) group.runs.set(number, [block]);
    group.last = Math.max(group.last, block[2]);
  }
  // Equal keys keep the order of their runs.
  return groups.map(({ runs, last }) => ({ runs: [...runs].sort(([a], [b]) => a - b).map(([, run]) => run), last }));
}

/**
 * Merges one range of keys at a time, with ranges so chosen that their rows fit in memory. Yields the number of blocks
 * read.
 */
function* merge(reading: Reading, { runs, last }: Tangle, table: TableName): Generator<number> {
  const { store, state } = reading;
  const firstKeys = Float64Array.from(runs.flat(), ([, first]) => first).sort();
  const bounds = [...firstKeys.filter((_, at) => at > 0 && at % BLOCKS_AT_ONCE === 0), last + 1];
  const rows = rowsFor(table, Math.min(firstKeys.length, 2 * BLOCKS_AT_ONCE) * BLOCK_ROWS);
  for (const to of bounds) {
    if (to <= state.position) continue;
    for (const run of runs) new Cursor(store, run).copyTo(rows, state.position, to);
    state.merged.push(...reading.storeRun(table, rows));
    state.position = to;
    yield Math.min(firstKeys.length, BLOCKS_AT_ONCE);
  }
  rows.release();
}

function* untangle(reading: Reading, runs: Run[], table: TableName): Steps {
  const { state } = reading;
  const tangles = tanglesOf(runs);
  const lastKey = tangles.at(-1)?.last ?? 0;
  let [read, steps] = [0, 0];
  for (const tangle of tangles) {
    if (tangle.last < state.position) continue;
    if (tangle.runs.length === 1) {
      state.merged.push(...(tangle.runs[0] as Run));
      state.position = tangle.last + 1;
      continue;
    }
    for (const blocks of merge(reading, tangle, table)) {
      read += blocks;
      if (read < BLOCKS_AT_ONCE) continue;
      read = 0;
      // The state lists every block, so saving it after each step would take quadratic time.
      yield ++steps % 16 === 0 && reading.save(state.position, state.position / (lastKey + 1));
    }
  }
}

/** Leaves each table with one run, and rewrites only the blocks that overlap. */
export function* sortTables(reading: Reading): Steps {
  const { store, state } = reading;
  for (const [table, runs] of Object.entries(state.tables) as [TableName, Run[]][]) {
    if (runs.length === 1) continue;
    yield* untangle(reading, runs, table);
    const kept = new Set(state.merged.map(([blob]) => blob));
    const replaced = runs.flat().filter(([blob]) => !kept.has(blob));
    state.tables[table] = [state.merged];
    state.merged = [];
    state.position = 0;
    if (!replaced.length) continue;
    reading.save(0, state.done);
    for (const [blob] of replaced) store.blobs.delete(blob);
    if (replaced.length >= BLOCKS_AT_ONCE) yield true;
  }
}
