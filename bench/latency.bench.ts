// From one client's edit to its arrival at each of 49 others, beside Hocuspocus, which checks and stores nothing.
import { setTimeout as sleep } from 'node:timers/promises';
import { type Join, joinStoreyboard, withClients, withHocuspocus } from './live/clients.ts';
import { withRelay } from './live/relay.ts';
import { type Site, towerSite } from './live/site.ts';
import { streamEdits } from './live/stream.ts';
import { type Benchmark, milliseconds, quantile, repeated, times } from './support/benchmark.ts';
import { withService } from './support/service.ts';

const CLIENTS = 50;
const NODES = 200;
const ROUNDS = 4;
const MEASURED = 3000;
/** Long enough for the compilers of the servers and the clients, which would otherwise slow whoever goes first. */
const WARM_UP = { perSecond: 200, compression: false, lasts: 8000 };

interface Load {
  perSecond: number;
  compression: boolean;
  lasts: number;
}

const LOADS: Load[] = [false, true].flatMap((compression) =>
  [50, 200].map((perSecond) => ({ perSecond, compression, lasts: MEASURED })),
);

const delaysOf = (join: Join, { nextRecord }: Site, { perSecond, compression, lasts }: Load): Promise<number[]> =>
  withClients(
    CLIENTS,
    () => join({ compression }),
    async (clients) => {
      // Each client writes, and each object is edited, before any is timed.
      await streamEdits(clients, { perSecond: NODES, nextRecord, during: sleep(1000) });
      const { delays, lost } = await streamEdits(clients, { perSecond, nextRecord, during: sleep(lasts) });
      if (lost) throw new Error(`${lost} edits did not arrive`);
      return delays;
    },
  );

export default (({ report }) =>
  withService((service) =>
    withRelay((relay) =>
      withHocuspocus(async (room) => {
        // In new documents: a client's work for each update grows with all who ever wrote to its document.
        const round = async (load: Load): Promise<Record<'ours' | 'theirs' | 'bare', number[]>> => {
          const site = await towerSite(service, NODES);
          return {
            ours: await delaysOf(joinStoreyboard(service, site), site, load),
            theirs: await delaysOf(room(), site, load),
            bare: await delaysOf(joinStoreyboard({ url: relay }, site), site, load),
          };
        };
        await round(WARM_UP);
        for (const load of LOADS) {
          // They take turns, so that a busy moment of the machine does not fall on one alone.
          const rounds = await repeated(ROUNDS, () => round(load));
          for (const [name, share] of Object.entries({ median: 0.5, p99: 0.99 })) {
            const figure = (server: keyof (typeof rounds)[number]): number =>
              quantile(
                rounds.flatMap((delays) => delays[server]),
                share,
              );
            const beside = (time: number): string => `${milliseconds(time)}, ${times(time / figure('theirs'))}`;
            report(
              `edit to peer, ${CLIENTS} clients, ${load.perSecond} a second, ${load.compression ? 'compressed' : 'plain'}: ${name}`,
              `${beside(figure('ours'))} Hocuspocus (${milliseconds(figure('theirs'))}); a bare relay: ${beside(figure('bare'))}`,
            );
          }
        }
      }),
    ),
  )) satisfies Benchmark;
