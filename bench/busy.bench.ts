// Times edits while a large file is being read and drawn. Locally all objects share one thread,
// so this is the worst case.
import { setTimeout as sleep } from 'node:timers/promises';
import { joinStoreyboard, withClients } from './live/clients.ts';
import { streamEdits } from './live/stream.ts';
import { createTowerModel } from './live/tower-model.ts';
import { type Benchmark, formatMs, quantile } from './support/benchmark.ts';
import { largeFile } from './support/inputs.ts';
import { withService } from './support/service.ts';

export default (({ file, report }) =>
  withService(async (service) => {
    const path = file ?? largeFile(51);
    const tower = await createTowerModel(service, 200);
    const join = joinStoreyboard(service, tower);
    const load = { perSecond: 50, nextRecord: tower.nextRecord };
    await withClients(
      10,
      () => join({ compression: false }),
      async (clients) => {
        await streamEdits(clients, { ...load, during: sleep(2000) });
        const model = await service.createEmptyModel();
        const revision = await service.upload(model, path);
        const during = service.waitUntilReady(revision, 'geometry').then(() => service.get(`${model.path}/findings`));
        const { delays, lost } = await streamEdits(clients, { ...load, during });
        const [median, p99, max] = [0.5, 0.99, 1].map((share) => formatMs(quantile(delays, share)));
        report(
          `edit to peer, 10 clients, 50 a second, while ${file ?? '51 MiB'} is read and drawn`,
          `median ${median}, p99 ${p99}, most ${max}, ${lost} lost`,
        );
      },
    );
  })) satisfies Benchmark;
