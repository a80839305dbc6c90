import type { TableName } from '../state.ts';
import { BLOCK_ROWS } from '../store/block.ts';
import { TableCursor } from '../store/cursor.ts';
import type { SortedRun } from '../store/run.ts';
import { type PhaseSteps, type ReadContext, rowsFor } from './context.ts';

const BLOCKS_PER_STEP = 48;

/** Groups blocks whose keys overlap. It holds a part of each run that has any of them. */
interface OverlapGroup {
  runs: SortedRun[];
  last: number;
}

/**
 * Groups the blocks that overlap, in ascending order. Most files number their records nearly in order, and then most
 * groups have one block.
 */
function overlapGroupsOf(runs: SortedRun[]): OverlapGroup[] {
  const blocks = runs.flatMap((run, number) => run.map((block) => ({ block, number })));
  const groups: { runs: Map<number, SortedRun>; last: number }[] = [];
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
function* mergeGroup(context: ReadContext, { runs, last }: OverlapGroup, table: TableName): Generator<number> {
  const { store, state } = context;
  const firstKeys = Float64Array.from(runs.flat(), ([, first]) => first).sort();
  const bounds = [...firstKeys.filter((_, at) => at > 0 && at % BLOCKS_PER_STEP === 0), last + 1];
  const rows = rowsFor(table, Math.min(firstKeys.length, 2 * BLOCKS_PER_STEP) * BLOCK_ROWS);
  for (const to of bounds) {
    if (to <= state.position) continue;
    for (const run of runs) new TableCursor(store, run).copyTo(rows, state.position, to);
    state.merged.push(...context.storeRun(table, rows));
    state.position = to;
    yield Math.min(firstKeys.length, BLOCKS_PER_STEP);
  }
  rows.release();
}

function* mergeRuns(context: ReadContext, runs: SortedRun[], table: TableName): PhaseSteps {
  const { state } = context;
  const groups = overlapGroupsOf(runs);
  const lastKey = groups.at(-1)?.last ?? 0;
  let [blocksRead, steps] = [0, 0];
  for (const group of groups) {
    if (group.last < state.position) continue;
    if (group.runs.length === 1) {
      state.merged.push(...(group.runs[0] as SortedRun));
      state.position = group.last + 1;
      continue;
    }
    for (const blocks of mergeGroup(context, group, table)) {
      blocksRead += blocks;
      if (blocksRead < BLOCKS_PER_STEP) continue;
      blocksRead = 0;
      // The state lists every block, so saving it after each step would take quadratic time.
      yield ++steps % 16 === 0 && context.save(state.position, state.position / (lastKey + 1));
    }
  }
}

/** Leaves each table with one run, and rewrites only the blocks that overlap. */
export function* sortTables(context: ReadContext): PhaseSteps {
  const { store, state } = context;
  for (const [table, runs] of Object.entries(state.tables) as [TableName, SortedRun[]][]) {
    if (runs.length === 1) continue;
    yield* mergeRuns(context, runs, table);
    const kept = new Set(state.merged.map(([blob]) => blob));
    const replaced = runs.flat().filter(([blob]) => !kept.has(blob));
    state.tables[table] = [state.merged];
    state.merged = [];
    state.position = 0;
    if (!replaced.length) continue;
    context.save(0, state.done);
    for (const [blob] of replaced) store.blobs.delete(blob);
    if (replaced.length >= BLOCKS_PER_STEP) yield true;
  }
}
