import { formatBytes, LIMITS } from '../../core/limits.ts';
import { type AwarenessEntry, CLOSE, type Message, writeMessage } from '../../core/protocol/messages.ts';
import type { Principal } from '../../core/roles.ts';
import { SECOND } from '../../core/time.ts';
import type { Handshake } from '../platform/handshake.ts';

/** A socket keeps this while its object hibernates. Sockets end with each deployment, so it needs no version. */
export interface SocketAttachment extends Handshake {
  /** The client has asked for message 100, which tells it the outcomes of its writes. */
  wantsOutcomes?: boolean;
  presence?: AwarenessEntry;
}

const MiB = 1024 * 1024;
/** An attachment holds 2 KiB. A larger presence state is forgotten in hibernation, until its client renews it. */
const MAX_ATTACHED_STATE_LENGTH = 400;
const HANDSHAKE_MESSAGES = 10;
const MAX_BURST_MESSAGES = LIMITS.messagesPerSecond + HANDSHAKE_MESSAGES;
const RECEIPT_INTERVAL_BYTES = 2 * MiB;
const MAX_UNREAD_BYTES = 16 * MiB;
const MAX_QUEUED_BYTES = 2 * LIMITS.messageBytes;
/** A reply that a client asks for again and again counts as one message for each this many bytes. */
const REPLY_BYTES_PER_MESSAGE = 8 * 1024;

/** Wraps one client's socket, and enforces the limits that keep it from harming the others. */
export class Peer {
  readonly socket: WebSocket;
  readonly #stateVector: () => Uint8Array;
  #attachment: SocketAttachment;
  #messageBudget = MAX_BURST_MESSAGES;
  #spentAt = 0;
  #sentBytes = 0;
  #readBytes = 0;
  /** For each unanswered request for a receipt, this holds how many bytes had been sent before it. */
  readonly #pendingReceipts: number[] = [];
  /** This many bytes have been received, but not yet applied. */
  queuedBytes = 0;
  /** The peer last wrote with this Yjs client id, which is therefore known to be its user's. */
  verifiedClientId: number | undefined;
  /** Once the server has closed the socket, nothing that the client sent counts any more. */
  isClosed = false;

  constructor(socket: WebSocket, stateVector: () => Uint8Array) {
    this.socket = socket;
    this.#stateVector = stateVector;
    this.#attachment = socket.deserializeAttachment() as SocketAttachment;
  }

  get attachment(): SocketAttachment {
    return this.#attachment;
  }

  get principal(): Principal {
    return this.#attachment.principal;
  }

  get unreadBytes(): number {
    return this.#sentBytes - this.#readBytes;
  }

  get owesReceipt(): boolean {
    return this.#pendingReceipts.length > 0;
  }

  updateAttachment(changes: Partial<SocketAttachment>): void {
    this.#attachment = { ...this.#attachment, ...changes };
    const { presence } = this.#attachment;
    const fits = !presence || presence.state.length <= MAX_ATTACHED_STATE_LENGTH;
    this.socket.serializeAttachment(
      fits ? this.#attachment : { ...this.#attachment, presence: { ...presence, state: 'null' } },
    );
  }

  /** Closes the socket if its token has expired, and tells whether the peer is still to be served. */
  checkActive(): boolean {
    const { expiresAt } = this.principal;
    if (expiresAt !== null && expiresAt <= Date.now()) this.close(CLOSE.unauthorized, 'the token has expired');
    return !this.isClosed;
  }

  /** Counts a message against the limits. If it breaks one, this closes the socket and returns false. */
  admitMessage(bytes: number): boolean {
    if (bytes > LIMITS.messageBytes)
      this.close(CLOSE.tooLarge, `a message may be at most ${formatBytes(LIMITS.messageBytes)}`);
    else if (this.queuedBytes + bytes > MAX_QUEUED_BYTES)
      this.close(CLOSE.tooFast, `at most ${formatBytes(MAX_QUEUED_BYTES)} may wait to be stored`);
    this.#spend(1);
    return this.checkActive();
  }

  /** Counts a large reply against the rate limit: asking for it costs the client nothing. */
  chargeForReply(bytes: number): void {
    this.#spend(bytes / REPLY_BYTES_PER_MESSAGE);
  }

  send(message: Message): void {
    this.sendBytes(writeMessage(message));
  }

  sendBytes(bytes: Uint8Array): void {
    const sentSinceAsking = this.#sentBytes - (this.#pendingReceipts[0] ?? this.#sentBytes);
    if (sentSinceAsking > MAX_UNREAD_BYTES) this.close(CLOSE.tryAgain, 'the client has stopped reading');
    if (!this.checkActive() || this.socket.readyState !== WebSocket.OPEN) return;
    this.socket.send(bytes);
    this.#sentBytes += bytes.length;
    if (this.#sentBytes - (this.#pendingReceipts.at(-1) ?? this.#readBytes) >= RECEIPT_INTERVAL_BYTES)
      this.askForReceipt();
  }

  /**
   * The runtime queues without bound for a client that has stopped reading, and does not tell. So the client is sent
   * a state vector, which every Yjs client answers, with what the server lacks, once it has read that far.
   */
  askForReceipt(): void {
    this.#pendingReceipts.push(this.#sentBytes);
    this.send({ kind: 'state-vector', bytes: this.#stateVector() });
  }

  /** Notes how far the client has read. A receipt that was asked for does not count against the rate limit. */
  onReceipt(): void {
    if (!this.owesReceipt) return;
    this.#readBytes = this.#pendingReceipts.shift() as number;
    this.#messageBudget++;
  }

  close(code: number, reason: string): void {
    if (this.isClosed) return;
    this.isClosed = true;
    if (this.socket.readyState === WebSocket.OPEN) this.socket.close(code, reason);
  }

  #spend(messages: number): void {
    const now = Date.now();
    const refill = ((now - this.#spentAt) * LIMITS.messagesPerSecond) / SECOND;
    this.#messageBudget = Math.min(MAX_BURST_MESSAGES, this.#messageBudget + refill) - messages;
    this.#spentAt = now;
    if (this.#messageBudget < 0) this.close(CLOSE.tooFast, `at most ${LIMITS.messagesPerSecond} messages a second`);
  }
}
