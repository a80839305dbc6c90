import { Storeyboard } from '@storeyboard/sdk';
import { expect, test } from 'vitest';
import { unreliableNetwork } from '../support/network.ts';
import { useService } from '../support/service.ts';

const service = useService();

test('an issue that the device kept before a field existed shows the default of that field', async () => {
  const project = await service.project();
  await service.post(`${project.path}/issues`, { title: 'Door', labels: ['Fire'] });
  const { token } = await service.grant(project, 'ana', 'reviewer');
  const network = unreliableNetwork();
  const kept = new Map();
  const withoutLabels = (value) =>
    JSON.parse(JSON.stringify(value, (key, item) => (key === 'labels' ? undefined : item)));
  const storage = {
    read: async (prefix) =>
      [...kept].flatMap(([key, value]) => (key.startsWith(prefix) && value ? withoutLabels(value) : [])),
    write: async (entries) => {
      for (const [key, value] of entries) kept.set(key, value);
    },
    clear: async () => kept.clear(),
  };
  const open = () =>
    new Storeyboard({ url: service.url, token, storage, ...network.options }).project(project.id).issues.open();
  (await open()).close();

  network.goDown();
  const board = await open();
  expect(board.list()).toMatchObject([{ title: 'Door', labels: [] }]);
  expect(board.list({ label: 'Fire' })).toEqual([]);
  board.close();
});
