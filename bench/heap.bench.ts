// Measures what an object keeps in memory at the limits: heap and buffers after a garbage collection, the Worker's
// code included.
import { formatCount, LIMITS } from '../core/limits.ts';
import { createTowerModel } from './live/tower-model.ts';
import { type Benchmark, formatMiB } from './support/benchmark.ts';
import { withInspectedService } from './support/service.ts';

const REPLACED_EDITS = 500_000;

export default (async ({ report }) => {
  await withInspectedService(async (service) => {
    report('the Worker, before any request', formatMiB(await service.retainedBytes()));
    const tower = await createTowerModel(service, LIMITS.nodes);
    await tower.overwrite(LIMITS.liveEdits);
    report(
      `a model with ${formatCount(LIMITS.nodes)} nodes and ${formatCount(LIMITS.liveEdits)} live edits`,
      formatMiB(await service.retainedBytes()),
    );

    const open = async (): Promise<void> => (await tower.sdk.model(tower.id).open()).close();
    const peak = await service.inspector.peakMemory(() => Promise.all(Array.from({ length: 5 }, open)));
    report('  its peak, garbage included, while five clients open it at once', formatMiB(peak));

    let maxRetained = 0;
    for (let replaced = 0; replaced < REPLACED_EDITS; replaced += 10_000) {
      await tower.overwrite(10_000);
      maxRetained = Math.max(maxRetained, await service.retainedBytes());
    }
    report('  the most during 500,000 replaced edits, taken every 10,000', formatMiB(maxRetained));
    report('  after them', formatMiB(await service.retainedBytes()));
  });

  await withInspectedService(async (service) => {
    const { sdk, id, spaces } = await createTowerModel(service, 200);
    const board = await sdk.issues.open();
    for (let i = 0; i < LIMITS.issues; i++)
      board.create({ title: `Door ${i} is too narrow`, pin: { model: id, space: spaces[i % spaces.length] } });
    await board.saved().finally(() => board.close());
    report(`a project with ${formatCount(LIMITS.issues)} pinned issues`, formatMiB(await service.retainedBytes()));
  });
}) satisfies Benchmark;
