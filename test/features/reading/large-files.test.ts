import { expect, test } from 'vitest';
import { tiledBuilding } from '../../../bench/support/tiling.ts';
import { useKillableService } from '../../support/service.ts';

const HEAP = 48;
const service = useKillableService({ MINIFLARE_WORKERD_V8_FLAGS: `--max-old-space-size=${HEAP}` });

test('a file larger than the heap, with a kill in the middle of reading, is read whole', async () => {
  const tiles = [...tiledBuilding(80 << 20)];
  const idsIn = (text) => Array.from(text.matchAll(/=IFCFURNITURE\('(.{22})'/g), ([, globalId]) => globalId);
  const file = Buffer.concat(tiles.map((text) => Buffer.from(text)));
  const model = await service.emptyModel();
  const { id } = await service.post(`${model.path}/revisions`, file);
  const revision = () => service.get(`${model.path}/revisions/${id}`);
  await expect.poll(async () => (await revision()).progress, { interval: 5 }).toBeGreaterThan(0);
  expect((await revision()).status).toBe('reading');
  await service.kill();

  await service.start();
  expect(await service.settled(model, id)).toMatchObject({ status: 'ready', progress: 1 });
  const furniture = await service.list(`${model.path}/objects?class=IfcFurniture`);
  expect(furniture.map((object) => object.id)).toEqual(tiles.flatMap(idsIn));
  const stools = furniture.filter(({ name }) => name.startsWith('Stool'));
  expect(new Set(stools.map(({ sets, storey }) => `${Object.keys(sets).length} sets in ${storey}`))).toEqual(
    new Set([`6 sets in ${stools[0].storey}`]),
  );

  await service.post(`${model.path}/edits`, {
    edits: [{ object: stools.at(-1).id, set: 'Other', name: 'Other mark', value: 'Stool 89!' }],
  });
  const at = file.lastIndexOf("Stool 89'") + 'Stool 89'.length;
  const wanted = Buffer.concat([file.subarray(0, at), Buffer.from('!'), file.subarray(at)]);
  expect((await service.download(`${model.path}/ifc`)).equals(wanted)).toBe(true);
});
