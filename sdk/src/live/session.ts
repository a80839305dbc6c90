import * as Y from 'yjs';
import { CLOSE, type Control, type Message, PROTOCOL_VERSION } from '../../../core/protocol/messages.ts';
import type { Me } from '../../../core/schemas/access.ts';
import { FAILURES_PER_TIMEOUT, isTimeout, type StoreyboardError } from '../errors.ts';
import { Connection } from './connection.ts';
import type { Environment } from './environment.ts';
import { Outbox } from './outbox.ts';
import { Presence } from './presence.ts';
import { Replica, type ReplicaSnapshot } from './replica.ts';
import { Sender } from './sender.ts';
import { Signal } from './signal.ts';
import type { NamespacedStore } from './store.ts';

const SNAPSHOT_DELAY_MS = 1000;
const NOT_APPLIED = {
  code: 'not-applied',
  detail: 'The server did not take this change. Your role may no longer allow it.',
};

/** A session runs one live document from open to close: it speaks the sync protocol, and acts on each close code. */
export class Session<Maps, Item extends { id: string }> {
  readonly signal = new Signal();
  readonly replica: Replica<Maps> = new Replica(() => this.#onContentChanged());
  readonly presence: Presence = new Presence((message) => this.#connection.send(message));
  readonly outbox: Outbox<Item>;
  readonly #connection: Connection;
  readonly #sender: Sender<Item>;
  readonly #snapshots: NamespacedStore;
  #snapshotTimer: ReturnType<typeof setTimeout> | undefined;
  /** These records were in an update that the server refused as a whole, but an earlier update may have saved them. */
  #possiblyRefused = new Set<string>();
  #isAsking = false;
  me: Me;
  isOnline = false;
  /** This counts the lost connections and failed attempts, as a request counts its failures. */
  failures = 0;
  lastFailure: unknown;
  error: StoreyboardError | undefined;

  constructor(environment: Environment, base: string, map: string, me: Me) {
    this.me = me;
    this.outbox = new Outbox((name) => environment.namespace(base, me.user.id, name));
    this.#snapshots = environment.namespace(base, me.user.id, 'snapshot');
    this.#sender = new Sender(
      map,
      () => this.outbox.unsaved,
      (message) => this.#connection.send(message),
    );
    this.#connection = new Connection(environment, base, me.user.id, {
      identified: (identity) => {
        this.me = identity;
      },
      opened: () => this.#onOpened(),
      message: (message) => this.#receive(message),
      lost: (code, cause) => this.#onLost(code, cause),
      failed: (error) => this.end(error),
    });
  }

  async restore(): Promise<void> {
    const [snapshot] = await Promise.all([this.#snapshots.get<ReplicaSnapshot>('maps'), this.outbox.restore()]);
    if (snapshot) this.replica.showSnapshot(snapshot);
  }

  add(records: Item[]): void {
    this.outbox.add(records);
    this.#sender.schedule();
    this.signal.raise();
  }

  connect(): void {
    this.error = undefined;
    this.#connection.start();
    this.signal.raise();
  }

  disconnect(): void {
    this.#connection.stop();
    this.#onLost();
  }

  end(error: StoreyboardError): void {
    this.error = error;
    this.disconnect();
    this.outbox.rejectWaiters(error);
    if (error.status === 404) this.#snapshots.clear();
  }

  #onOpened(): void {
    this.#connection.send({ kind: 'control', control: { protocol: PROTOCOL_VERSION } });
    this.#connection.send({ kind: 'state-vector', bytes: Y.encodeStateVector(this.replica.doc) });
    this.presence.opened();
  }

  #receive(message: Message): void {
    const { doc } = this.replica;
    if (message.kind === 'awareness') this.presence.receive(message.entries);
    else if (message.kind === 'control') this.#settle(message.control);
    else if (message.kind === 'state-vector')
      this.#connection.send({ kind: 'missing', bytes: Y.encodeStateAsUpdate(doc, message.bytes) });
    else if (message.kind === 'update' && !this.isOnline) this.replica.applyWhenSynced(message.bytes);
    else Y.applyUpdate(doc, message.bytes);
    if (message.kind === 'missing') this.#onSynced();
  }

  /**
   * Asks what became of the records in flight. Newer ones wait for the answer, so that all still arrive in the order
   * made.
   */
  #onSynced(): void {
    this.replica.finishSync();
    this.isOnline = true;
    const ask = [...this.#sender.inFlight.keys(), ...this.#possiblyRefused];
    this.#isAsking = ask.length > 0;
    if (this.#isAsking) this.#connection.send({ kind: 'control', control: { ask } });
    else this.#resume();
    this.signal.raise();
  }

  #resume(): void {
    this.#isAsking = false;
    this.#connection.resetBackoff();
    this.#sender.setDoc(this.replica.doc);
  }

  #settle({ saved = [], refused = [], unknown }: Control): void {
    const notApplied = (unknown ?? [])
      .filter((id) => this.#possiblyRefused.has(id))
      .map((id) => ({ id, ...NOT_APPLIED }));
    const refusals = [...refused, ...notApplied];
    for (const id of [...saved, ...refusals.map((refusal) => refusal.id)]) {
      this.#sender.inFlight.delete(id);
      this.#possiblyRefused.delete(id);
    }
    this.outbox.settle(saved, refusals);
    // The server has the update but has forgotten its outcome; only a new document can send those records again.
    if (unknown?.some((id) => this.#sender.inFlight.has(id))) this.#connection.restart(CLOSE.rebuilt);
    else if (unknown && this.#isAsking) this.#resume();
    else this.#sender.schedule();
    this.signal.raise();
  }

  #onLost(code?: number, cause?: unknown): void {
    const { inFlight } = this.#sender;
    const isOverLimit = code === CLOSE.tooLarge || code === CLOSE.tooFast;
    if (isOverLimit) this.#sender.slowDown();
    if (code === CLOSE.notApplied) this.#possiblyRefused = new Set([...this.#possiblyRefused, ...inFlight.keys()]);
    // A document sends all that the server lacks in one message, and cannot take a record back.
    if (code === CLOSE.notApplied || code === CLOSE.rebuilt || (isOverLimit && inFlight.size)) {
      this.replica.reset();
      inFlight.clear();
    }
    this.#sender.setDoc(undefined);
    this.presence.closed();
    this.isOnline = false;
    this.failures += isTimeout(cause) ? FAILURES_PER_TIMEOUT : 1;
    this.lastFailure = cause;
    this.#saveSnapshot();
    this.signal.raise();
  }

  #onContentChanged(): void {
    if (this.#snapshots.isReliable)
      this.#snapshotTimer ??= setTimeout(() => this.#saveSnapshot(), this.isOnline ? SNAPSHOT_DELAY_MS : 0);
    this.signal.raise();
  }

  #saveSnapshot(): void {
    if (this.#snapshotTimer === undefined) return;
    clearTimeout(this.#snapshotTimer);
    this.#snapshotTimer = undefined;
    const snapshot = this.replica.snapshot();
    if (snapshot) this.#snapshots.put([['maps', snapshot]]);
  }
}
