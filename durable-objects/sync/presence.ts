import { LRUCache } from 'lru-cache';
import { fitsBytes, formatBytes, LIMITS } from '../../core/limits.ts';
import { type AwarenessEntry, CLOSE, writeMessage } from '../../core/protocol/messages.ts';
import type { Peer } from './peer.ts';
import { Throttle } from './throttle.ts';

/** A client that has left has this awareness state. */
const LEFT_STATE = 'null';
/** Stock clients echo each awareness message, which counts against their rate limit. */
const MIN_PAUSE_MS = 30;
const PAUSE_PER_PEER_MS = 1;

/**
 * Relays Yjs awareness without the Awareness class, whose timer would keep the object from hibernating.
 * A socket speaks for one awareness client: the first that it names and that is not another's.
 */
export class Presence {
  readonly #peers: () => Peer[];
  readonly #throttle: Throttle;
  /** This maps each client that left recently to the clock at which it left. */
  readonly #leftAt = new LRUCache<number, number>({ max: LIMITS.sockets });
  readonly #changed = new Map<number, AwarenessEntry>();

  constructor(peers: () => Peer[]) {
    this.#peers = peers;
    this.#throttle = new Throttle(
      () => this.#flush(),
      () => Math.max(MIN_PAUSE_MS, peers().length * PAUSE_PER_PEER_MS),
    );
  }

  receive(peer: Peer, entries: AwarenessEntry[]): void {
    const known = peer.attachment.presence;
    const own = entries.find((entry) => (known ? entry.client === known.client : this.#claim(peer, entry)));
    if (!own || (known && own.clock < known.clock)) return;
    if (!fitsBytes(own.state, LIMITS.presenceBytes))
      return void peer.close(CLOSE.tooLarge, `a presence state may be at most ${formatBytes(LIMITS.presenceBytes)}`);
    const sentState: unknown = JSON.parse(own.state);
    const state =
      sentState === null
        ? LEFT_STATE
        : JSON.stringify({ ...(typeof sentState === 'object' && sentState), user: peer.principal.user });
    if (own.clock === known?.clock && state === known.state) return;
    peer.updateAttachment({ presence: { ...own, state } });
    // A stock client returns with the clock at which it left, which the others ignore. When it is told that it is gone,
    // it advances its clock.
    if (!known && this.#leftAt.get(own.client) === own.clock)
      peer.send({ kind: 'awareness', entries: [{ ...own, state: LEFT_STATE }] });
    this.#announce({ ...own, state });
  }

  sendAllTo(peer: Peer): void {
    const entries = this.#peers().flatMap(({ attachment: { presence } }) =>
      presence && presence.state !== LEFT_STATE ? [presence] : [],
    );
    if (entries.length) peer.send({ kind: 'awareness', entries });
  }

  answerQuery(peer: Peer): void {
    const before = peer.unreadBytes;
    this.sendAllTo(peer);
    peer.chargeForReply(peer.unreadBytes - before);
  }

  leave(peer: Peer): void {
    const { presence } = peer.attachment;
    if (presence) this.#announce({ ...presence, state: LEFT_STATE });
  }

  /** After a reconnect the old socket may still look open; a later state from the same user takes over from it. */
  #claim(peer: Peer, { client, clock, state }: AwarenessEntry): boolean {
    if (state === LEFT_STATE) return false;
    const holder = this.#peers().find((other) => other.attachment.presence?.client === client);
    if (!holder) return true;
    if (holder.principal.user.id !== peer.principal.user.id || clock <= (holder.attachment.presence?.clock ?? 0))
      return false;
    holder.updateAttachment({ presence: undefined });
    return true;
  }

  #announce(entry: AwarenessEntry): void {
    if (entry.state === LEFT_STATE) this.#leftAt.set(entry.client, entry.clock);
    this.#changed.set(entry.client, entry);
    this.#throttle.request();
  }

  #flush(): void {
    const message = writeMessage({ kind: 'awareness', entries: [...this.#changed.values()] });
    this.#changed.clear();
    for (const peer of this.#peers()) peer.sendBytes(message);
  }
}
