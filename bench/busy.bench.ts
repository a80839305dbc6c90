// Edits while a large file is being read and drawn. Locally all objects share one thread, so this is the worst case.
import { setTimeout as sleep } from 'node:timers/promises';
import { joinStoreyboard, withClients } from './live/clients.ts';
import { towerSite } from './live/site.ts';
import { streamEdits } from './live/stream.ts';
import { type Benchmark, milliseconds, quantile } from './support/benchmark.ts';
import { largeFile } from './support/inputs.ts';
import { withService } from './support/service.ts';

export default (({ file, report }) =>
  withService(async (service) => {
    const path = file ?? largeFile(51);
    const site = await towerSite(service, 200);
    const join = joinStoreyboard(service, site);
    const load = { perSecond: 50, nextRecord: site.nextRecord };
    await withClients(
      10,
      () => join({ compression: false }),
      async (clients) => {
        await streamEdits(clients, { ...load, during: sleep(2000) });
        const model = await service.emptyModel();
        const revision = await service.upload(model, path);
        const during = service.ready(revision, 'geometry').then(() => service.get(`${model.path}/findings`));
        const { delays, lost } = await streamEdits(clients, { ...load, during });
        const [median, p99, most] = [0.5, 0.99, 1].map((share) => milliseconds(quantile(delays, share)));
        report(
          `edit to peer, 10 clients, 50 a second, while ${file ?? '51 MiB'} is read and drawn`,
          `median ${median}, p99 ${p99}, most ${most}, ${lost} lost`,
        );
      },
    );
  })) satisfies Benchmark;
