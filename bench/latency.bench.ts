// Times an edit from one client to each of the others, beside Hocuspocus, which checks and stores nothing.
import { setTimeout as sleep } from 'node:timers/promises';
import { type Join, joinStoreyboard, withClients, withHocuspocus } from './live/clients.ts';
import { withRelay } from './live/relay.ts';
import { streamEdits } from './live/stream.ts';
import { createTowerModel, type TowerModel } from './live/tower-model.ts';
import { type Benchmark, formatMs, formatRatio, quantile, repeat } from './support/benchmark.ts';
import { withService } from './support/service.ts';

const CLIENTS = 50;
const NODES = 200;
const ROUNDS = 4;
const MEASURED_MS = 3000;
/**
 * The warm-up is long enough for the compilers of the servers and the clients, which would otherwise slow whoever goes
 * first.
 */
const WARM_UP = { perSecond: 200, compression: false, durationMs: 8000 };

interface Load {
  perSecond: number;
  compression: boolean;
  durationMs: number;
}

const LOADS: Load[] = [false, true].flatMap((compression) =>
  [50, 200].map((perSecond) => ({ perSecond, compression, durationMs: MEASURED_MS })),
);

const delaysOf = (
  join: Join,
  { nextRecord }: TowerModel,
  { perSecond, compression, durationMs }: Load,
): Promise<number[]> =>
  withClients(
    CLIENTS,
    () => join({ compression }),
    async (clients) => {
      // Each client writes, and each object is edited, before any is timed.
      await streamEdits(clients, { perSecond: NODES, nextRecord, during: sleep(1000) });
      const { delays, lost } = await streamEdits(clients, { perSecond, nextRecord, during: sleep(durationMs) });
      if (lost) throw new Error(`${lost} edits did not arrive`);
      return delays;
    },
  );

export default (({ report }) =>
  withService((service) =>
    withRelay((relay) =>
      withHocuspocus(async (room) => {
        // Each round uses new documents: a client's work for an update grows with all who ever wrote to its document.
        const round = async (load: Load): Promise<Record<'storeyboard' | 'hocuspocus' | 'bare', number[]>> => {
          const tower = await createTowerModel(service, NODES);
          return {
            storeyboard: await delaysOf(joinStoreyboard(service, tower), tower, load),
            hocuspocus: await delaysOf(room(), tower, load),
            bare: await delaysOf(joinStoreyboard({ url: relay }, tower), tower, load),
          };
        };
        await round(WARM_UP);
        for (const load of LOADS) {
          // They take turns, so that a busy moment of the machine does not fall on one alone.
          const rounds = await repeat(ROUNDS, () => round(load));
          for (const [name, share] of Object.entries({ median: 0.5, p99: 0.99 })) {
            const delayOf = (server: keyof (typeof rounds)[number]): number =>
              quantile(
                rounds.flatMap((delays) => delays[server]),
                share,
              );
            const withRatio = (time: number): string =>
              `${formatMs(time)}, ${formatRatio(time / delayOf('hocuspocus'))}`;
            report(
              `edit to peer, ${CLIENTS} clients, ${load.perSecond} a second, ${load.compression ? 'compressed' : 'plain'}: ${name}`,
              `${withRatio(delayOf('storeyboard'))} Hocuspocus (${formatMs(delayOf('hocuspocus'))}); a bare relay: ${withRatio(delayOf('bare'))}`,
            );
          }
        }
      }),
    ),
  )) satisfies Benchmark;
