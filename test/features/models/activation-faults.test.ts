import { expect, test } from 'vitest';
import { useFaultyService } from '../../faults/faulty-service.ts';
import { id, smallHouse } from '../../support/small-house.ts';
import { openModel, rating } from '../edits/support.ts';

const service = useFaultyService();
const house = (walls) => smallHouse({ walls, spaces: {} });

/** These come before, between and after the writes of an activation. */
const CALLS = [
  'REVISION.changes.idsMissingFrom',
  'REVISION.objects.get',
  'MODEL.pins.place',
  'PROJECT.modelEvents.revisionFinished',
];

test.concurrent.for(CALLS)('a restore ends the same when the reply to %s is lost', async (call) => {
  const model = await openModel(service, house({ Renamed: { guid: 'One' }, Lost: {} }));
  await model.submit('ana', rating('One', 'EI60'), rating('Lost', 'EI60'));
  const issue = await model.raise({ pin: { model: model.id, object: id('One'), position: [1, 2, 1] } });
  const good = await model.revise(house({ Renamed: { guid: 'Two' } }));
  const state = async () => [await service.list(`${model.path}/edits`), (await service.get(issue)).pin];
  const before = await state();
  for (const storey of ['Ground', 'Upper'])
    await model.revise(house({ Renamed: { guid: 'Three', storey }, Lost: { guid: 'Found', storey } }));

  await service.watch(model.project, { call, how: 'lost' });
  expect((await model.restore(good.id)).summary).toMatchObject({ pending: 1, orphaned: 1, orphanedPins: 0 });
  expect(await service.watched(model.project)).toMatchObject({ struck: true });
  expect(await state()).toEqual(before);
  await model.revise(house({ Renamed: { guid: 'Four' }, Lost: { guid: 'Again' } }));
  expect((await state())[0]).toMatchObject([{ object: id('Four') }, { object: id('Again') }]);
});
