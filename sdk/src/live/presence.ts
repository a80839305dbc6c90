import { fitsBytes, formatBytes, LIMITS } from '../../../core/limits.ts';
import type { AwarenessEntry, Message } from '../../../core/protocol/messages.ts';
import type { User } from '../../../core/schemas/access.ts';
import { StoreyboardError } from '../errors.ts';
import { Signal } from './signal.ts';

/** A user shows this state to the others. An app may add fields of its own, up to `LIMITS.presenceBytes` in all. */
export interface PresenceState {
  /** The user is looking at the storey with this id. */
  storey?: string | null;
  /** The user has selected the objects with these ids. */
  selection?: string[];
  /** The user's pointer is at this point of the plan, in metres. */
  cursor?: [x: number, y: number] | null;
  /** The user has the issue with this id open. */
  issue?: string | null;
  /** Any other field belongs to the app, and travels as JSON. */
  [field: string]: unknown;
}

/**
 * A peer is another client that has the same document open. The server vouches for its `user`; the rest of its state is
 * whatever that client sent, so check types before use.
 */
export interface Peer extends PresenceState {
  /** This number tells one user's tabs apart. */
  client: number;
  /** This is the user whom the peer's token names. */
  user: User;
}

const MIN_SEND_INTERVAL_MS = 50;
/** Stock Yjs clients forget a state that is not renewed within 30 s. */
const RENEW_INTERVAL_MS = 15_000;
const MAX_SHARED_SELECTION = 100;

/**
 * Presence tells who else has a document open. It changes far more often than the document, so it has listeners of its
 * own. Any role may use it.
 *
 * @example
 * ```ts
 * const { presence } = review;
 * presence.set({ storey: storeyId, selection: [wallId] });
 * presence.subscribe(() => console.log(presence.peers().map(({ user }) => user.name)));
 * ```
 */
export class Presence {
  readonly #send: (message: Message) => void;
  readonly #signal = new Signal();
  readonly #client = crypto.getRandomValues(new Uint32Array(1))[0] as number;
  readonly #others = new Map<number, Peer>();
  #peers: Peer[] = [];
  #state: PresenceState = {};
  #clock = 0;
  #sentAt = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** Calls the listener when a peer comes, changes or leaves. Returns the function that stops it. */
  readonly subscribe: Signal['subscribe'] = this.#signal.subscribe;

  /** A review or a board creates its presence itself; reach it as their `presence`. */
  constructor(send: (message: Message) => void) {
    this.#send = send;
  }

  /**
   * Changes the given fields of the user's own state. Others see the first 100 ids of a selection. Offline, the state
   * is sent on reconnecting. Throws `too-large` if it would exceed `LIMITS.presenceBytes`.
   */
  set(changes: PresenceState): void {
    const state = {
      ...this.#state,
      ...changes,
      ...(changes.selection && { selection: changes.selection.slice(0, MAX_SHARED_SELECTION) }),
    };
    // The server would close every socket that announced it.
    if (!fitsBytes(JSON.stringify(state), LIMITS.presenceBytes))
      throw new StoreyboardError('too-large', `A presence state may be at most ${formatBytes(LIMITS.presenceBytes)}.`);
    this.#state = state;
    if (this.#timer !== undefined) this.#announceIn(this.#sentAt + MIN_SEND_INTERVAL_MS - Date.now());
  }

  /** Returns the other clients, or none while offline. It is the same array until something changes. */
  peers(): Peer[] {
    return this.#peers;
  }

  /** @internal */
  opened(): void {
    this.#announceIn(0);
  }

  /** @internal */
  closed(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#others.clear();
    this.receive([]);
  }

  /** @internal */
  receive(entries: AwarenessEntry[]): void {
    const others = entries.filter(({ client }) => client !== this.#client);
    if (entries.length && !others.length) return;
    for (const { client, state } of others)
      state === 'null' ? this.#others.delete(client) : this.#others.set(client, { ...JSON.parse(state), client });
    this.#peers = [...this.#others.values()];
    this.#signal.raise();
  }

  #announceIn(milliseconds: number): void {
    clearTimeout(this.#timer);
    if (milliseconds > 0) {
      this.#timer = setTimeout(() => this.#announceIn(0), milliseconds);
      return;
    }
    this.#sentAt = Date.now();
    this.#send({
      kind: 'awareness',
      entries: [{ client: this.#client, clock: ++this.#clock, state: JSON.stringify(this.#state) }],
    });
    this.#announceIn(RENEW_INTERVAL_MS);
  }
}
