import { beforeEach, describe, expect, test } from 'vitest';
import { member } from '../support/sdk-clients.ts';
import { useService } from '../support/service.ts';
import { id, smallHouse } from '../support/small-house.ts';

const service = useService();
let [model, ana, mine, theirs] = [];
beforeEach(async () => {
  model = await service.model(smallHouse());
  ana = await member(service, model, 'ana');
  [mine, theirs] = [await ana.review(), await (await member(service, model, 'ben')).review()];
});

const rate = (review, value, wall = 'WallA') => review.set(id(wall), 'Pset_WallCommon', 'FireRating', value);
const shown = async (review, wall = 'WallA') => (await review.object(id(wall))).sets.Pset_WallCommon?.FireRating;
const waitUntilSynced = async () => {
  await Promise.all([mine.saved(), theirs.saved()]);
  const ids = (review) =>
    review
      .edits()
      .map((edit) => edit.id)
      .sort();
  const stored = (await service.list(`${model.path}/edits`)).map((edit) => edit.id).sort();
  await expect.poll(() => [ids(mine), ids(theirs)]).toEqual([stored, stored]);
};

test('the structure is there at once, lowest storey first', () => {
  expect(mine.storeys().map(({ name }) => name)).toEqual(['Ground', 'Upper']);
  expect(mine.spaces(id('Upper')).map(({ name }) => name)).toEqual(['Attic']);
  expect(mine.spaces(id('Building'))).toHaveLength(2);
  expect(mine.revision()).toMatchObject({ id: model.revision, schema: 'IFC4' });
});

test('a change shows at once, says when it is saved, and reaches the others', async () => {
  const editCounts = [];
  theirs.subscribe(() => editCounts.push(theirs.edits().length));
  rate(mine, 'EI60');
  expect(mine.edits()).toMatchObject([{ value: 'EI60', by: 'ana', saved: false }]);
  expect(mine.status()).toMatchObject({ online: true, saved: false, unsaved: 1 });
  await mine.saved();
  expect([mine.edits()[0].saved, mine.status().saved]).toEqual([true, true]);
  await expect.poll(() => editCounts).toContain(1);
  expect(await theirs.object(id('WallA'))).toEqual(await ana.model.objects.get(id('WallA')));
});

test('a new property shows with the type, kind and unit that the server gave it', async () => {
  mine.set(id('Hall'), 'Pset_SpaceCommon', 'NetPlannedArea', 12);
  mine.set(id('Hall'), 'Pset_PropertyAgreement', 'AgreementType', 'LEASE');
  mine.set(id('Hall'), 'Review', 'Widths', [1, 2]);
  mine.set(id('Hall'), 'Review', 'Measured', 10, { type: 'IfcAreaMeasure' });
  for (const value of [null, 11]) mine.set(id('Hall'), 'Review', 'Measured', value);
  await waitUntilSynced();
  const { sets } = await theirs.object(id('Hall'));
  expect(sets).toEqual((await ana.model.objects.get(id('Hall'))).sets);
  expect([sets.Pset_SpaceCommon.NetPlannedArea.unit, sets.Review.Measured.unit]).toEqual(['m²', 'm²']);
});

test('what is read stays the same object until it changes', async () => {
  const [nodes, edits, status] = [mine.nodes(), mine.edits(), mine.status()];
  expect([mine.edits() === edits, mine.status() === status]).toEqual([true, true]);
  rate(theirs, 'EI60');
  await waitUntilSynced();
  expect([mine.nodes() === nodes, mine.edits() === edits]).toEqual([true, false]);
});

test("one user's successive values never conflict", async () => {
  for (let i = 0; i < 500; i++) rate(mine, `EI${i}`);
  await waitUntilSynced();
  expect(theirs.edits()).toMatchObject([{ value: 'EI499', state: 'pending' }]);
  expect(await service.list(`${model.path}/history`)).toHaveLength(500);
});

test('a conflict shows both values and authors, and one call settles it', async () => {
  theirs.disconnect();
  rate(theirs, 'EI90');
  rate(mine, 'EI60');
  await mine.saved();
  theirs.connect();
  await waitUntilSynced();
  const [conflict] = mine.conflicts();
  expect(conflict.edits.map(({ by, value }) => `${by} ${value}`).sort()).toEqual(['ana EI60', 'ben EI90']);
  expect(await shown(theirs)).toMatchObject({ value: conflict.shown.value, disputed: true });
  mine.resolve(conflict.edits.find(({ by }) => by === 'ben'));
  await waitUntilSynced();
  expect([theirs.conflicts(), (await shown(theirs)).value]).toEqual([[], 'EI90']);
});

test("a viewer's write is refused at once, not queued", async () => {
  const vic = await member(service, model, 'vic', 'viewer');
  const [review, board] = [await vic.review(), await vic.board()];
  expect(() => rate(review, 'EI60')).toThrow(expect.objectContaining({ code: 'forbidden' }));
  expect(() => board.create({ title: 'No' })).toThrow(expect.objectContaining({ code: 'forbidden' }));
  expect([review.canWrite, review.edits(), review.status().saved, board.list()]).toEqual([false, [], true, []]);
});

test('a refusal is reported once, and its content is kept until it is dismissed', async () => {
  const bad = mine.set(id('WallA'), 'Pset_WallCommon', 'IsExternal', 'perhaps');
  rate(mine, 'EI60');
  await expect.poll(() => mine.status().saved).toBe(true);
  await expect(mine.saved()).rejects.toMatchObject({ code: 'invalid-value', details: { refused: [{ id: bad.id }] } });
  await mine.saved();
  expect(mine.edits()).toMatchObject([{ value: 'EI60' }]);
  expect(mine.refused()).toMatchObject([
    { record: { value: 'perhaps' }, detail: expect.stringContaining('true or false') },
  ]);
  mine.dismiss(bad.id);
  expect(mine.refused()).toEqual([]);
  expect(() => mine.set(id('WallA'), 'Review', 'Size', Number.NaN)).toThrow('NaN');
});

test('a typo between two values, made offline, leaves no conflict behind', async () => {
  mine.disconnect();
  for (const value of ['EI60', 90, 'EI90']) rate(mine, value);
  mine.connect();
  await expect(mine.saved()).rejects.toMatchObject({ code: 'invalid-value' });
  expect(mine.edits()).toMatchObject([{ value: 'EI90', state: 'pending' }]);
});

describe('undo', () => {
  test("goes back step by step to the file's value", async () => {
    for (const value of ['EI60', 'EI90', 'EI120']) rate(mine, value);
    for (const value of ['EI90', 'EI60', 'EI30']) {
      await mine.undo();
      expect((await shown(mine)).value).toBe(value);
    }
    expect(mine.canUndo()).toBe(false);
    await waitUntilSynced();
    expect((await shown(theirs)).value).toBe('EI30');
  });

  test("takes back a change of many objects as one, and gives the type's value back", async () => {
    mine.change(
      ['WallA', 'WallB'].map((wall) => ({
        object: id(wall),
        set: 'Pset_WallCommon',
        name: 'FireRating',
        value: 'EI60',
      })),
    );
    expect(await mine.undo()).toHaveLength(2);
    await waitUntilSynced();
    expect([await shown(theirs), await shown(theirs, 'WallB')]).toMatchObject([
      { value: 'EI30' },
      { value: 'EI15', source: 'type' },
    ]);
  });

  test("brings back another user's value, also in a later visit", async () => {
    rate(theirs, 'EI90');
    await waitUntilSynced();
    const edit = rate(mine, 'EI60');
    await waitUntilSynced();
    const later = await ana.review();
    await later.undo(edit);
    expect((await shown(later)).value).toBe('EI90');
  });

  test("never touches another user's newer work", async () => {
    const edit = rate(mine, 'EI60');
    await waitUntilSynced();
    const newer = rate(theirs, 'EI90');
    await waitUntilSynced();
    expect(await mine.undo()).toEqual([]);
    for (const target of [edit, newer]) await expect(mine.undo(target)).rejects.toMatchObject({ code: 'not-undoable' });
  });
});

test('presence tells who is where, until they leave', async () => {
  mine.presence.set({ storey: id('Upper') });
  expect(() => mine.presence.set({ note: 'x'.repeat(9000) })).toThrow('8 KiB');
  mine.presence.set({ selection: [id('Attic')] });
  await expect
    .poll(() => theirs.presence.peers())
    .toMatchObject([{ user: { id: 'ana' }, storey: id('Upper'), selection: [id('Attic')] }]);
  mine.disconnect();
  await expect.poll(() => theirs.presence.peers()).toEqual([]);
  mine.connect();
  await expect.poll(() => theirs.presence.peers()).toMatchObject([{ storey: id('Upper') }]);
});

test('an issue made offline shows at once in its place, and then gets its number', async () => {
  const board = await ana.board();
  board.disconnect();
  const issue = board.create({ title: 'Low', pin: { model: model.id, space: id('Attic') } });
  board.update(issue.id, { assignee: 'ben' });
  board.comment(issue.id, 'Mind your head');
  const expected = {
    assignee: 'ben',
    pin: { storey: id('Upper') },
    place: { space: 'Attic' },
    comments: [{ text: 'Mind your head', author: 'ana' }],
  };
  expect(board.list({ within: id('Upper') })).toMatchObject([{ ...expected, number: null, saved: false }]);
  board.connect();
  await board.saved();
  expect(board.list({ within: id('Upper') })).toMatchObject([{ ...expected, number: 1, saved: true }]);
});
