import { expect, test } from 'vitest';
import { useService } from '../../support/service.ts';
import { id, smallHouse } from '../../support/small-house.ts';

const service = useService();
const rating = (object, rest) => ({ object: id(object), set: 'Pset_WallCommon', name: 'FireRating', ...rest });

test("an occurrence's edit stays pending when the file takes up the type's edit that its author saw", async () => {
  const model = await service.model(smallHouse());
  await service.post(`${model.path}/edits`, { edits: [rating('WallType', { value: 'EI60' })] });
  await service.post(`${model.path}/edits`, { edits: [rating('WallB', { value: 'EI90' })] });
  await service.revise(model, smallHouse({ typeSets: { Pset_WallCommon: { FireRating: 'EI60' } } }));
  expect(await service.list(`${model.path}/edits`)).toMatchObject([{ state: 'applied' }, { state: 'pending' }]);
});

test('naming an unknown edit does not let an inherited property be removed', async () => {
  const model = await service.model(smallHouse());
  const body = { edits: [rating('WallB', { remove: true, replaces: [crypto.randomUUID()] })] };
  expect(await service.problem('POST', `${model.path}/edits`, { body })).toMatchObject({ code: 'inherited-property' });
});

test('an Idempotency-Key that is repeated with further edits stores none of them', async () => {
  const model = await service.model(smallHouse());
  const edits = [rating('WallA', { value: 'EI60' }), rating('WallB', { value: 'EI90' })];
  const send = (count) =>
    service.send('POST', `${model.path}/edits`, {
      body: { edits: edits.slice(0, count) },
      headers: { 'idempotency-key': 'once' },
    });
  expect([(await send(1)).status, (await send(2)).status, (await send(1)).status]).toEqual([201, 409, 201]);
  expect(await service.list(`${model.path}/history`)).toHaveLength(1);
});
