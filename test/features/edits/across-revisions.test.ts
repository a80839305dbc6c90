import { describe, expect, test } from 'vitest';
import { member } from '../../support/sdk-clients.ts';
import { useService } from '../../support/service.ts';
import { id, ratedWalls, smallHouse } from '../../support/small-house.ts';
import { rating } from './support.ts';

const service = useService();
const submit = (model, ...edits) => service.post(`${model.path}/edits`, { edits });
const states = async (model) => (await service.list(`${model.path}/edits`)).map(({ state }) => state);
const shown = async (model, object, query = '') =>
  (await service.get(`${model.path}/objects/${id(object)}${query}`)).sets.Pset_WallCommon.FireRating;
const raise = async (model, fields) =>
  `${model.project.path}/issues/${(await service.post(`${model.project.path}/issues`, { title: 'Look', ...fields })).id}`;

describe('edits', () => {
  const BEFORE = { Adopted: 'EI30', Ignored: 'EI30', Overruled: 'EI30', Removed: 'EI30' };
  const AFTER = { Adopted: 'EI60', Ignored: 'EI30', Overruled: 'EI120' };
  const STATES = ['applied', 'pending', 'conflict', 'orphaned'];

  test('are compared with each new file', async () => {
    const model = await service.model(ratedWalls(BEFORE));
    await submit(model, ...Object.keys(BEFORE).map((name) => rating(name, 'EI60')));
    expect((await service.revise(model, ratedWalls(AFTER))).summary).toMatchObject({
      applied: 1,
      pending: 1,
      conflict: 1,
      orphaned: 1,
      reidentified: 0,
    });
    expect(await states(model)).toEqual(STATES);
    expect(await shown(model, 'Adopted')).toMatchObject({ value: 'EI60', source: 'occurrence' });
    expect(await shown(model, 'Overruled')).toMatchObject({ value: 'EI60', disputed: true });
    expect(await shown(model, 'Overruled', `?revision=${model.revision}`)).toMatchObject({ value: 'EI30' });

    await service.revise(model, ratedWalls(BEFORE));
    expect(await states(model)).toEqual(Array(4).fill('pending'));
    expect(await service.list(`${model.path}/history`)).toHaveLength(4);
  });

  test('made offline on the old revision are compared the same way, and the client moves on live', async () => {
    const model = await service.model(ratedWalls(BEFORE));
    const [away, present] = [
      await (await member(service, model, 'ana')).review(),
      await (await member(service, model, 'ben')).review(),
    ];
    away.disconnect();
    for (const name of Object.keys(BEFORE)) away.set(id(name), 'Pset_WallCommon', 'FireRating', 'EI60');
    const next = await service.revise(model, ratedWalls(AFTER));
    await expect.poll(() => present.revision().id).toBe(next.id);
    away.connect();
    await away.saved();
    expect(await states(model)).toEqual(STATES);
    expect(away.edits().map(({ state }) => state)).toEqual(STATES);

    away.resolve(away.conflicts()[0].shown);
    await away.saved();
    await service.revise(model, ratedWalls(AFTER));
    expect(await shown(model, 'Overruled')).toEqual({
      type: 'IfcLabel',
      kind: 'single',
      value: 'EI60',
      source: 'edit',
    });
  });

  test('stay pending when the author adopts a value that the edit had replaced', async () => {
    const model = await service.model(ratedWalls({ Wall: 'EI30' }));
    await submit(model, rating('Wall', 'EI60'), rating('Wall', 'EI90'));
    await service.revise(model, ratedWalls({ Wall: 'EI60' }));
    expect(await states(model)).toEqual(['pending']);
  });

  test('in conflict both stay, even when the file takes one side', async () => {
    const model = await service.model(ratedWalls({ Wall: 'EI30' }));
    await submit(model, rating('Wall', 'EI60', { replaces: [] }), rating('Wall', 'EI90', { replaces: [] }));
    for (let i = 0; i < 2; i++)
      expect((await service.revise(model, ratedWalls({ Wall: 'EI60' }))).summary).toMatchObject({
        applied: 1,
        conflict: 1,
      });
    expect(await states(model)).toEqual(['conflict', 'conflict']);
  });

  test("that keep an occurrence from its type's edit are not taken for applied", async () => {
    const model = await service.model(smallHouse());
    await submit(model, rating('WallType', 'EI45'), rating('WallB', 'EI15'));
    await service.revise(model, smallHouse());
    expect((await shown(model, 'WallB')).value).toBe('EI15');
  });

  test('are never written in a unit that they were not made in', async () => {
    const model = await service.model(smallHouse().replace('$,.METRE.', '.MILLI.,.METRE.'));
    const review = await (await member(service, model, 'ana')).review();
    review.set(id('WallA'), 'Qto_WallBaseQuantities', 'Height', 2700);
    await review.saved();
    review.disconnect();
    review.set(id('WallA'), 'Qto_WallBaseQuantities', 'Width', 200);
    await service.revise(model, smallHouse());
    review.connect();
    await review.saved();
    const quantities = async () =>
      (await service.get(`${model.path}/objects/${id('WallA')}`)).sets.Qto_WallBaseQuantities;
    expect(await quantities()).toMatchObject({
      Height: { value: 2700, unit: 'mm', disputed: true },
      Width: { unit: 'mm', disputed: true },
    });
    expect((await review.object(id('WallA'))).sets.Qto_WallBaseQuantities).toEqual(await quantities());
    expect(await service.problem('GET', `${model.path}/ifc`)).toMatchObject({ status: 409 });
    expect(() => review.resolve(review.conflicts()[0].shown)).toThrow('in mm');
    review.set(id('WallA'), 'Qto_WallBaseQuantities', 'Height', 2.7);
    await review.saved();
    expect((await quantities()).Height).toEqual({
      type: 'IfcLengthMeasure',
      kind: 'quantity',
      value: 2.7,
      unit: 'm',
      source: 'edit',
    });
  });

  test('made while a file is read are kept', async () => {
    const model = await service.model(ratedWalls({ Wall: 'EI30' }));
    const uploading = service.revise(model, ratedWalls({ Wall: 'EI45' }));
    for (let i = 0; i < 20; i++)
      await submit(model, { object: id('Wall'), set: 'Review', name: `Note ${i}`, value: i });
    await uploading;
    expect(await states(model)).toEqual(Array(20).fill('pending'));
  });
});

describe('an object with a new GlobalId', () => {
  const house = (guid) =>
    smallHouse({
      walls: { Wall: { guid: `Wall${guid}` } },
      spaces: { Hall: { storey: 'Ground', guid: `Hall${guid}` } },
    });

  test('keeps its edits, history, pins and expectations, also those that arrive two revisions late', async () => {
    const model = await service.model(house('One'));
    const [{ id: first }] = (await submit(model, rating('WallOne', 'EI60'))).edits;
    const early = await raise(model, {
      pin: { model: model.id, space: id('HallOne') },
      expects: rating('WallOne', 'EI60'),
    });
    for (const guid of ['Two', 'Three']) await service.revise(model, house(guid));
    const late = await raise(model, { pin: { model: model.id, space: id('HallOne') } });
    await submit(model, rating('WallOne', 'EI90', { revision: model.revision, replaces: [first] }));

    for (const issue of [early, late])
      expect((await service.get(issue)).pin).toMatchObject({ space: id('HallThree'), orphaned: false });
    expect((await service.get(early)).expects.object).toBe(id('WallThree'));
    expect(await service.list(`${model.path}/edits`)).toMatchObject([
      { object: id('WallThree'), value: 'EI90', state: 'pending' },
    ]);
    expect(await service.list(`${model.path}/history?object=${id('WallThree')}`)).toHaveLength(2);
    expect((await (await member(service, model, 'ana')).review()).edits()).toMatchObject([{ object: id('WallThree') }]);
  });
});

describe('issues', () => {
  test('follow their object to another storey, are orphaned while it is gone, and return with it', async () => {
    const model = await service.model(smallHouse({ walls: { Wall: {} } }));
    const issue = await raise(model, { pin: { model: model.id, object: id('Wall') } });
    const issueAfter = async (walls) => (await service.revise(model, smallHouse({ walls }))) && service.get(issue);
    expect((await issueAfter({ Wall: { storey: 'Upper' } })).pin).toMatchObject({
      storey: id('Upper'),
      orphaned: false,
    });
    expect(await issueAfter({})).toMatchObject({
      pin: { storey: id('Upper'), orphaned: true },
      place: { object: 'Wall' },
    });
    expect(await service.list(`${model.project.path}/issues?within=${id('Upper')}`)).toHaveLength(1);
    expect((await issueAfter({ Wall: {} })).pin).toMatchObject({ storey: id('Ground'), orphaned: false });
  });

  test('keep their position until their object moves to another storey', async () => {
    const model = await service.model(smallHouse({ walls: { Wall: {} } }));
    const issue = await raise(model, { pin: { model: model.id, object: id('Wall'), position: [1, 2, 1] } });
    await service.revise(model, smallHouse({ walls: { Wall: {} } }));
    expect((await service.get(issue)).pin).toMatchObject({ storey: id('Ground'), position: [1, 2, 1] });
    await service.revise(model, smallHouse({ walls: { Wall: { storey: 'Upper' } } }));
    const { storey, position } = (await service.get(issue)).pin;
    expect([storey, position]).toEqual([id('Upper'), undefined]);
  });

  test('that arrive after the file which meets their expectation resolve themselves', async () => {
    const model = await service.model(ratedWalls({ Wall: 'EI60' }));
    const issue = await raise(model, { pin: { model: model.id }, expects: rating('Wall', 'EI60') });
    await expect.poll(async () => (await service.get(issue)).status).toBe('resolved');
  });

  test('pinned offline to what has since been removed are kept, as orphans', async () => {
    const model = await service.model(smallHouse());
    await service.revise(model, smallHouse({ spaces: {} }));
    const issue = await service.get(await raise(model, { pin: { model: model.id, space: id('Attic') } }));
    expect(issue).toMatchObject({ pin: { orphaned: true, storey: id('Upper') }, place: { space: 'Attic' } });
  });

  test.each([true, false])(
    "that expect a value follow the file, not the edits, and leave people's decisions alone (pinned: %s)",
    async (isPinned) => {
      const model = await service.model(ratedWalls({ Wall: 'EI30' }));
      const issue = await raise(model, { pin: isPinned ? { model: model.id } : null, expects: rating('Wall', 'EI60') });
      const statusAfter = async (value) =>
        (await service.revise(model, ratedWalls({ Wall: value }))) && (await service.get(issue)).status;
      await submit(model, rating('Wall', 'EI60'));
      expect(await statusAfter('EI30')).toBe('open');
      expect(await statusAfter('EI60')).toBe('resolved');
      await service.model(smallHouse(), model.project);
      await service.patch(issue, { status: 'closed' });
      expect(await statusAfter('EI60')).toBe('closed');
      expect(await statusAfter('EI45')).toBe('open');
    },
  );
});

test('of two uploads the later started ends up current, even if it ends first', async () => {
  const model = await service.emptyModel();
  const slow = await service.post(`${model.path}/uploads`, {});
  const quick = await service.revise(model, ratedWalls({ Wall: 'later' }));
  await service.ok('PUT', `${model.path}/uploads/${slow.id}/parts/1`, { body: ratedWalls({ Wall: 'earlier' }) });
  await service.post(`${model.path}/uploads/${slow.id}/complete`);
  expect(await service.settled(model, slow.id)).toMatchObject({ status: 'ready', current: false });
  expect(await service.get(model.path)).toMatchObject({ revision: quick.id });
  expect((await shown(model, 'Wall')).value).toBe('later');
  expect((await shown(model, 'Wall', `?revision=${slow.id}`)).value).toBe('earlier');
});
