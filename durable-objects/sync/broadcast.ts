import * as Y from 'yjs';
import { type Control, writeMessage } from '../../core/protocol/messages.ts';
import type { Peer } from './peer.ts';
import { Throttle } from './throttle.ts';

/** Each socket adds this to the pause between messages. A compressed one adds more, as it deflates each anew. */
const PAUSE_PER_SOCKET_MS = { plain: 0.04, compressed: 0.3 };
const MAX_PAUSE_MS = 50;
/** Merging decodes and copies an update, which pays only for small ones. */
const MAX_MERGEABLE_BYTES = 16 * 1024;

function pauseMsFor(peers: Peer[]): number {
  const { plain, compressed } = PAUSE_PER_SOCKET_MS;
  const total = peers.reduce((sum, { attachment }) => sum + (attachment.isCompressed ? compressed : plain), 0);
  return Math.min(total, MAX_PAUSE_MS);
}

/** Sends stored updates to everyone, in batches under load. An outcome is sent after the update that it reports on. */
export class Broadcast {
  readonly #peers: () => Peer[];
  readonly #throttle: Throttle;
  #isHeld = false;
  #updates: Uint8Array[] = [];
  #outcomes: [Peer, Control][] = [];

  constructor(peers: () => Peer[]) {
    this.#peers = peers;
    this.#throttle = new Throttle(
      () => this.flush(),
      () => pauseMsFor(peers()),
    );
  }

  /** Holds back the updates that the work causes, to send them in one message. */
  async batch(work: () => Promise<void>): Promise<void> {
    this.#isHeld = true;
    try {
      await work();
    } finally {
      this.#isHeld = false;
      if (this.#updates.length || this.#outcomes.length) this.#throttle.request();
    }
  }

  queueUpdate(update: Uint8Array): void {
    if (!this.#peers().length) return;
    const isLarge = update.length > MAX_MERGEABLE_BYTES;
    if (isLarge) this.flush();
    this.#updates.push(update);
    if (isLarge) this.flush();
    else if (!this.#isHeld) this.#throttle.request();
  }

  queueOutcome(peer: Peer, control: Control): void {
    if (!peer.attachment.wantsOutcomes) return;
    this.#outcomes.push([peer, control]);
    if (!this.#isHeld) this.#throttle.request();
  }

  flush(): void {
    const [updates, outcomes] = [this.#updates, this.#outcomes];
    this.#updates = [];
    this.#outcomes = [];
    if (updates.length) {
      const message = writeMessage({ kind: 'update', bytes: Y.mergeUpdates(updates) });
      for (const peer of this.#peers()) peer.sendBytes(message);
    }
    for (const [peer, control] of outcomes) peer.send({ kind: 'control', control });
  }
}
