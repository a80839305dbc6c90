import { expect, test } from 'vitest';
import { tower } from '../../bench/live/tower.ts';
import { member } from '../support/sdk-clients.ts';
import { useCappedService } from './support.ts';

const service = useCappedService();

test('a project takes 20,000 issues, and another only when one is deleted', { timeout: 400_000 }, async () => {
  const { file, spaces } = tower(200);
  const model = await service.model(file);
  const issues = `${model.project.path}/issues`;
  const board = await (await member(service, model, 'ana')).board();
  for (let i = 1; i < 20_000; i++)
    board.create({ title: `Issue ${i}`, pin: { model: model.id, space: spaces[i % spaces.length] } });
  await board.saved();
  const last = await service.post(issues, { title: 'The last' });
  expect(last.number).toBe(20_000);

  const full = { code: 'too-many-issues', detail: expect.stringContaining('20,000') };
  expect(await service.problem('POST', issues, { body: { title: 'One more' } })).toMatchObject({
    ...full,
    status: 413,
  });
  board.create({ title: 'One more' });
  await expect(board.saved()).rejects.toMatchObject({ code: full.code });
  await service.post(`${issues}/${last.id}/comments`, { text: 'Comments are still taken' });

  await service.kill();
  await service.start();
  await service.delete(`${issues}/${last.id}`);
  expect(await service.post(issues, { title: 'In its place' })).toMatchObject({ number: 20_001 });
  const fresh = await (await member(service, model, 'ben')).board();
  expect(fresh.list().map(({ number }) => number)).toEqual([
    ...Array.from({ length: 19_999 }, (_, i) => i + 1),
    20_001,
  ]);
});

test('issues with 10,000 objects each fill a project, and it still opens', { timeout: 400_000 }, async () => {
  const model = await service.model(tower(1).file);
  const issues = `${model.project.path}/issues`;
  const objectsOf = (issue) =>
    Array.from({ length: 10_000 }, (_, i) => ({ model: model.id, object: `${issue}_${i}`.padStart(22, '0') }));
  for (let i = 0; i < 60; i++) await service.post(issues, { title: 'Doors', objects: objectsOf(i) });
  const body = { title: 'Doors', objects: objectsOf(60) };
  expect(await service.problem('POST', issues, { body })).toMatchObject({ code: 'document-full' });

  await service.kill();
  await service.start();
  const board = await (await member(service, model, 'ana')).board();
  const within = objectsOf(59).at(-1).object;
  expect(board.list({ within })).toMatchObject([{ number: 60 }]);
  expect(await service.list(`${issues}?within=${within}`)).toMatchObject([{ number: 60 }]);
});
