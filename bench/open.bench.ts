// Times `model.open()`, until the SDK has listed the storeys and the edits.
import * as Y from 'yjs';
import { joinStoreyboard, withHocuspocus } from './live/clients.ts';
import { waitUntil } from './live/stream.ts';
import { createTowerModel } from './live/tower-model.ts';
import { type Benchmark, formatMs, measureMs, quantile, repeat } from './support/benchmark.ts';
import { withService } from './support/service.ts';

const [NODES, EDITS] = [2000, 10_000];
const RUNS = 7;

export default (({ report }) =>
  withService(async (service) => {
    const tower = await createTowerModel(service, NODES);
    await tower.overwrite(EDITS);
    const reportMedian = async (what: string, run: () => Promise<number>): Promise<void> =>
      report(`2,000 nodes and 10,000 live edits: ${what}`, formatMs(quantile(await repeat(RUNS, run), 0.5)));

    async function open(): Promise<void> {
      const review = await tower.sdk.model(tower.id).open();
      const isComplete = review.storeys().length === NODES / 100 && review.edits().length === EDITS;
      review.close();
      if (!isComplete) throw new Error('the review is incomplete');
    }
    await reportMedian('opening with the SDK', () => measureMs(open));
    await reportMedian('the same, when the object must first wake', async () => {
      await service.miniflare.unsafeEvictDurableObject('storeyboard', 'ModelObject', {
        name: `${tower.sdk.id}/${tower.id}`,
      });
      return measureMs(open);
    });

    const plain = { compression: false };
    const join = joinStoreyboard(service, tower);
    await reportMedian('syncing a stock client', () => measureMs(async () => (await join(plain)).leave()));
    await withHocuspocus(async (room) => {
      const other = room();
      const [source, writer, reader] = [await join(plain), await other(plain), await other(plain)];
      Y.applyUpdate(writer.awareness.doc, Y.encodeStateAsUpdate(source.awareness.doc));
      await waitUntil(() => reader.edits.size === EDITS);
      await reportMedian('the same from Hocuspocus', () => measureMs(async () => (await other(plain)).leave()));
      for (const client of [source, writer, reader]) client.leave();
    });
  })) satisfies Benchmark;
