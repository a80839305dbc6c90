import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { memoryBlobs } from '../../../formats/ifc/memory.ts';
import { ReadContext, rowsFor } from '../../../formats/ifc/reading/context.ts';
import { sortTables } from '../../../formats/ifc/reading/sort.ts';
import { runOf } from '../../../formats/ifc/state.ts';
import { TableCursor } from '../../../formats/ifc/store/cursor.ts';
import { BlobStore } from '../../../formats/ifc/store/store.ts';
import { dealt } from '../../support/ifc-models.ts';

/** A table with one run for each list of keys. A row's second cell counts the rows in the order added. */
function filled(runs) {
  const context = new ReadContext(new BlobStore(memoryBlobs()), () => {});
  const rows = rowsFor('records');
  let added = 0;
  for (const keys of runs) {
    for (const key of keys) rows.add(key, added++);
    context.flush('records', rows);
  }
  return context;
}

function rowsOf({ store, state }) {
  const [cursor, rows] = [new TableCursor(store, runOf(state, 'records')), []];
  for (cursor.seek(0); cursor.key < Infinity; cursor.next()) rows.push(`${cursor.key} ${cursor.cell(1)}`);
  return rows.join();
}

const counting = (from, length) => Array.from({ length }, (_, at) => from + at);

test('runs that overlap in any way become one, with equal keys in the order added', async () => {
  const run = fc.record({
    from: fc.constantFrom(0, 1000, 4999, 5000, 9000, 2 ** 40),
    span: fc.constantFrom(1, 50, 5000, 10_000_000),
    length: fc.constantFrom(1, 700, 3000, 30_000),
  });
  await fc.assert(
    fc.property(fc.array(run, { minLength: 1, maxLength: 5 }), fc.nat(), (shapes, seed) => {
      const deal = dealt(seed);
      const runs = shapes.map(({ from, span, length }) => Array.from({ length }, () => from + deal(span)));
      const context = filled(runs);
      Array.from(sortTables(context));
      const keys = runs.flat();
      const wanted = keys.map((key, at) => [key, at]).sort(([a], [b]) => a - b);
      expect(rowsOf(context) === wanted.map((row) => row.join(' ')).join()).toBe(true);
      expect(context.state.repeatsNumbers).toBe(new Set(keys).size < keys.length);
    }),
    { seed: 3, numRuns: 80 },
  );
});

test('only the blocks that overlap are written again, and those that they replace are removed', () => {
  const context = filled([counting(0, 10_240), counting(10_000, 10_240)]);
  const before = context.state.tables.records.flat().map(([blob]) => blob);
  Array.from(sortTables(context));
  const after = runOf(context.state, 'records').map(([blob]) => blob);
  expect(before.filter((blob) => !after.includes(blob))).toEqual(before.slice(9, 11));
  expect(before.filter((blob) => !context.store.blobs.get(blob))).toEqual(before.slice(9, 11));
});

test('a cursor goes on when the cache has dropped the block that it stands in', () => {
  const { store, state } = filled([counting(100, 10)]);
  const cursor = new TableCursor(store, runOf(state, 'records'));
  cursor.seek(103);
  for (let other = 0; other < 64; other++) store.memoize(`other ${other}`, () => ({ value: 0, bytes: 1 << 20 }));
  cursor.next();
  expect([cursor.key, cursor.cell(1)]).toEqual([104, 4]);
});
