import { LIMITS } from '../../core/limits.ts';
import { type AwarenessEntry, CLOSE, type Message, writeMessage } from '../../core/protocol/messages.ts';
import type { Principal } from '../../core/roles.ts';
import type { Handshake } from '../platform/handshake.ts';

/** What a socket keeps while its object hibernates. Sockets end with each deployment, so this needs no version. */
export interface Attachment extends Handshake {
  /** It has asked for message 100. */
  wantsOutcomes?: boolean;
  presence?: AwarenessEntry;
}

const MiB = 1024 * 1024;
/** An attachment holds 2 KiB. A larger presence state is forgotten in hibernation, until its client renews it. */
const ATTACHED_STATE_LENGTH = 400;
const HANDSHAKE_MESSAGES = 10;
const BURST = LIMITS.messagesPerSecond + HANDSHAKE_MESSAGES;
const RECEIPT_AFTER = 2 * MiB;
const MOST_UNREAD = 16 * MiB;
/** A reply that a client asks for again and again counts as one message for each 8 KiB. */
const CHARGED_BYTES = 8 * 1024;

/** One client's socket, with the limits that keep it from harming the others. */
export class Peer {
  readonly socket: WebSocket;
  readonly #stateVector: () => Uint8Array;
  #attachment: Attachment;
  #allowance = BURST;
  #spentAt = 0;
  #sentBytes = 0;
  #readBytes = 0;
  /** How much had been sent at each request for a receipt that is still unanswered. */
  readonly #asked: number[] = [];
  /** Received, but not yet applied. */
  queuedBytes = 0;
  /** The Yjs client id with which it last wrote, and which therefore is its user's. */
  writesAs: number | undefined;
  /** The server has closed it: nothing that it sent counts any more. */
  expelled = false;

  constructor(socket: WebSocket, stateVector: () => Uint8Array) {
    this.socket = socket;
    this.#stateVector = stateVector;
    this.#attachment = socket.deserializeAttachment() as Attachment;
  }

  get attachment(): Attachment {
    return this.#attachment;
  }

  get principal(): Principal {
    return this.#attachment.principal;
  }

  get unreadBytes(): number {
    return this.#sentBytes - this.#readBytes;
  }

  get owesReceipt(): boolean {
    return this.#asked.length > 0;
  }

  attach(changes: Partial<Attachment>): void {
    this.#attachment = { ...this.#attachment, ...changes };
    const { presence } = this.#attachment;
    const fits = !presence || presence.state.length <= ATTACHED_STATE_LENGTH;
    this.socket.serializeAttachment(
      fits ? this.#attachment : { ...this.#attachment, presence: { ...presence, state: 'null' } },
    );
  }

  /** Expels it if its token has expired. */
  isWelcome(): boolean {
    const { expiresAt } = this.principal;
    if (expiresAt !== null && expiresAt <= Date.now()) this.expel(CLOSE.unauthorized, 'the token has expired');
    return !this.expelled;
  }

  /** Counts a message against the limits, and expels the peer if it breaks one. */
  admit(bytes: number): boolean {
    if (bytes > LIMITS.messageBytes) this.expel(CLOSE.tooLarge, 'a message may be at most 8 MiB');
    else if (this.queuedBytes + bytes > 2 * LIMITS.messageBytes)
      this.expel(CLOSE.tooFast, 'at most 16 MiB may wait to be stored');
    this.#spend(1);
    return this.isWelcome();
  }

  /** Counts a large reply against the rate limit: asking for it costs the client nothing. */
  charge(bytes: number): void {
    this.#spend(bytes / CHARGED_BYTES);
  }

  send(message: Message): void {
    this.sendBytes(writeMessage(message));
  }

  sendBytes(bytes: Uint8Array): void {
    const sentSinceAsking = this.#sentBytes - (this.#asked[0] ?? this.#sentBytes);
    if (sentSinceAsking > MOST_UNREAD) this.expel(CLOSE.tryAgain, 'the client has stopped reading');
    if (!this.isWelcome() || this.socket.readyState !== WebSocket.OPEN) return;
    this.socket.send(bytes);
    this.#sentBytes += bytes.length;
    if (this.#sentBytes - (this.#asked.at(-1) ?? this.#readBytes) >= RECEIPT_AFTER) this.askForReceipt();
  }

  /**
   * The runtime queues without bound for a client that has stopped reading, and does not tell. So the client is sent
   * a state vector, which every Yjs client answers, with what the server lacks, once it has read that far.
   */
  askForReceipt(): void {
    this.#asked.push(this.#sentBytes);
    this.send({ kind: 'state-vector', bytes: this.#stateVector() });
  }

  /** One that was asked for does not count against the rate limit. */
  gotReceipt(): void {
    if (!this.owesReceipt) return;
    this.#readBytes = this.#asked.shift() as number;
    this.#allowance++;
  }

  expel(code: number, reason: string): void {
    if (this.expelled) return;
    this.expelled = true;
    if (this.socket.readyState === WebSocket.OPEN) this.socket.close(code, reason);
  }

  #spend(messages: number): void {
    const now = Date.now();
    const earned = ((now - this.#spentAt) * LIMITS.messagesPerSecond) / 1000;
    this.#allowance = Math.min(BURST, this.#allowance + earned) - messages;
    this.#spentAt = now;
    if (this.#allowance < 0) this.expel(CLOSE.tooFast, `at most ${LIMITS.messagesPerSecond} messages a second`);
  }
}
