import { setTimeout as sleep } from 'node:timers/promises';
import type { EditRecord } from '../../core/schemas/edits.ts';
import type { StockClient } from './clients.ts';

const MAX_WAIT_MS = 30_000;

interface EditStreamOptions {
  perSecond: number;
  /** The stream ends when this promise settles. */
  during: Promise<unknown>;
  nextRecord(): EditRecord;
}

interface EditStreamResult {
  /** Each edit has one delay for each other client, in milliseconds. */
  delays: number[];
  lost: number;
}

/** Waits for a condition, but not for ever. */
export async function waitUntil(isMet: () => boolean, timeoutMs = MAX_WAIT_MS): Promise<void> {
  for (const end = Date.now() + timeoutMs; !isMet() && Date.now() < end; ) await sleep(20);
}

/**
 * The clients take turns to edit at a steady rate, whatever the server does. A delay counts from the moment at which
 * the edit was written.
 */
export async function streamEdits(
  clients: StockClient[],
  { perSecond, during, nextRecord }: EditStreamOptions,
): Promise<EditStreamResult> {
  const writtenAt = new Map<string, number>();
  const delays: number[] = [];
  const observer: Parameters<StockClient['edits']['observe']>[0] = ({ keysChanged }, { local }) => {
    if (local) return;
    for (const key of keysChanged)
      if (writtenAt.has(key)) delays.push(performance.now() - (writtenAt.get(key) as number));
  };
  for (const { edits } of clients) edits.observe(observer);

  let isOver = false;
  const ending = during.finally(() => {
    isOver = true;
  });
  for (const start = performance.now(); !isOver; ) {
    const record = nextRecord();
    const writer = clients[writtenAt.size % clients.length] as StockClient;
    writtenAt.set(record.id, performance.now());
    writer.edits.set(record.id, record);
    const pause = start + (writtenAt.size * 1000) / perSecond - performance.now();
    if (pause > 0) await sleep(pause);
  }
  await ending;
  const expected = writtenAt.size * (clients.length - 1);
  await waitUntil(() => delays.length >= expected);
  for (const { edits } of clients) edits.unobserve(observer);
  return { delays, lost: expected - delays.length };
}
