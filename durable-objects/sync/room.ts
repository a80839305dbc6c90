import * as Y from 'yjs';
import { CLOSE, type Control, PROTOCOL_VERSION, readMessage } from '../../core/protocol/messages.ts';
import type { Database } from '../platform/database.ts';
import type { Handshake } from '../platform/handshake.ts';
import type { Jobs } from '../platform/jobs.ts';
import { describeError, log } from '../platform/log.ts';
import { Batcher } from './batcher.ts';
import { Broadcast } from './broadcast.ts';
import { CatchUp } from './catch-up.ts';
import { StoredDocument } from './document.ts';
import { type AuthoredRecord, Intake, type RoomRules } from './intake.ts';
import { Lock } from './lock.ts';
import type { Peer } from './peer.ts';
import { Peers } from './peers.ts';
import { Presence } from './presence.ts';
import { holdsTooMuch } from './weight.ts';

/** What a client's message asks for, waiting for the room's lock. */
interface Turn<Maps> {
  peer: Peer;
  size: number;
  update?: Uint8Array;
  work(intake: Intake<Maps>): void | Promise<void>;
}

/** One live document and its sockets: check, store, then send. */
export class Room<Maps> {
  readonly document: StoredDocument<Maps>;
  readonly #db: Database;
  readonly #lock = new Lock();
  readonly #catchUp = new CatchUp(() => this.document.doc);
  readonly #peers: Peers;
  readonly #broadcast: Broadcast;
  readonly #presence: Presence;
  readonly #turns: Batcher<Turn<Maps>>;
  #intake: Intake<Maps> | undefined;

  constructor({ ctx, db, jobs }: { ctx: DurableObjectState; db: Database; jobs: Jobs }) {
    this.#db = db;
    this.#peers = new Peers({ ctx, jobs }, () => Y.encodeStateVector(this.document.doc));
    this.#broadcast = new Broadcast(() => this.#peers.all());
    this.#turns = new Batcher((take) => this.exclusive(() => this.#broadcast.together(() => this.#work(take()))));
    this.#presence = new Presence(() => this.#peers.all());
    this.document = new StoredDocument(db, {
      updated: (update) => this.#broadcast.update(update),
      bloated: () => jobs.add('rebuild-document'),
    });
    jobs.handle('rebuild-document', () => this.exclusive(() => this.#rebuild()));
  }

  /** The rules need the document, so they come after it. */
  follow<Item extends AuthoredRecord>(rules: RoomRules<Maps, Item>): void {
    this.#intake = new Intake(this.#db, this.document, rules);
  }

  /** For a change that awaits between looking and writing: no client's update, and no other such change, comes between. */
  exclusive<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    return this.#lock.run(work);
  }

  join(socket: WebSocket, visitor: Handshake): void {
    const peer = this.#peers.join(socket, visitor);
    peer.askForReceipt();
    this.#presence.sendAllTo(peer);
  }

  leave(socket: WebSocket): void {
    const peer = this.#peers.leave(socket);
    this.#catchUp.end(peer);
    this.#presence.left(peer);
  }

  revoke(tokenId: string): void {
    this.#peers.revoke(tokenId);
  }

  closeForGood(): void {
    for (const peer of this.#peers.all()) peer.expel(CLOSE.gone, 'it has been deleted');
  }

  receive(socket: WebSocket, data: ArrayBuffer | string): void {
    const peer = this.#peers.of(socket);
    if (!peer?.admit(typeof data === 'string' ? data.length : data.byteLength) || typeof data === 'string') return;
    try {
      // Reading is synchronous and storing is not, so only a damaged message throws here.
      const bytes = new Uint8Array(data);
      if (holdsTooMuch(bytes)) peer.expel(CLOSE.tooLarge, 'the message holds too many values; send them in several');
      else this.#dispatch(peer, bytes);
    } catch {
      peer.expel(CLOSE.notApplied, 'not applied: the message is damaged');
    }
  }

  #dispatch(peer: Peer, bytes: Uint8Array): void {
    const message = readMessage(bytes);
    switch (message.kind) {
      case 'state-vector':
        return void this.#sendWhatIsMissing(peer, message.bytes);
      case 'missing':
        peer.gotReceipt();
        this.#catchUp.proceed(peer);
        return void this.#offer(peer, message.bytes, true);
      case 'update':
        return void this.#offer(peer, message.bytes, false);
      case 'awareness':
        return void this.#presence.receive(peer, message.entries);
      case 'query-awareness':
        return void this.#presence.answerQuery(peer);
      case 'control':
        return void this.#control(peer, message.control, bytes.length);
    }
  }

  #sendWhatIsMissing(peer: Peer, stateVector: Uint8Array): void {
    const known = Y.decodeStateVector(stateVector);
    if (this.document.writers.anyRetired([...known.keys()])) peer.expel(CLOSE.rebuilt, 'the document was rebuilt');
    else this.#catchUp.start(peer, known);
  }

  #control(peer: Peer, { protocol, ask }: Control, size: number): void {
    if (typeof protocol === 'number' && protocol >= PROTOCOL_VERSION) peer.attach({ wantsOutcomes: true });
    if (!Array.isArray(ask)) return;
    const ids = ask.filter((id) => typeof id === 'string');
    this.#inTurn({ peer, size, work: (intake) => this.#broadcast.outcome(peer, intake.outcomesOf(ids)) });
  }

  #offer(peer: Peer, update: Uint8Array, isWhole: boolean): void {
    const work = async (intake: Intake<Maps>): Promise<void> => {
      const outcome = await intake.take(peer, update, isWhole);
      // A stock client sends new changes as soon as it reconnects, ahead of those that it made offline.
      if (outcome === 'incomplete') peer.askForReceipt();
      else if (outcome) this.#broadcast.outcome(peer, outcome);
    };
    this.#inTurn({ peer, size: update.length, update, work });
  }

  #inTurn(turn: Turn<Maps>): void {
    turn.peer.queuedBytes += turn.size;
    this.#turns.add(turn);
  }

  async #work(turns: Turn<Maps>[]): Promise<void> {
    const intake = this.#intake as Intake<Maps>;
    if (turns.length > 1) await intake.foresee(turns);
    for (const { peer, size, work } of turns) {
      try {
        if (peer.isWelcome()) await work(intake);
      } catch (error) {
        log('warn', 'update.failed', { error: describeError(error) });
        peer.expel(CLOSE.tryAgain, 'the update could not be stored; reconnect to send it again');
      }
      peer.queuedBytes -= size;
    }
  }

  #rebuild(): void {
    this.#broadcast.flush();
    this.document.rebuild();
    for (const peer of this.#peers.all()) peer.expel(CLOSE.rebuilt, 'the document was rebuilt');
  }
}
