// Puts as many SDK clients on one model as it takes, all present, some moving and editing. They share this process,
// which sets the pace, and so do without compression.
import { setTimeout as sleep } from 'node:timers/promises';
import { Storeyboard } from '@storeyboard/sdk';
import { LIMITS } from '../core/limits.ts';
import { socketClass } from './live/clients.ts';
import { waitUntil } from './live/stream.ts';
import { createTowerModel } from './live/tower-model.ts';
import { type Benchmark, formatMs, measureMs, quantile } from './support/benchmark.ts';
import { ADMIN_TOKEN, withService } from './support/service.ts';

const EDITS_PER_SECOND = 25;
const JOIN_BATCH_SIZE = 50;
const MOVES_PER_EDIT = 4;

export default (({ report }) =>
  withService(async (service) => {
    const tower = await createTowerModel(service, 100);
    let sockets = 0;
    class CountedSocket extends socketClass(false) {
      number = ++sockets;
    }
    const client = new Storeyboard({ url: service.url, token: ADMIN_TOKEN, WebSocket: CountedSocket });
    const model = client.project(tower.sdk.id).model(tower.id);
    const reviews: Awaited<ReturnType<typeof model.open>>[] = [];
    try {
      const joining = await measureMs(async () => {
        while (reviews.length < LIMITS.sockets)
          reviews.push(...(await Promise.all(Array.from({ length: JOIN_BATCH_SIZE }, () => model.open()))));
      });
      report(`${LIMITS.sockets} clients join, ${JOIN_BATCH_SIZE} at a time`, formatMs(joining));

      const saves: Promise<number>[] = [];
      for (const [i, review] of reviews.entries()) {
        for (let move = 0; move < MOVES_PER_EDIT; move++)
          reviews[(i + move * 125) % reviews.length]?.presence.set({
            cursor: [i, move],
            selection: tower.spaces.slice(0, 3),
          });
        review.change([tower.nextRecord()]);
        saves.push(measureMs(() => review.saved()));
        await sleep(1000 / EDITS_PER_SECOND);
      }
      const delays = await Promise.all(saves);
      report(
        `each edits once, up to ${EDITS_PER_SECOND} edits and ${EDITS_PER_SECOND * MOVES_PER_EDIT} moves a second: until saved`,
        `median ${formatMs(quantile(delays, 0.5))}, p99 ${formatMs(quantile(delays, 0.99))}`,
      );

      const countMissing = (seen: (review: (typeof reviews)[number]) => number, expected: number): number =>
        reviews.reduce((sum, review) => sum + expected - seen(review), 0);
      const lostEdits = (): number => countMissing((review) => review.edits().length, reviews.length);
      const unseenPeers = (): number =>
        countMissing(({ presence }) => presence.peers().filter(({ cursor }) => cursor).length, reviews.length - 1);
      await waitUntil(() => !lostEdits() && !unseenPeers());
      report(
        'sockets dropped; edits and peers missing at any client',
        `${sockets - reviews.length}; ${lostEdits()}, ${unseenPeers()}`,
      );
    } finally {
      for (const review of reviews) review.close();
    }
  })) satisfies Benchmark;
