// What an object keeps in memory at the limits: heap and buffers after a garbage collection, the Worker's code included.
import { LIMITS } from '../core/limits.ts';
import { towerSite } from './live/site.ts';
import { type Benchmark, mebibytes } from './support/benchmark.ts';
import { withInspectedService } from './support/service.ts';

const REPLACED = 500_000;

export default (async ({ report }) => {
  await withInspectedService(async (service) => {
    report('the Worker, before any request', mebibytes(await service.retained()));
    const site = await towerSite(service, LIMITS.nodes);
    await site.overwrite(LIMITS.liveEdits);
    report('a model with 20,000 nodes and 50,000 live edits', mebibytes(await service.retained()));

    const open = async (): Promise<void> => (await site.sdk.model(site.id).open()).close();
    const peak = await service.inspector.peakMemory(() => Promise.all(Array.from({ length: 5 }, open)));
    report('  its peak, garbage included, while five clients open it at once', mebibytes(peak));

    let most = 0;
    for (let replaced = 0; replaced < REPLACED; replaced += 10_000) {
      await site.overwrite(10_000);
      most = Math.max(most, await service.retained());
    }
    report('  the most during 500,000 replaced edits, taken every 10,000', mebibytes(most));
    report('  after them', mebibytes(await service.retained()));
  });

  await withInspectedService(async (service) => {
    const { sdk, id, spaces } = await towerSite(service, 200);
    const board = await sdk.issues.open();
    for (let i = 0; i < LIMITS.issues; i++)
      board.create({ title: `Door ${i} is too narrow`, pin: { model: id, space: spaces[i % spaces.length] } });
    await board.saved().finally(() => board.close());
    report('a project with 20,000 pinned issues', mebibytes(await service.retained()));
  });
}) satisfies Benchmark;
