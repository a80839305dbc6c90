import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkSlice } from '../../../formats/ids/check.ts';
import { placeIdOf } from '../../../formats/ids/issue-tally.ts';
import { objectsListedIn } from '../../../formats/ids/issues.ts';
import { readIds } from '../../../formats/ids/read/index.ts';
import { checkInSlices } from '../../../formats/ids/run.ts';
import { openIfc } from '../../../formats/ifc/memory.ts';
import { attribute, entity, idsFile, ifcFile, specification } from '../../support/ids-files.ts';

const IDS = readIds(Buffer.from(idsFile(specification(entity('IFCWALL'), attribute('Description')))));
/** Records 1 and 2 are storeys, 3 and 4 are spaces in the first, and 5 is one in the second. */
const STRUCTURE = `#1=BUILDINGSTOREY(G,$);#2=BUILDINGSTOREY(G,$);#3=SPACE(G,$);#4=SPACE(G,$);#5=SPACE(G,$);
#6=RELAGGREGATES(G,$,$,#1,(#3,#4));#7=RELAGGREGATES(G,$,$,#2,(#5));`;
const idOf = (record) => String(record).padStart(22, '0');
const wallId = (n) => idOf(100 + 2 * n);

/** A wall is `{place, passes}`, or null if the file lacks it. */
async function planFor(walls, groupBy, tracked) {
  const records = walls.map((wall, n) =>
    wall
      ? `#${100 + 2 * n}=WALL(G,'A "wall" (new)',${wall.passes ? "'ok'" : '$'});
#${101 + 2 * n}=RELCONTAINEDINSPATIALSTRUCTURE(G,$,$,(#${100 + 2 * n}),#${wall.place});`
      : '',
  );
  const file = await openIfc(ifcFile(STRUCTURE + records.join('\n')));
  const { plan } = await checkInSlices(IDS, { groupBy, tracked }, (slice) =>
    checkSlice(file, structuredClone({ ...slice, edits: [] })),
  );
  return plan.specifications[0];
}

const trackedOf = ({ key, rule }, draft, id) => ({
  ...{ id, key, rule, place: placeIdOf(draft), isInSpace: Boolean(draft.space) },
  ...{ objects: draft.objects, failedInAll: draft.failedInAll },
});

test('through any uploads and groupings, each failure is in one issue, and an issue passes only if its objects do', async () => {
  const wall = fc.option(fc.record({ place: fc.integer({ min: 1, max: 5 }), passes: fc.boolean() }));
  const run = fc.tuple(fc.array(wall, { minLength: 5, maxLength: 5 }), fc.constantFrom('storey', 'space'));
  await fc.assert(
    fc.asyncProperty(fc.array(run, { minLength: 2, maxLength: 6 }), async (runs) => {
      const issues = new Map();
      for (const [walls, groupBy] of runs) {
        const plan = await planFor(walls, groupBy, [...issues.values()]);
        const having = (passes) => walls.flatMap((wall, n) => (wall?.passes === passes ? wallId(n) : []));
        expect(plan.drafts.flatMap(({ objects }) => objects).sort()).toEqual(having(false));
        for (const { issue, passes } of plan.verdicts) {
          const { objects } = issues.get(issue);
          expect(objects.filter((id) => having(false).includes(id))).toEqual([]);
          if (objects.length) expect(passes).toBe(objects.some((id) => having(true).includes(id)));
        }
        for (const draft of plan.drafts) {
          const id = draft.issue ?? `${issues.size}`;
          issues.set(id, trackedOf(plan, draft, id));
        }
        const again = await planFor(walls, groupBy === 'space' ? 'storey' : 'space', [...issues.values()]);
        expect(again.drafts.filter(({ issue, movedFrom }) => !issue || movedFrom)).toEqual([]);
      }
    }),
    { seed: 13, numRuns: 80 },
  );
});

test('an issue without a stored rule and objects is known by its description', async () => {
  const first = await planFor([{ place: 3, passes: false }], 'space', []);
  const objects = objectsListedIn(first.drafts[0].description);
  expect(objects).toEqual([wallId(0)]);
  const old = { ...trackedOf(first, first.drafts[0], 'old'), rule: null, objects };
  const next = (wall, issue = old) => planFor([wall], 'storey', [issue]);
  expect(await next({ place: 4, passes: false })).toMatchObject({ drafts: [{ issue: 'old', space: idOf(4) }] });
  expect(await next({ place: 3, passes: true })).toMatchObject({ verdicts: [{ passes: true }] });
  const rewritten = { ...old, objects: [] };
  expect(await next({ place: 3, passes: true }, rewritten)).toMatchObject({ verdicts: [{ passes: true }] });
  expect(await next({ place: 4, passes: true }, rewritten)).toMatchObject({ verdicts: [{ passes: false }] });
});

test('an issue that could not keep all its objects waits for as many to pass', async () => {
  const first = await planFor([{ place: 1, passes: false }], 'storey', []);
  const cut = { ...trackedOf(first, first.drafts[0], 'cut'), failedInAll: 2 };
  const [fixed, elsewhere] = [
    { place: 1, passes: true },
    { place: 2, passes: false },
  ];
  expect((await planFor([fixed, elsewhere], 'storey', [cut])).verdicts).toMatchObject([{ passes: false }]);
  expect((await planFor([fixed, elsewhere, fixed], 'storey', [cut])).verdicts).toMatchObject([{ passes: true }]);
});
