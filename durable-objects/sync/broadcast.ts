import * as Y from 'yjs';
import { type Control, writeMessage } from '../../core/protocol/messages.ts';
import type { Peer } from './peer.ts';
import { Throttle } from './throttle.ts';

/** Milliseconds from one message to the next, for each socket: a compressed one deflates every message anew. */
const PAUSE = { plain: 0.04, compressed: 0.3, longest: 50 };
/** Merging decodes and copies an update, which pays only for small ones. */
const MERGED_BYTES = 16 * 1024;

const pauseFor = (peers: Peer[]): number =>
  Math.min(
    peers.reduce((sum, { attachment }) => sum + (attachment.isCompressed ? PAUSE.compressed : PAUSE.plain), 0),
    PAUSE.longest,
  );

/** Sends stored updates to everyone, in batches under load. An outcome follows the update that it speaks of. */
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
      () => pauseFor(peers()),
    );
  }

  /** Sends all that the work causes in one message. */
  async together(work: () => Promise<void>): Promise<void> {
    this.#isHeld = true;
    try {
      await work();
    } finally {
      this.#isHeld = false;
      if (this.#updates.length || this.#outcomes.length) this.#throttle.request();
    }
  }

  update(update: Uint8Array): void {
    if (!this.#peers().length) return;
    const isLarge = update.length > MERGED_BYTES;
    if (isLarge) this.flush();
    this.#updates.push(update);
    if (isLarge) this.flush();
    else if (!this.#isHeld) this.#throttle.request();
  }

  outcome(peer: Peer, control: Control): void {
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
