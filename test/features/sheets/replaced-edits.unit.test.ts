import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { winningEdit, withConflicts } from '../../../core/edits/resolve.ts';
import { editsReplacedBy } from '../../../durable-objects/features/sheets/propose-edits.ts';

const value = fc.constantFrom('a', 'b', 'c');
const life = fc.constantFrom('ended', 'exported', 'later');
const editsOf = (list, ...lives) =>
  withConflicts(list.filter(({ life }) => lives.includes(life)).map((edit) => ({ ...edit, state: 'pending' })));

test('a cell replaces no later value, and unasked neither a value that it did not show nor a conflict', () => {
  fc.assert(
    fc.property(fc.array(fc.record({ value, life }), { maxLength: 5 }), value, fc.boolean(), (some, cell, settles) => {
      const all = some.map((edit, n) => ({ ...edit, id: `${n}` }));
      const [exported, live] = [editsOf(all, 'ended', 'exported'), editsOf(all, 'exported', 'later')];
      const before = live.length ? winningEdit(live).value : null;
      const replaced = editsReplacedBy(cell, { exported, live, before }, settles);
      if (!replaced) return void expect(live.map((edit) => edit.value)).toContain(cell);
      const remaining = live.filter(({ id }) => !replaced.some((edit) => edit.id === id));
      const values = new Set([cell, ...remaining.map((edit) => edit.value)]);
      const lost = live.filter((edit) => !values.has(edit.value));
      expect(lost.filter((edit) => edit.life === 'later')).toEqual([]);
      if (settles) return;
      for (const edit of lost) expect(edit.value).toBe(winningEdit(exported).value);
      if (live.some(({ state }) => state === 'conflict')) expect(values.size).toBeGreaterThan(1);
    }),
    { seed: 13, numRuns: 2000 },
  );
});
