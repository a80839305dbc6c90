import type * as Y from 'yjs';
import type { Message } from '../../../core/protocol/messages.ts';

const INITIAL_BATCH_LENGTH = 256 * 1024;
/** This pause keeps to half the server's rate, which leaves room for presence. */
const INITIAL_PAUSE_MS = 10;
const MAX_BATCHES_IN_FLIGHT = 4;

/** Puts unsaved records into the document and onto the socket, in batches that stay within the server's limits. */
export class Sender<Item extends { id: string }> {
  readonly #map: string;
  readonly #unsaved: () => Item[];
  readonly #send: (message: Message) => void;
  /** These records are in the document and have no outcome yet. Each id maps to the record's length as JSON. */
  readonly inFlight = new Map<string, number>();
  #doc: Y.Doc | undefined;
  #batchLength = INITIAL_BATCH_LENGTH;
  #pauseMs = INITIAL_PAUSE_MS;
  #isScheduled = false;

  constructor(map: string, unsaved: () => Item[], send: (message: Message) => void) {
    this.#map = map;
    this.#unsaved = unsaved;
    this.#send = send;
  }

  /** Gives the sender a synced document to write to, or takes it away. */
  setDoc(doc: Y.Doc | undefined): void {
    this.#doc = doc;
    this.schedule();
  }

  slowDown(): void {
    this.#batchLength /= 2;
    this.#pauseMs = Math.min(this.#pauseMs * 4, 1000);
  }

  /** Waits for the caller's code to end, so that records made in a loop travel together. */
  schedule(): void {
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    queueMicrotask(() => this.#sendBatch());
  }

  #sendBatch(): void {
    const doc = this.#doc;
    const batch = doc ? this.#nextBatch() : [];
    this.#isScheduled = batch.length > 0;
    if (!doc || !batch.length) return;
    doc.once('update', (bytes) => this.#send({ kind: 'update', bytes }));
    doc.transact(() => {
      for (const record of batch) doc.getMap(this.#map).set(record.id, record);
    });
    setTimeout(() => this.#sendBatch(), this.#pauseMs);
  }

  #nextBatch(): Item[] {
    let waiting = 0;
    for (const length of this.inFlight.values()) waiting += length;
    if (waiting >= MAX_BATCHES_IN_FLIGHT * this.#batchLength) return [];
    const batch: Item[] = [];
    let total = 0;
    for (const record of this.#unsaved()) {
      if (this.inFlight.has(record.id)) continue;
      const { length } = JSON.stringify(record);
      total += length;
      if (batch.length && total > this.#batchLength) break;
      this.inFlight.set(record.id, length);
      batch.push(record);
    }
    return batch;
  }
}
