import { existsSync, readFileSync } from 'node:fs';
import { beforeEach, describe, expect, test } from 'vitest';
import { openModel, rating } from '../features/edits/support.ts';
import { member } from '../support/sdk-clients.ts';
import { useService } from '../support/service.ts';
import { id, ratedWalls, smallHouse } from '../support/small-house.ts';

const service = useService();
const OFFICE = '../shared/data/models/office_a_revit.ifc';
const walls = () => ratedWalls({ WallA: 'EI30', WallB: 'EI30' });

let [model, ana, review] = [];
async function open(file) {
  model = await openModel(service, file);
  ana = await member(service, model, 'ana');
  review = await ana.review();
}

const rate = (value, wall = 'WallA') => review.change([rating(wall, value)])[0];
const shown = (of = review) => of.edits().map(({ value, by, state }) => `${value} ${by} ${state}`);
const waitFor = (...edits) => expect.poll(() => shown().sort()).toEqual(edits);

/** The review must show these live edits before the server has heard of its work, and both must afterwards. */
async function expectLive(...edits) {
  expect(shown().sort()).toEqual(edits);
  review.connect();
  await review.saved();
  expect((await model.live()).sort()).toEqual(edits);
  await waitFor(...edits);
}

describe.each(['online', 'offline'])('%s', (connection) => {
  beforeEach(() => open(walls()));
  async function saveAndGoOn() {
    await review.saved();
    if (connection === 'offline') review.disconnect();
  }

  test('undo leaves no edit behind, and a second undo does not bring the value back', async () => {
    await review.object(id('WallA'));
    const edit = rate('EI60');
    await saveAndGoOn();
    expect(await review.undo()).toMatchObject([{ id: edit.id }]);
    expect([review.canUndo(), await review.undo()]).toEqual([false, []]);
    const { FireRating } = (await review.object(id('WallA'))).sets.Pset_WallCommon;
    expect(FireRating).toMatchObject({ value: 'EI30', source: 'occurrence' });
    await expectLive();
  });

  test('undoing a settlement brings the conflict back', async () => {
    await model.submit('ben', rating('WallA', 'EI60'));
    await model.submit('cem', rating('WallA', 'EI90', { replaces: [] }));
    await waitFor('EI60 ben conflict', 'EI90 cem conflict');
    review.resolve(review.conflicts()[0].shown);
    await saveAndGoOn();
    await review.undo();
    await expectLive('EI60 ben conflict', 'EI90 cem conflict');
  });

  test('redo makes the steps again in their order, and each can be undone again', async () => {
    for (const value of ['a', 'b', 'c']) rate(value);
    await saveAndGoOn();
    for (const _ of [1, 2, 3]) await review.undo();
    for (const value of ['a', 'b', 'c']) expect(review.redo()).toMatchObject([{ value }]);
    expect([review.canRedo(), shown()]).toEqual([false, ['c ana pending']]);
    await review.undo();
    await expectLive('b ana pending');
    rate('d');
    expect(review.canRedo()).toBe(false);
  });

  test('redo overwrites nothing that someone has set since', async () => {
    rate('EI60');
    await review.undo();
    await review.saved();
    await model.submit('ben', rating('WallA', 'EI90'));
    await waitFor('EI90 ben pending');
    await saveAndGoOn();
    review.redo();
    await expectLive('EI60 ana conflict', 'EI90 ben conflict');
  });

  test('a sheet import is one step, between the edits before and after it', async () => {
    rate('before');
    await review.saved();
    const sheet = await (await ana.model.sheets.export({ class: 'IfcWall' })).text();
    await ana.model.sheets.import(sheet.replace(/before|EI30/g, 'imported'));
    await waitFor('imported ana pending', 'imported ana pending');
    rate('later');
    await saveAndGoOn();
    await review.undo();
    expect(await review.undo()).toHaveLength(2);
    await expectLive('before ana pending');
    expect(review.redo()).toHaveLength(2);
    await expectLive('imported ana pending', 'imported ana pending');
  });

  test('orphaned edits are withdrawn all at once', async () => {
    review.change([rating('WallA', 'EI60'), rating('WallB', 'EI60')]);
    await review.saved();
    await model.revise(ratedWalls({}));
    await waitFor('EI60 ana orphaned', 'EI60 ana orphaned');
    await saveAndGoOn();
    expect(review.withdraw(review.edits())).toHaveLength(2);
    await expectLive();
  });

  test('what undo and redo bring back is on its object, which has got a new GlobalId meanwhile', async () => {
    for (const value of ['a', 'b']) rate(value);
    await review.saved();
    await model.revise(
      smallHouse({ walls: { WallA: { guid: 'New', sets: { Pset_WallCommon: { FireRating: 'EI30' } } } } }),
    );
    await expect.poll(() => review.edits()[0].object).toBe(id('New'));
    await saveAndGoOn();
    await review.undo();
    expect(review.edits()).toMatchObject([{ value: 'a', object: id('New') }]);
    review.redo();
    expect(review.edits()).toMatchObject([{ value: 'b', object: id('New') }]);
    await review.undo();
    rate('c', 'New');
    await expectLive('c ana pending');
  });
});

describe('in a later visit', () => {
  beforeEach(() => open(walls()));

  test("only an admin withdraws another user's import", async () => {
    const sheet = await (await ana.model.sheets.export({ class: 'IfcWall' })).text();
    const { step } = await ana.model.sheets.import(sheet.replaceAll('EI30', 'EI60'));
    const [editor, admin] = [
      await (await member(service, model, 'ben')).review(),
      await (await member(service, model, 'boss', 'admin')).review(),
    ];
    const imported = admin.edits().filter((edit) => edit.step === step);
    expect(() => editor.withdraw(imported)).toThrow(expect.objectContaining({ code: 'forbidden' }));
    expect(admin.withdraw(imported)).toHaveLength(2);
    await admin.saved();
    expect(await model.live()).toEqual([]);
  });

  test('an old import that returns is no new step', async () => {
    const sheet = await (await ana.model.sheets.export({ class: 'IfcWall' })).text();
    await ana.model.sheets.import(sheet.replace('EI30', 'EI60'));
    for (const _ of [1, 2]) await model.revise(ratedWalls({ WallA: 'EI60', WallB: 'EI30' }));
    review = await ana.review();
    rate('EI90', 'WallB');
    await review.saved();
    await model.revise(walls());
    await waitFor('EI60 ana pending', 'EI90 ana pending');
    expect(await review.undo()).toMatchObject([{ value: 'EI90' }]);
  });
});

describe.skipIf(!existsSync(OFFICE))("where the file's data type is not the standard's", () => {
  const reference = (object, value) => ({ object, set: 'Pset_SpaceCommon', name: 'Reference', value });

  test('a user who chose no type can set, undo, redo and settle, also where a room lacks the property', async () => {
    await open(readFileSync(OFFICE));
    const [first, second] = review.spaces().map((space) => space.id);
    const propertyOf = async (room) =>
      (await service.get(`${model.path}/objects/${room}`)).sets.Pset_SpaceCommon.Reference;
    const inFile = await propertyOf(first);
    expect(inFile.type).toBe('IfcLabel');
    await model.submit('ben', reference(first, 'by request'), { ...reference(second), remove: true });
    await waitFor('by request ben pending', 'null ben pending');

    review.change([reference(first, 'both'), reference(second, 'both')]);
    await review.undo();
    review.redo();
    await expectLive('both ana pending', 'both ana pending');
    expect((await propertyOf(first)).type).toBe('IfcLabel');

    await model.submit('ben', { ...reference(first, 'rival'), replaces: [] });
    await expect.poll(() => review.conflicts()).toHaveLength(1);
    review.resolve(review.conflicts()[0].edits.find(({ by }) => by === 'ben'));
    await expectLive('both ana pending', 'rival ana pending');
  });
});

test('an edit whose revision has been deleted is pending after a redo, as it was before', async () => {
  await open(walls());
  rate('EI60');
  await review.saved();
  const { id: current } = await model.revise(walls());
  await service.delete(`${model.path}/revisions/${model.revision}`);
  await expect.poll(() => review.revision().id).toBe(current);
  await review.undo();
  review.redo();
  await expectLive('EI60 ana pending');
});
