import type * as Y from 'yjs';
import { CLOSE } from '../../core/protocol/messages.ts';
import { MINUTE } from '../../core/time.ts';
import type { Peer } from './peer.ts';
import { nextPiece } from './pieces.ts';

const KiB = 1024;
/** The more clients catch up at once, as all do after a rebuild, the smaller their pieces. */
const PIECE_BYTES = { shared: 4096 * KiB, min: 16 * KiB, max: 512 * KiB };
const RECEIPT_TIMEOUT_MS = MINUTE;

interface CatchUpProgress {
  /** This state vector covers what the client had, and what it has been sent since. */
  known: Map<number, number>;
  /** The timer drops a client that stops reading. It also prevents hibernation, which would lose the progress. */
  timer: number | null;
}

/** Sends clients what they lack of the document, a piece at a time and no faster than they read. */
export class CatchUp {
  readonly #doc: () => Y.Doc;
  readonly #inProgress = new Map<Peer, CatchUpProgress>();
  /** These peers have asked before, so their next request is a repeat and counts against their rate limit. */
  readonly #servedBefore = new WeakSet<Peer>();

  constructor(doc: () => Y.Doc) {
    this.#doc = doc;
  }

  start(peer: Peer, known: Map<number, number>): void {
    this.end(peer);
    const progress = { known, timer: null };
    this.#inProgress.set(peer, progress);
    this.#sendPiece(peer, progress);
    this.sendMore(peer);
  }

  /** Keeps two pieces on their way, so that the client reads one while the next is made. */
  sendMore(peer: Peer): void {
    const progress = this.#inProgress.get(peer);
    while (progress && this.#inProgress.has(peer) && (peer.unreadBytes < 1.5 * this.#pieceBytes() || !peer.owesReceipt))
      this.#sendPiece(peer, progress);
  }

  end(peer: Peer): void {
    const progress = this.#inProgress.get(peer);
    if (!progress) return;
    clearTimeout(progress.timer);
    this.#inProgress.delete(peer);
    this.#servedBefore.add(peer);
  }

  #pieceBytes(): number {
    const { shared, min, max } = PIECE_BYTES;
    return Math.max(min, Math.min(shared / this.#inProgress.size, max));
  }

  #sendPiece(peer: Peer, progress: CatchUpProgress): void {
    if (!peer.checkActive()) return void this.end(peer);
    const { update, isLast } = nextPiece(this.#doc(), progress.known, this.#pieceBytes());
    peer.send({ kind: isLast ? 'missing' : 'update', bytes: update });
    if (this.#servedBefore.has(peer)) peer.chargeForReply(update.length);
    if (isLast) return void this.end(peer);
    peer.askForReceipt();
    clearTimeout(progress.timer);
    progress.timer = setTimeout(() => this.#timeOut(peer), RECEIPT_TIMEOUT_MS);
  }

  #timeOut(peer: Peer): void {
    this.end(peer);
    peer.close(CLOSE.tryAgain, 'the client has stopped reading');
  }
}
