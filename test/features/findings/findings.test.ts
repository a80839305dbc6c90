import { expect, test } from 'vitest';
import { useService } from '../../support/service.ts';
import { id, smallHouse } from '../../support/small-house.ts';

const service = useService();

const SPRINKLER = 'sprinkler-automatic-without-protection';
const EXTERNAL = { set: 'Pset_WallCommon', name: 'IsExternal' };

async function house(options) {
  const model = await service.model(smallHouse(options));
  const names = Object.fromEntries(['A', 'B', 'C', 'Ground', 'Upper'].map((name) => [id(name), name]));
  return {
    ...model,
    edit: (object, edit) => service.post(`${model.path}/edits`, { edits: [{ object: id(object), ...edit }] }),
    found: async (query = '') =>
      (await service.list(`${model.path}/findings${query}`, 1)).map(({ code, object }) => `${names[object]} ${code}`),
  };
}

test("a finding goes when an edit mends it, on the object or on its type, and comes back with the type's value", async () => {
  const { edit, found } = await house({
    typeSets: { Pset_WallCommon: { IsExternal: 'yes' } },
    walls: {
      A: { typed: true },
      B: { typed: true },
      C: { typed: true, sets: { Pset_WallCommon: { IsExternal: true } } },
    },
  });
  expect(await found()).toEqual(['A wrong-value-type', 'B wrong-value-type']);
  await edit('A', { ...EXTERNAL, value: true });
  expect(await found()).toEqual(['B wrong-value-type']);
  await edit('C', { ...EXTERNAL, remove: true });
  expect(await found()).toEqual(['B wrong-value-type', 'C wrong-value-type']);
  await edit('WallType', { ...EXTERNAL, value: false });
  expect(await found()).toEqual([]);
});

test('a finding comes when an edit causes it, and can be filtered', async () => {
  const { edit, found } = await house();
  const set = 'Pset_BuildingStoreyCommon';
  for (const storey of ['Ground', 'Upper'])
    await edit(storey, { set, name: 'SprinklerProtectionAutomatic', value: true });
  expect(await found()).toEqual([`Ground ${SPRINKLER}`, `Upper ${SPRINKLER}`]);
  expect(await found(`?object=${id('Upper')}`)).toEqual([`Upper ${SPRINKLER}`]);
  expect(await found('?code=wrong-value-type')).toEqual([]);
  await edit('Ground', { set, name: 'SprinklerProtection', value: true });
  expect(await found()).toEqual([`Upper ${SPRINKLER}`]);
});

test('an edit of a type causes a finding on each occurrence, once', async () => {
  const { edit, found, path } = await house({ walls: { A: { typed: true }, B: { typed: true }, C: {} } });
  await edit('WallType', {
    set: 'Pset_SpaceFireSafetyRequirements',
    name: 'SprinklerProtectionAutomatic',
    value: true,
  });
  await edit('A', { ...EXTERNAL, value: false });
  expect(await found()).toEqual([`A ${SPRINKLER}`, `B ${SPRINKLER}`]);
  expect(await service.problem('GET', `${path}/findings?cursor=edited:x`)).toMatchObject({ code: 'invalid-cursor' });
});
