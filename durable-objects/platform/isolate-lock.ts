// Objects that share an isolate share its memory, so they read files one at a time, under this lock. They poll rather
// than wait on each other's promises: an object can be reset at any moment, and would never release the lock.

import { SECOND } from '../../core/time.ts';

interface QueueEntry {
  renewedAt: number;
}

export interface IsolateLock {
  /** Lets other requests run. The holder keeps the lock, and shows that it is still alive. */
  pause(): Promise<void>;
  readonly hasWaiters: boolean;
}

/** An entry that has not been renewed for this long is dropped, since its object may have been reset. */
const STALE_AFTER_MS = 10 * SECOND;
const POLL_INTERVAL_MS = 10;

/** The first entry holds the lock, and the others wait for it. */
const queue = new Set<QueueEntry>();

function lockHolder(): QueueEntry | undefined {
  for (const entry of queue) {
    if (Date.now() - entry.renewedAt < STALE_AFTER_MS) return entry;
    queue.delete(entry);
  }
  return undefined;
}

export async function withIsolateLock<Result>(work: (lock: IsolateLock) => Promise<Result>): Promise<Result> {
  const entry = { renewedAt: 0 };
  const wait = async (milliseconds: number): Promise<void> => {
    await scheduler.wait(milliseconds);
    queue.add(Object.assign(entry, { renewedAt: Date.now() }));
  };
  try {
    await wait(0);
    while (lockHolder() !== entry) await wait(POLL_INTERVAL_MS);
    return await work({
      pause: () => wait(0),
      get hasWaiters() {
        return queue.size > 1;
      },
    });
  } finally {
    queue.delete(entry);
  }
}
