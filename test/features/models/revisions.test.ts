import { existsSync, readFileSync } from 'node:fs';
import { Storeyboard } from '@storeyboard/sdk';
import { describe, expect, test } from 'vitest';
import { ADMIN_TOKEN } from '../../support/api.ts';
import { member } from '../../support/sdk-clients.ts';
import { useService } from '../../support/service.ts';
import { id, ratedWalls, smallHouse } from '../../support/small-house.ts';
import { openModel, rating, withCalls } from '../edits/support.ts';

const service = useService();
const sample = (name) => `../shared/data/models/${name}.ifc`;
const wall = (FireRating, guid = 'Wall') =>
  smallHouse({ walls: { Wall: { guid, sets: { Pset_WallCommon: { FireRating } } } } });
const pathOf = (model, revision) => `${model.path}/revisions/${revision}`;
const numbersOf = async (model) => (await service.list(`${model.path}/revisions`)).map(({ number }) => number);

describe('restoring a revision', () => {
  test('makes a new one with its own copy of the file, once for a repeated request', async () => {
    const model = await openModel(service, wall('EI30'));
    await service.revise(model, wall('EI45'), 'wrong.ifc');
    const { revisions } = (await member(service, model, 'ana')).model;
    const restored = await revisions.restore(model.revision, { idempotencyKey: 'once' });
    expect(restored).toMatchObject({ number: 3, restoredFrom: 1, filename: 'model.ifc', by: 'ana', current: true });
    expect(await revisions.restore(model.revision, { idempotencyKey: 'once' })).toMatchObject({ id: restored.id });
    await (await member(service, model, 'boss', 'admin')).model.revisions.delete(model.revision);
    expect(String(await service.download(`${model.path}/ifc`))).toBe(wall('EI30'));
  });

  test('leaves each edit in the state that it had, and judges later ones against the file', async () => {
    const before = { Adopted: 'EI30', Same: 'EI30', Late: 'EI30' };
    const model = await openModel(service, ratedWalls(before));
    await model.submit('ana', rating('Adopted', 'EI60'));
    const good = await model.revise(ratedWalls({ ...before, Adopted: 'EI60' }));
    await model.submit('ana', rating('Same', 'EI30'));
    for (const _ of [1, 2]) await model.revise(ratedWalls({ ...before, Adopted: 'EI60', Late: 'EI45' }));
    await model.submit('ben', rating('Late', 'EI90'));
    await model.restore(good.id);
    expect(await model.live()).toEqual(['EI60 ana applied', 'EI30 ana pending', 'EI90 ben conflict']);
  });

  test('is refused for a failed or unknown revision, and to a reviewer', async () => {
    const model = await openModel(service, wall('EI30'));
    const failed = await model.revise('not a model');
    const { token } = await service.grant(model.project, 'rae', 'reviewer');
    const statusOf = async (revision, options?) =>
      (await service.problem('POST', `${pathOf(model, revision)}/restore`, options)).status;
    expect([await statusOf(failed.id), await statusOf(model.id), await statusOf(model.revision, { token })]).toEqual([
      409, 404, 403,
    ]);
    expect(await numbersOf(model)).toEqual([2, 1]);
  });
});

describe('deleting a revision', () => {
  test('frees its files and its tables, and keeps its number', async () => {
    const model = await openModel(service, wall('EI30'));
    const [second, third] = [await model.revise(wall('EI45')), await model.revise(wall('EI60'))];
    const failed = await model.revise('not a model');
    const sql = (revision, query) =>
      service.sql('RevisionObject', `${model.project.id}/${model.id}/${revision}`, query);
    const stored = async () => ({
      files: (await service.storedFiles()).some((key) => key.includes(second.id) || key.includes(failed.id)),
      tables: (await sql(second.id, "SELECT 1 FROM sqlite_master WHERE name NOT GLOB '_*'")).length > 0,
      changes: (await sql(third.id, 'SELECT 1 FROM changes')).length > 0,
    });
    await service.list(`${model.path}/changes`);
    expect(await stored()).toEqual({ files: true, tables: true, changes: true });

    for (const revision of [second, failed]) await service.delete(pathOf(model, revision.id));
    expect(await stored()).toEqual({ files: false, tables: false, changes: false });
    const path = pathOf(model, second.id);
    for (const [method, gone] of [
      ['GET', path],
      ['GET', `${path}/ifc`],
      ['DELETE', path],
      ['POST', `${path}/restore`],
      ['GET', `${model.path}/changes?from=${second.id}`],
      ['GET', `${model.path}/objects?revision=${second.id}`],
    ])
      expect(await service.problem(method, gone)).toMatchObject({ status: 404 });
    expect(JSON.stringify(await service.list(`${model.path}/changes`))).toMatch(/EI30.*EI60/);
    await model.revise(wall('EI90'));
    expect(await numbersOf(model)).toEqual([5, 3, 1]);
  });

  test('is refused for the current one, and to an editor', async () => {
    const model = await openModel(service, wall('EI30'));
    const current = await model.revise(wall('EI45'));
    expect(await service.problem('DELETE', pathOf(model, current.id))).toMatchObject({
      status: 409,
      code: 'current-revision',
    });
    const token = await model.tokenOf('ana');
    expect(await service.problem('DELETE', pathOf(model, model.revision), { token })).toMatchObject({ status: 403 });
    expect(await numbersOf(model)).toEqual([2, 1]);
  });

  test.each([
    ['EI60', 'conflict'],
    ['EI30', 'applied'],
  ])('keeps a late edit of %s on it as %s, under the new GlobalId', async (value, state) => {
    const model = await openModel(service, wall('EI30', 'One'));
    const review = await (await member(service, model, 'ana')).review();
    review.disconnect();
    review.change([rating('One', value)]);
    const second = await model.revise(wall('EI30', 'Two'));
    await model.revise(wall('EI30', 'Three'));
    for (const revision of [model.revision, second.id]) await service.delete(pathOf(model, revision));
    review.connect();
    await review.saved();
    expect(await service.list(`${model.path}/edits`)).toMatchObject([{ object: id('Three'), value, state }]);
  });

  test('makes a sheet from it an error that says why', async () => {
    const model = await openModel(service, wall('EI30'));
    const body = String(await service.download(`${model.path}/sheet?class=IfcWall`)).replace('EI30', 'EI60');
    await model.revise(wall('EI30'));
    await service.delete(pathOf(model, model.revision));
    expect(await service.problem('POST', `${model.path}/sheet`, { body })).toMatchObject({
      status: 422,
      errors: [{ row: 2, column: 'Version', detail: expect.stringContaining('revision 1, which has been deleted') }],
    });
  });
});

test('an archive keeps deleted and restored revisions, withdrawals, and all that a later file can bring back', async () => {
  const model = await openModel(service, wall('EI30', 'One'));
  const [, second] = await model.submit('ana', rating('One', 'EI60'), rating('One', 'EI90'));
  await model.withdraw('ana', { ids: [second] });
  const issue = await model.raise({ pin: { model: model.id, object: id('One'), position: [1, 2, 1] } });
  const adopting = await model.revise(wall('EI60', 'Two'));
  await model.restore(adopting.id);
  await model.revise(smallHouse({ walls: { Wall: { guid: 'Two', storey: 'Upper' } } }));
  await model.revise(smallHouse({ walls: { Other: {} } }));
  await service.delete(pathOf(model, model.revision));

  const operator = new Storeyboard({ url: service.url, token: ADMIN_TOKEN, storage: false });
  const archive = await (await operator.project(model.project.id).archive.export()).arrayBuffer();
  const project = (await operator.projects.import(new Uint8Array(archive))).id;
  const moved = (path) => path.replace(model.project.id, project);
  const copy = withCalls(service, { ...model, path: moved(model.path), project: { path: moved(model.project.path) } });
  expect(await service.list(`${copy.path}/history`)).toEqual(await service.list(`${model.path}/history`));
  expect((await service.list(`${copy.path}/revisions`)).map(({ restoredFrom }) => restoredFrom)).toEqual([
    undefined,
    undefined,
    2,
    undefined,
  ]);

  expect(await copy.revise(wall('EI30', 'Two'))).toMatchObject({ number: 6, summary: { returned: 1 } });
  expect((await service.get(moved(issue))).pin).toMatchObject({ object: id('Two'), position: [1, 2, 1] });
  await copy.submit('ben', rating('One', 'EI60', { revision: model.revision, replaces: [] }));
  expect(await copy.live()).toEqual(['EI60 ana pending', 'EI60 ben conflict']);
});

describe('the summary', () => {
  test('counts the corrections that a file lost, whether or not they had left the live edits', async () => {
    const model = await openModel(service, ratedWalls({ Early: 'EI30', Late: 'EI30', Other: 'EI30' }));
    await model.submit('ana', ...['Early', 'Late', 'Other'].map((name) => rating(name, 'EI60')));
    await model.revise(ratedWalls({ Early: 'EI60', Late: 'EI30', Other: 'EI60' }));
    await model.revise(ratedWalls({ Early: 'EI60', Late: 'EI60', Other: 'EI60' }));
    const { summary } = await model.revise(ratedWalls({ Early: 'EI30', Late: 'EI30', Other: 'EI90' }));
    expect(summary).toMatchObject({ returned: 2, pending: 2, conflict: 0, notReturned: 0 });
  });

  describe.skipIf(!existsSync(sample('duplex_arch_rev_20110505')))('of real files', () => {
    const [may, september, other] = ['duplex_arch_rev_20110505', 'duplex_arch_rev_20110907', 'fzk_haus_archicad20'].map(
      (name) => () => readFileSync(sample(name)),
    );

    test('counts the new GlobalIds that the list of changes has', async () => {
      const model = await openModel(service, may());
      for (const file of [september, may]) {
        const { summary } = await model.revise(file());
        const listed = (await service.list(`${model.path}/changes`)).filter(({ change }) => change === 'reidentified');
        expect([summary.reidentified, listed.length, summary.previous.unrelated]).toEqual([19, 19, false]);
      }
    });

    test('warns of a wrong file and counts the pins that it orphans, but not of the right one after it', async () => {
      const model = await openModel(service, september());
      const [space] = await service.list(`${model.path}/objects?class=IfcSpace`);
      for (const pin of [{ space: space.id }, {}]) await model.raise({ pin: { model: model.id, ...pin } });
      const wrong = await model.revise(other());
      expect(wrong.summary).toMatchObject({
        orphanedPins: 1,
        previous: { id: model.revision, number: 1, sharedObjects: 0, unrelated: true },
      });
      expect((await model.revise(september())).summary).toMatchObject({
        orphanedPins: 0,
        previous: { id: wrong.id, unrelated: false },
      });
    });
  });
});

describe('an edit', () => {
  const objectsOf = async (model) =>
    (await service.list(`${model.path}/edits`)).map(({ object, state }) => `${object} ${state}`);

  test('stays with the id that its author gave once a file has both the old and the new one', async () => {
    const model = await openModel(service, wall('EI30', 'One'));
    await model.submit('ana', rating('One', 'EI60'));
    await model.revise(wall('EI30', 'Two'));
    await model.submit('ben', rating('Two', 'W2', { name: 'Reference' }));
    const sets = { Pset_WallCommon: { FireRating: 'EI30' } };
    await model.revise(smallHouse({ walls: { Wall: { guid: 'One', sets }, Twin: { guid: 'Two' } } }));
    expect(await objectsOf(model)).toEqual([`${id('One')} pending`, `${id('Two')} pending`]);
  });

  test('of a type follows it to a new GlobalId, after a file that lacks it too', async () => {
    const model = await openModel(service, smallHouse());
    await model.submit('ana', rating('WallType', 'EI60'));
    await model.revise(smallHouse().replace(id('WallType'), id('Other')).replace("'WallType'", "'Other'"));
    await model.revise(smallHouse().replace(id('WallType'), id('NewType')));
    expect(await objectsOf(model)).toEqual([`${id('NewType')} pending`]);
  });
});
