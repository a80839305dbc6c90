import * as Y from 'yjs';
import { CLOSE, type Control, PROTOCOL_VERSION, readMessage } from '../../core/protocol/messages.ts';
import { TRASHED_CLOSE_REASON } from '../../core/trash.ts';
import type { Database } from '../platform/database.ts';
import type { Handshake } from '../platform/handshake.ts';
import type { Jobs } from '../platform/jobs.ts';
import { describeError, log } from '../platform/log.ts';
import { Batcher } from './batcher.ts';
import { Broadcast } from './broadcast.ts';
import { CatchUp } from './catch-up.ts';
import { StoredDocument } from './document.ts';
import { Lock } from './lock.ts';
import { exceedsValueLimits } from './message-values.ts';
import type { Peer } from './peer.ts';
import { Peers } from './peers.ts';
import { Presence } from './presence.ts';
import type { AuthoredRecord, RoomRules } from './room-rules.ts';
import { UpdateProcessor } from './update-processor.ts';

/** Holds the work that a client's message asks for, while it waits for the room's lock. */
interface QueuedMessage<Maps> {
  peer: Peer;
  size: number;
  update?: Uint8Array;
  work(processor: UpdateProcessor<Maps>): void | Promise<void>;
}

/** Serves one live document to its sockets. Each update is checked, then stored, and only then sent. */
export class Room<Maps> {
  readonly document: StoredDocument<Maps>;
  readonly #db: Database;
  readonly #lock = new Lock();
  readonly #catchUp = new CatchUp(() => this.document.doc);
  readonly #peers: Peers;
  readonly #broadcast: Broadcast;
  readonly #presence: Presence;
  readonly #queue: Batcher<QueuedMessage<Maps>>;
  #processor: UpdateProcessor<Maps> | undefined;

  constructor({ ctx, db, jobs }: { ctx: DurableObjectState; db: Database; jobs: Jobs }) {
    this.#db = db;
    this.#peers = new Peers({ ctx, jobs }, () => Y.encodeStateVector(this.document.doc));
    this.#broadcast = new Broadcast(() => this.#peers.all());
    this.#queue = new Batcher((take) => this.exclusive(() => this.#broadcast.batch(() => this.#processBatch(take()))));
    this.#presence = new Presence(() => this.#peers.all());
    this.document = new StoredDocument(db, {
      onUpdate: (update) => this.#broadcast.queueUpdate(update),
      onRebuildNeeded: () => jobs.add('rebuild-document'),
    });
    jobs.handle('rebuild-document', () => this.exclusive(() => this.#rebuild()));
  }

  /** The rules are set after the room is made, because they need its document. */
  setRules<Item extends AuthoredRecord>(rules: RoomRules<Maps, Item>): void {
    this.#processor = new UpdateProcessor(this.#db, this.document, rules);
  }

  /**
   * Runs the work under the room's lock. Use it for a change that awaits between reading and writing: no client's
   * update, and no other such change, comes between.
   */
  exclusive<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    return this.#lock.run(work);
  }

  join(socket: WebSocket, handshake: Handshake): void {
    const peer = this.#peers.join(socket, handshake);
    peer.askForReceipt();
    this.#presence.sendAllTo(peer);
  }

  leave(socket: WebSocket): void {
    const peer = this.#peers.leave(socket);
    this.#catchUp.end(peer);
    this.#presence.leave(peer);
  }

  revoke(tokenId: string): void {
    this.#peers.revoke(tokenId);
  }

  closeAsDeleted(): void {
    for (const peer of this.#peers.all()) peer.close(CLOSE.gone, 'it has been deleted');
  }

  closeAsTrashed(): void {
    for (const peer of this.#peers.all()) peer.close(CLOSE.gone, TRASHED_CLOSE_REASON);
  }

  receive(socket: WebSocket, data: ArrayBuffer | string): void {
    const peer = this.#peers.find(socket);
    if (!peer?.admitMessage(typeof data === 'string' ? data.length : data.byteLength) || typeof data === 'string')
      return;
    try {
      // Reading is synchronous and storing is not, so only a damaged message throws here.
      const bytes = new Uint8Array(data);
      if (exceedsValueLimits(bytes))
        peer.close(CLOSE.tooLarge, 'the message holds too many values; send them in several');
      else this.#dispatch(peer, bytes);
    } catch {
      peer.close(CLOSE.notApplied, 'not applied: the message is damaged');
    }
  }

  #dispatch(peer: Peer, bytes: Uint8Array): void {
    const message = readMessage(bytes);
    switch (message.kind) {
      case 'state-vector':
        return void this.#sendWhatIsMissing(peer, message.bytes);
      case 'missing':
        peer.onReceipt();
        this.#catchUp.sendMore(peer);
        return void this.#receiveUpdate(peer, message.bytes, true);
      case 'update':
        return void this.#receiveUpdate(peer, message.bytes, false);
      case 'awareness':
        return void this.#presence.receive(peer, message.entries);
      case 'query-awareness':
        return void this.#presence.answerQuery(peer);
      case 'control':
        return void this.#receiveControl(peer, message.control, bytes.length);
    }
  }

  #sendWhatIsMissing(peer: Peer, stateVector: Uint8Array): void {
    const known = Y.decodeStateVector(stateVector);
    if (this.document.writers.anyRetired([...known.keys()])) peer.close(CLOSE.rebuilt, 'the document was rebuilt');
    else this.#catchUp.start(peer, known);
  }

  #receiveControl(peer: Peer, { protocol, ask }: Control, size: number): void {
    if (typeof protocol === 'number' && protocol >= PROTOCOL_VERSION) peer.updateAttachment({ wantsOutcomes: true });
    if (!Array.isArray(ask)) return;
    const ids = ask.filter((id) => typeof id === 'string');
    this.#enqueue({ peer, size, work: (processor) => this.#broadcast.queueOutcome(peer, processor.outcomesOf(ids)) });
  }

  #receiveUpdate(peer: Peer, update: Uint8Array, isWhole: boolean): void {
    const work = async (processor: UpdateProcessor<Maps>): Promise<void> => {
      const outcome = await processor.process(peer, update, isWhole);
      // A stock client sends new changes as soon as it reconnects, ahead of those that it made offline.
      if (outcome === 'incomplete') peer.askForReceipt();
      else if (outcome) this.#broadcast.queueOutcome(peer, outcome);
    };
    this.#enqueue({ peer, size: update.length, update, work });
  }

  #enqueue(message: QueuedMessage<Maps>): void {
    message.peer.queuedBytes += message.size;
    this.#queue.add(message);
  }

  async #processBatch(messages: QueuedMessage<Maps>[]): Promise<void> {
    const processor = this.#processor as UpdateProcessor<Maps>;
    if (messages.length > 1) await processor.prefetch(messages);
    for (const { peer, size, work } of messages) {
      try {
        if (peer.checkActive()) await work(processor);
      } catch (error) {
        log('warn', 'update.failed', { error: describeError(error) });
        peer.close(CLOSE.tryAgain, 'the update could not be stored; reconnect to send it again');
      }
      peer.queuedBytes -= size;
    }
  }

  #rebuild(): void {
    this.#broadcast.flush();
    this.document.rebuild();
    for (const peer of this.#peers.all()) peer.close(CLOSE.rebuilt, 'the document was rebuilt');
  }
}
