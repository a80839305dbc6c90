import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { attribute, entity, idsFile, property, specification } from '../../support/ids-files.ts';
import { member } from '../../support/sdk-clients.ts';
import { useService } from '../../support/service.ts';
import { id, smallHouse } from '../../support/small-house.ts';
import { GitHub } from '../../support/stand-ins/github.ts';
import { connected } from '../../support/stand-ins/mirrored.ts';

const service = useService();

const DUPLEX = '../shared/data/models/duplex_arch_rev_20110907.ifc';
const rated = (value) => property('Pset_WallCommon', 'FireRating', value);
const fire = (value = 'EI60', options = {}) =>
  specification(entity('IFCWALL'), rated(value), { name: 'Fire', ...options });
const ROOMS = idsFile(specification(entity('IFCSPACE'), property('Review', 'Use'), { name: 'Use' }));

/** Each wall is `rating`, `rating storey` or `rating storey guid`. */
const house = (walls) =>
  smallHouse({
    walls: Object.fromEntries(
      Object.entries(walls).map(([name, text]) => {
        const [FireRating, storey, guid] = text.split(' ');
        return [name, { storey, guid, sets: { Pset_WallCommon: { FireRating } } }];
      }),
    ),
  });
const otherBuilding = (walls) => house(walls).replaceAll('Ground', 'Cellar');

async function setUp(file = house({ A: 'EI30' })) {
  const model = await service.model(file);
  const sdk = await member(service, model, 'ana', 'admin');
  const issues = () => service.list(`${model.project.path}/issues`);
  return {
    model,
    sdk,
    issues,
    states: async () => (await issues()).map(({ title, status }) => `${title} ${status}`),
    raise: (file = idsFile(fire()), options = {}) => sdk.model.checks.raiseIssues({ file, ...options }),
    revise: (file) => service.revise(model, file),
    edit: (object, set, name, value) => service.post(`${model.path}/edits`, { edits: [{ object, set, name, value }] }),
    issuePath: (issue) => `${model.project.path}/issues/${issue}`,
  };
}

const noted = (reason, issues) => ({ created: [], resolved: [], notes: [{ reason, issues }] });

describe('another grouping', () => {
  test.each([
    ['space', 'storey'],
    ['storey', 'space'],
  ])('by %s and then by %s neither resolves nor repeats an issue, until it passes', async (first, second) => {
    const { raise, edit } = await setUp();
    const { created } = await raise(ROOMS, { groupBy: first });
    expect(await raise(ROOMS, { groupBy: second })).toMatchObject({ ...noted('other-grouping', created), updated: [] });
    await edit(id('Hall'), 'Review', 'Use', 'Entrance');
    expect(await raise(ROOMS, { groupBy: second })).toMatchObject({ created: [], resolved: [created[0]] });
    await edit(id('Hall'), 'Review', 'Use', null);
    expect(await raise(ROOMS, { groupBy: second })).toMatchObject({ created: [], updated: [created[0]] });
  });

  test("closes a tracker's copy only when its issue passes", async () => {
    const { model, raise, edit } = await setUp();
    const tracker = await connected(service, GitHub, { project: model.project });
    const closedAfter = async (groupBy) => {
      await raise(ROOMS, { groupBy });
      await tracker.idle();
      return tracker.remote.issues.map((copy) => copy.closed).sort();
    };
    expect(await closedAfter('space')).toEqual([false, false]);
    expect(await closedAfter('storey')).toEqual([false, false]);
    await edit(id('Hall'), 'Review', 'Use', 'Entrance');
    expect(await closedAfter('storey')).toEqual([false, true]);
  });

  test('adds no duplicates when both are asked for at once', async () => {
    const { raise, issues } = await setUp();
    await Promise.all(['space', 'storey'].map((groupBy) => raise(ROOMS, { groupBy })));
    expect(await issues()).toHaveLength(2);
  });

  test.skipIf(!existsSync(DUPLEX))("leaves a real model's issues open", async () => {
    const { raise, issues } = await setUp(readFileSync(DUPLEX));
    const { created } = await raise(ROOMS, { groupBy: 'space' });
    expect(created.length).toBeGreaterThan(17);
    expect(await raise(ROOMS)).toMatchObject({ created: [], resolved: [], unchanged: created });
    expect(new Set((await issues()).map(({ status }) => status))).toEqual(new Set(['open']));
  });
});

describe('a failing object', () => {
  test('takes its issue along to another storey', async () => {
    const { raise, revise, issues } = await setUp(house({ A: 'EI30', B: 'EI60' }));
    const { created } = await raise();
    await revise(house({ A: 'EI30 Upper', B: 'EI60' }));
    expect(await raise()).toMatchObject(noted('moved', created));
    expect(await issues()).toMatchObject([{ title: 'Fire (Upper)', status: 'open', pin: { storey: id('Upper') } }]);
  });

  test('gets the issue of its new storey if others still fail in the old one', async () => {
    const { raise, revise, issues } = await setUp(house({ A: 'EI30', B: 'EI30' }));
    await raise();
    await revise(house({ A: 'EI30 Upper', B: 'EI30' }));
    await raise();
    expect((await issues()).map(({ description }) => description.match(/"\w"/g))).toEqual([['"B"'], ['"A"']]);
  });

  test('is followed to a new GlobalId', async () => {
    const { raise, revise } = await setUp();
    const { created } = await raise();
    await revise(house({ A: 'EI30 Ground Second' }));
    expect(await raise()).toMatchObject({ created: [], resolved: [] });
    await revise(house({ A: 'EI60 Ground Third' }));
    expect(await raise()).toMatchObject({ resolved: created });
  });

  test('counts although neither the report nor the description lists it', async () => {
    const walls = (each) => Object.fromEntries(Array.from({ length: 1100 }, (_, n) => [`W${n}x`, each(n)]));
    const { raise, revise } = await setUp(house(walls(() => 'EI30')));
    const { created } = await raise();
    await revise(house(walls((n) => (n < 1099 ? 'EI60' : 'EI30 Upper'))));
    expect(await raise()).toMatchObject(noted('moved', created));
  });

  test('may be removed while the others are put right', async () => {
    const { raise, revise } = await setUp(house({ A: 'EI30', B: 'EI30' }));
    const { created } = await raise();
    await revise(house({ A: 'EI60' }));
    expect(await raise()).toMatchObject({ resolved: created, notes: [{ reason: 'objects-removed' }] });
  });
});

describe('a wrong upload', () => {
  const optional = idsFile(fire('EI60', { occurs: 'minOccurs="0" maxOccurs="unbounded"' }));

  test.each([
    ['another building', otherBuilding({ X: 'EI60' })],
    ['other walls', house({ X: 'EI60' })],
    ['no walls', house({})],
    ['walls to which the specification does not apply', house({ A: 'EI30' }).replace('IFCWALL(', 'IFCCOLUMN(')],
  ])('with %s resolves nothing, and the right file then does', async (_, wrong) => {
    const { raise, revise } = await setUp();
    const { created } = await raise(optional);
    await revise(wrong);
    expect(await raise(optional)).toMatchObject(noted('objects-missing', created));
    await revise(house({ A: 'EI60' }));
    expect(await raise(optional)).toMatchObject({ resolved: created, notes: [] });
  });

  test('does not pass for the removal of what is prohibited', async () => {
    const file = idsFile(specification(entity('IFCWALL'), '', { occurs: 'minOccurs="0" maxOccurs="0"' }));
    const { raise, revise } = await setUp();
    const { created } = await raise(file);
    await revise(otherBuilding({}));
    expect(await raise(file)).toMatchObject(noted('objects-missing', created));
    await revise(house({}));
    expect(await raise(file)).toMatchObject({ resolved: created });
  });

  test('keeps an issue waived, but not for objects that fail later', async () => {
    const { raise, revise, states, issuePath } = await setUp();
    await service.patch(issuePath((await raise()).created[0]), { status: 'closed' });
    for (const [wall, status] of [
      ['A', 'closed'],
      ['B', 'open'],
    ]) {
      for (const walls of [{ X: 'EI60' }, { [wall]: 'EI30' }]) await revise(house(walls)).then(() => raise());
      expect(await states()).toEqual([`Fire (Ground) ${status}`]);
    }
  });

  test('resolves nothing through the kept file either, whose run says so', async () => {
    const { sdk, revise, states } = await setUp();
    await sdk.project.requirements.set(idsFile(fire()), { issues: 'storey' });
    await expect.poll(states).toEqual(['Fire (Ground) open']);
    const wrong = await revise(otherBuilding({ X: 'EI60' }));
    await expect
      .poll(() => sdk.model.checks.latest())
      .toMatchObject({ revision: wrong.id, status: 'pass', issues: { notes: [{ reason: 'objects-missing' }] } });
    expect(await states()).toEqual(['Fire (Ground) open']);
  });
});

describe('a specification', () => {
  test('that asks for something else under the same name resolves nothing', async () => {
    const { raise } = await setUp();
    const { created } = await raise();
    expect(await raise(idsFile(fire('EI30')))).toMatchObject(noted('specification-changed', created));
  });

  test('that was changed and still fails keeps its issue, which one that asks for more can resolve', async () => {
    const { raise, revise } = await setUp();
    const { created } = await raise();
    expect(await raise(idsFile(fire('EI90')))).toMatchObject({ created: [], updated: created });
    await revise(house({ A: 'EI90' }));
    const stricter = specification(entity('IFCWALL'), attribute('Name') + rated('EI90'), { name: 'Fire' });
    expect(await raise(idsFile(stricter))).toMatchObject({ resolved: created });
  });

  test('that was renamed keeps its issue', async () => {
    const { raise, revise } = await setUp();
    const { created } = await raise();
    const renamed = idsFile(fire('EI60', { name: 'Fire safety', identifier: 'F1' }));
    expect(await raise(renamed)).toMatchObject({ created: [], unchanged: created });
    await revise(house({ A: 'EI60' }));
    expect(await raise(renamed)).toMatchObject({ resolved: created });
  });

  test('is not taken for its namesake', async () => {
    const { raise } = await setUp();
    const { created } = await raise(idsFile(fire('EI60'), fire('EI30'), fire('EI90')));
    expect(await raise(idsFile(fire('EI30'), fire('EI90'), fire('EI60')))).toMatchObject({
      unchanged: created.toReversed(),
    });
    expect(await raise(idsFile(fire('EI90')))).toMatchObject(noted('specification-missing', [created[0]]));
  });

  test('of another file does not take over the issues of its namesake', async () => {
    const { raise } = await setUp();
    const { created } = await raise();
    const other = idsFile(specification(entity('IFCWALL'), attribute('Tag'), { name: 'Fire' }));
    expect(await raise(other)).toMatchObject({ created: { length: 1 }, updated: [], notes: [{ issues: created }] });
    expect(await raise()).toMatchObject({ created: [], unchanged: created });
  });

  test('that applied to nothing passes once it finds something', async () => {
    const { raise, revise } = await setUp(house({}));
    const { created } = await raise();
    await revise(house({ A: 'EI60' }));
    expect(await raise()).toMatchObject({ resolved: created });
  });
});

describe('an issue in the trash', () => {
  test('is not raised again until it is deleted for good', async () => {
    const { raise, issuePath } = await setUp();
    const { created } = await raise();
    await service.post(`${issuePath(created[0])}/trash`, {});
    expect(await raise()).toMatchObject(noted('trashed', created));
    await service.delete(issuePath(created[0]));
    expect((await raise()).created).toHaveLength(1);
  });

  test('is brought up to date by the kept file once it is restored', async () => {
    const { sdk, edit, issues, states, issuePath } = await setUp();
    await sdk.project.requirements.set(idsFile(fire()), { issues: 'storey' });
    await expect.poll(issues).toHaveLength(1);
    const path = issuePath((await issues())[0].id);
    await service.post(`${path}/trash`, {});
    await edit(id('A'), 'Pset_WallCommon', 'FireRating', 'EI60');
    await sdk.model.checks.rerun();
    await service.post(`${path}/restore`, {});
    await expect.poll(states).toEqual(['Fire (Ground) resolved']);
  });
});

test('a model in the trash is checked only once it is restored', async () => {
  const { model, sdk, raise, states } = await setUp();
  await service.post(`${model.path}/trash`, {});
  await sdk.project.requirements.set(idsFile(fire()), { issues: 'storey' });
  await expect(raise()).rejects.toMatchObject({ status: 404 });
  expect(await Array.fromAsync(sdk.project.requirements.results())).toEqual([]);
  await service.post(`${model.path}/restore`, {});
  await expect.poll(states).toEqual(['Fire (Ground) open']);
});
