import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { utf16 } from '../../support/ifc.ts';
import { useService } from '../../support/service.ts';
import { id, ratedWalls, smallHouse } from '../../support/small-house.ts';

const service = useService();

const rating = (object, value, rest = {}) => ({
  object: id(object),
  set: 'Pset_WallCommon',
  name: 'FireRating',
  value,
  ...rest,
});

test('uploading the written file applies every pending edit, and changes nothing else', async () => {
  const model = await service.model(smallHouse());
  const edits = [
    rating('WallA', null, { remove: true }),
    rating('WallType', 'EI90'),
    { object: id('WallB'), set: 'Pset_WallCommon', name: 'IsExternal', value: false },
    { object: id('Hall'), set: 'Qto_SpaceBaseQuantities', name: 'NetFloorArea', value: 12.5 },
    { object: id('Ground'), set: 'Pset_PropertyAgreement', name: 'AgreementType', value: 'LEASE' },
  ];
  await service.post(`${model.path}/edits`, { edits });
  const file = await service.download(`${model.path}/ifc`);
  expect(await service.download(`${model.path}/ifc`)).toEqual(file);

  const { id: to } = await service.revise(model, file);
  expect((await service.list(`${model.path}/edits`)).map(({ state }) => state)).toEqual(edits.map(() => 'applied'));
  const changes = await service.list(`${model.path}/changes?from=${model.revision}&to=${to}`);
  expect(changes.map(({ object }) => object).filter((object) => object !== id('WallType'))).toEqual(
    ['Ground', 'Hall', 'WallA', 'WallB'].map(id),
  );
  expect(await service.download(`${model.path}/ifc`)).toEqual(file);
});

test('conflicts refuse the download, unless they are to be skipped', async () => {
  const model = await service.model(ratedWalls({ A: 'EI30', B: 'EI30' }));
  for (const edit of [rating('A', 'EI60'), rating('A', 'EI90'), rating('B', 'EI15'), rating('B', 'EI15')])
    await service.post(`${model.path}/edits`, { edits: [{ ...edit, replaces: [] }] });
  expect(await service.problem('GET', `${model.path}/ifc`)).toMatchObject({
    status: 409,
    code: 'open-conflicts',
    conflicts: 1,
  });
  expect(String(await service.download(`${model.path}/ifc?conflicts=skip`))).toBe(ratedWalls({ A: 'EI30', B: 'EI15' }));
});

test('a zipped file in UTF-16 comes back unzipped, in UTF-16; an old revision comes without edits', async () => {
  const model = await service.emptyModel();
  const first = utf16(ratedWalls({ A: 'Tür' }));
  const { id: old } = await service.revise(model, zipSync({ 'm.ifc': first }), 'Häuschen.ifczip');
  await service.post(`${model.path}/edits`, { edits: [rating('A', 'EI60')] });
  expect(await service.download(`${model.path}/ifc`)).toEqual(utf16(ratedWalls({ A: 'EI60' })));

  await service.revise(model, smallHouse());
  const reply = await service.ok('GET', `${model.path}/revisions/${old}/ifc`);
  expect(reply.headers.get('content-disposition')).toMatch(/H%C3%A4uschen\.ifc$/);
  expect(Buffer.from(await reply.arrayBuffer())).toEqual(first);
});

test('there is nothing to download before a file has been read', async () => {
  const model = await service.emptyModel();
  const { id: failed } = await service.revise(model, 'Hello');
  expect(await service.problem('GET', `${model.path}/ifc`)).toMatchObject({ code: 'no-revision' });
  expect(await service.problem('GET', `${model.path}/revisions/${failed}/ifc`)).toMatchObject({ status: 409 });
});
