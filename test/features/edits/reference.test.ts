import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { useService } from '../../support/service.ts';
import { Team, USERS } from './reference-team.ts';

const service = useService();
const RUNS = Number(process.env.RUNS ?? 8);

const WEIGHT_BY_ACT = {
  set: 8,
  setSeveral: 2,
  post: 5,
  undo: 4,
  redo: 2,
  undoAndRedo: 2,
  settleAndUndo: 1,
  withdrawAsAdmin: 2,
  pin: 3,
  leave: 3,
  comeBack: 3,
  adopt: 4,
  loseCorrections: 3,
  exportAgain: 1,
  exportValue: 1,
  exportOtherId: 3,
  exportWithout: 1,
  moveToOtherStorey: 2,
  renameStorey: 1,
  uploadWrongFile: 3,
  restore: 4,
  deleteRevision: 2,
  evict: 1,
};

const scripts = fc.array(
  fc.noBias(
    fc.record({
      act: fc.constantFrom(...Object.entries(WEIGHT_BY_ACT).flatMap(([act, weight]) => Array(weight).fill(act))),
      who: fc.nat(USERS.length - 1),
      thing: fc.constantFrom('WallA', 'WallA', 'WallA', 'Ground', 'Hall'),
      value: fc.constantFrom('one', 'two', 'three', 'one', 'two', 'old'),
      n: fc.nat(11),
    }),
  ),
  { minLength: 50, maxLength: 50 },
);

const CASES = [
  'pending',
  'conflict',
  'applied',
  'orphaned',
  'orphaned pin',
  'late edit',
  'edit on a deleted revision',
  'undo',
  'undo offline',
  'redo',
  'return after a withdrawal',
  'return of rivals',
  'withdrawal of what is not live',
  'lost correction',
  'new GlobalId',
  'earlier GlobalId',
  'skipped revision',
  'restore of edits',
  'restore of pins',
  'restore of what a restore undid',
];

test('any mix of edits, withdrawals, absences, uploads and restores leaves the edits and pins of the reference', {
  timeout: RUNS * 60_000,
}, async () => {
  const met = {};
  const meet = (kind) => (met[kind] = (met[kind] ?? 0) + 1);
  await fc.assert(
    fc.asyncProperty(scripts, async (script) => {
      const team = new Team(service, meet);
      await team.start();
      const endings = USERS.map((_, who) => ({ act: 'comeBack', who }));
      for (const [i, step] of [...script, ...endings].entries()) {
        try {
          await team[step.act]({ ...step, client: team.clients[step.who] });
          await team.compare();
        } catch (error) {
          error.message = `at step ${i}, ${step.act}: ${error.message}`;
          throw error;
        }
      }
      team.close();
    }),
    { seed: Number(process.env.SEED ?? 7), numRuns: RUNS, endOnFailure: true },
  );
  expect(CASES.filter((kind) => !met[kind])).toEqual([]);
});
