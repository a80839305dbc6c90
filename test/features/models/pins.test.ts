import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { member } from '../../support/sdk-clients.ts';
import { useService } from '../../support/service.ts';
import { id, smallHouse } from '../../support/small-house.ts';
import { openModel } from '../edits/support.ts';

const service = useService();
const sample = (name) => `../shared/data/models/${name}.ifc`;
const POSITION = [1, 2, 1];

const house = (wall = {}) => smallHouse({ walls: { Wall: wall }, spaces: { Hall: { storey: 'Ground' } } });
/** Another building, whose storey and wall happen to have the same names. */
const WRONG = smallHouse({ walls: { Wall: { guid: 'Stranger' } }, spaces: {} }).replace(id('Ground'), id('Foreign'));

async function placeOf(issue) {
  const { pin, place, objects } = await service.get(issue);
  return { pin, place, objects };
}

async function withIssue() {
  const model = await openModel(service, house());
  const fields = {
    pin: { model: model.id, object: id('Wall'), position: POSITION },
    objects: ['Wall', 'Hall', 'Ground'].map((name) => ({ model: model.id, object: id(name) })),
  };
  const issue = await model.raise(fields);
  return { model, fields, issue, before: await placeOf(issue) };
}

describe('after a wrong upload', () => {
  test.each(['upload', 'restore'])('the right file, by %s, brings back a pin and the objects', async (way) => {
    const { model, issue, before } = await withIssue();
    await model.revise(WRONG);
    expect((await placeOf(issue)).objects[0].object).toBe(id('Stranger'));
    await model.revise(house({ storey: 'Upper' }));
    await (way === 'upload' ? model.revise(house()) : model.restore(model.revision));
    expect(await placeOf(issue)).toEqual(before);
  });

  test('a pin that someone has moved meanwhile stays where they put it', async () => {
    const { model, issue } = await withIssue();
    await model.revise(WRONG);
    await service.patch(issue, { pin: { model: model.id, storey: id('Upper') } });
    await model.restore(model.revision);
    expect((await placeOf(issue)).place).toEqual({ storey: 'Upper', space: null, object: null });
  });

  test.skipIf(!existsSync(sample('fzk_haus_archicad20')))('pins by position are in their rooms again', async () => {
    const [right, wrong] = ['fzk_haus_archicad20', 'duplex_arch_rev_20110907'].map((name) =>
      readFileSync(sample(name)),
    );
    const model = await openModel(service, right);
    const drawn = (revision) =>
      expect
        .poll(async () => (await service.get(`${model.path}/revisions/${revision}`)).geometry, { timeout: 100_000 })
        .toBe('ready');
    await drawn(model.revision);
    const issues = [];
    for (const y of [2, -2]) issues.push(await model.raise({ pin: { model: model.id, position: [3, y, 1] } }));
    const places = () => Promise.all(issues.map(placeOf));
    const before = await places();
    expect(before.map(({ place }) => place.space)).toEqual([expect.any(String), null]);
    await drawn((await model.revise(wrong)).id);
    expect(await places()).toMatchObject(before.map(({ place }) => ({ place, pin: { orphaned: true } })));
    await drawn((await model.revise(right)).id);
    expect(await places()).toEqual(before);
  });
});

test('a pin keeps the storey on which its space was last, when the space goes', async () => {
  const model = await openModel(service, house());
  const issue = await model.raise({ pin: { model: model.id, space: id('Hall') } });
  for (const spaces of [{ Hall: { storey: 'Upper' } }, {}]) await model.revise(smallHouse({ spaces }));
  expect(await placeOf(issue)).toMatchObject({
    pin: { storey: id('Upper'), orphaned: true },
    place: { storey: 'Upper', space: 'Hall' },
  });
  expect(await service.list(`${model.project.path}/issues?within=${id('Ground')}`)).toEqual([]);
});

test('a pin follows its object to another storey, although the space in which it was has gone', async () => {
  const model = await openModel(service, house());
  const issue = await model.raise({ pin: { model: model.id, space: id('Hall'), object: id('Wall') } });
  await model.revise(smallHouse({ walls: { Wall: { storey: 'Upper' } }, spaces: {} }));
  expect(await placeOf(issue)).toMatchObject({ pin: { orphaned: false }, place: { storey: 'Upper', space: null } });
});

describe('the trash', () => {
  test('gives back an issue with the ids and the storey that its objects have now', async () => {
    const { model, issue } = await withIssue();
    await service.ok('POST', `${issue}/trash`);
    for (const storey of ['Ground', 'Upper', 'Upper']) await model.revise(house({ guid: 'New', storey }));
    await service.ok('POST', `${issue}/restore`);
    await expect.poll(async () => (await placeOf(issue)).objects[0].object).toBe(id('New'));
    const { pin } = await placeOf(issue);
    expect([pin.object, pin.storey, pin.position]).toEqual([id('New'), id('Upper'), undefined]);
  });

  test("orphans a model's pins until it is restored, and deleting the model does for good", async () => {
    const { model, issue, before } = await withIssue();
    const orphaned = { ...before, pin: { ...before.pin, orphaned: true } };
    await service.ok('POST', `${model.path}/trash`);
    expect(await placeOf(issue)).toEqual(orphaned);
    await service.ok('POST', `${model.path}/restore`);
    await expect.poll(() => placeOf(issue)).toEqual(before);
    await service.delete(model.path);
    expect(await placeOf(issue)).toEqual(orphaned);
  });
});

describe('an issue raised offline', () => {
  async function raiseDuring(absence) {
    const { model, fields, before } = await withIssue();
    const board = await (await member(service, model, 'ana')).board();
    board.disconnect();
    const issue = `${model.project.path}/issues/${board.create({ title: 'Crack', ...fields }).id}`;
    await absence(model);
    board.connect();
    await board.saved();
    return { model, issue, before };
  }

  const empty = smallHouse({ walls: {} });
  const GONE = {
    'is deleted': (model) => service.delete(model.path),
    'is in the trash': (model) => service.ok('POST', `${model.path}/trash`),
    'has lacked its object for long': async (model) => {
      for (let i = 0; i < 12; i++) await model.revise(empty);
    },
    'had its object only in a deleted revision': async (model) => {
      await model.revise(empty);
      await service.delete(`${model.path}/revisions/${model.revision}`);
    },
  };

  test.each(Object.keys(GONE))('is kept, as an orphan, if its model %s', async (how) => {
    const { issue, before } = await raiseDuring(GONE[how]);
    expect(await placeOf(issue)).toMatchObject({
      pin: { object: id('Wall'), position: POSITION, orphaned: true },
      objects: before.objects,
    });
  });

  test('finds its place when the object is back', async () => {
    const { model, issue, before } = await raiseDuring(GONE['had its object only in a deleted revision']);
    await model.revise(house());
    expect(await placeOf(issue)).toEqual(before);
  });

  test('follows its objects to the GlobalIds that they have got meanwhile', async () => {
    const { issue } = await raiseDuring((model) => model.revise(house({ guid: 'New' })));
    await expect
      .poll(() => placeOf(issue))
      .toMatchObject({ pin: { object: id('New'), orphaned: false }, objects: [{ object: id('New') }, {}, {}] });
  });
});
