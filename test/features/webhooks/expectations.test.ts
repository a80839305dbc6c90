import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { useService } from '../../support/service.ts';
import { id, ratedWalls } from '../../support/small-house.ts';

const service = useService();

test('an issue that resolves and reopens itself tells the webhooks', async () => {
  const heard = new Set();
  const receiver = createServer(async (request, reply) => {
    const { data } = await json(request);
    heard.add(`${data.by}: ${data.issue.status}`);
    reply.end();
  });
  await once(receiver.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void receiver.close());

  const model = await service.model(ratedWalls({ Wall: 'EI30' }));
  const url = `http://127.0.0.1:${receiver.address().port}/`;
  await service.post(`${model.project.path}/webhooks`, { url, events: ['issue.updated'] });
  const expects = { object: id('Wall'), set: 'Pset_WallCommon', name: 'FireRating', value: 'EI60' };
  await service.post(`${model.project.path}/issues`, { title: 'Rating', pin: { model: model.id }, expects });

  await service.revise(model, ratedWalls({ Wall: 'EI60' }));
  await expect.poll(() => [...heard]).toEqual(['storeyboard: resolved']);
  await service.revise(model, ratedWalls({ Wall: 'EI30' }));
  await expect.poll(() => [...heard]).toEqual(['storeyboard: resolved', 'storeyboard: open']);
});
