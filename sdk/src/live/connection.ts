import { CLOSE, HEARTBEAT, type Message, readMessage, writeMessage } from '../../../core/protocol/messages.ts';
import type { Me } from '../../../core/schemas/access.ts';
import { TRASHED_CLOSE_REASON } from '../../../core/trash.ts';
import { isRetryable, StoreyboardError } from '../errors.ts';
import type { Transport } from '../http/transport.ts';
import { backoff } from '../http/wait.ts';

/** This is the standard's WebSocket class, or one like it, such as that of the package `ws`. */
export type WebSocketClass = new (url: string, protocols: string[]) => object;

interface ConnectionListener {
  /** Is called when the token has proved valid, with its user. It may throw, to end the attempt for good. */
  identified(me: Me): void;
  opened(): void;
  message(message: Message): void;
  /**
   * Is called when the socket is lost; `code` is undefined if the server gave none. Another attempt follows, unless the
   * connection was stopped.
   */
  lost(code?: number): void;
  /** Is called when the connection has failed for good, so that no attempt follows. */
  failed(error: StoreyboardError): void;
}

const PING_INTERVAL_MS = 15_000;
/** The server may be silent for long, because the first sync of a large document is one message. */
const MAX_UNANSWERED_PINGS = 4;

const goneError = (reason: string): StoreyboardError =>
  reason === TRASHED_CLOSE_REASON
    ? new StoreyboardError('not-found', 'It is in the trash. An admin can restore it.', {
        status: 404,
        details: { trashed: true },
      })
    : new StoreyboardError('not-found', 'It has been deleted.', { status: 404 });

/** A connection holds a socket to one live document, and reconnects by itself. */
export class Connection {
  readonly #transport: Transport;
  readonly #base: string;
  readonly #WebSocket: WebSocketClass;
  readonly #listener: ConnectionListener;
  #socket: WebSocket | undefined;
  /** Identifies the present attempt; whatever an earlier one still reports is ignored. */
  #attempt: object | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #failures = 0;
  #handshakeFailed = false;

  constructor(transport: Transport, base: string, socketClass: WebSocketClass, listener: ConnectionListener) {
    this.#transport = transport;
    this.#base = base;
    this.#WebSocket = socketClass;
    this.#listener = listener;
  }

  start(): void {
    if (this.#socket) return;
    globalThis.addEventListener?.('online', this.#networkChanged);
    globalThis.addEventListener?.('offline', this.#networkChanged);
    this.#failures = 0;
    void this.#connect();
  }

  stop(): void {
    globalThis.removeEventListener?.('online', this.#networkChanged);
    globalThis.removeEventListener?.('offline', this.#networkChanged);
    this.#closeSocket();
  }

  /** Drops the socket as if the network had. */
  restart(code?: number): void {
    this.#closeSocket();
    this.#timer = setTimeout(() => this.#connect(), backoff(this.#failures++));
    this.#listener.lost(code);
  }

  /** The connection has proved good, so the next pause is short again. */
  resetBackoff(): void {
    this.#failures = 0;
  }

  send(message: Message): void {
    if (this.#socket?.readyState === 1) this.#socket.send(writeMessage(message));
  }

  readonly #networkChanged = (): void => {
    this.#failures = 0;
    this.restart();
  };

  #closeSocket(): void {
    clearTimeout(this.#timer);
    this.#attempt = undefined;
    // Node reports an error from within `close` of a socket that is still opening, which must not cause a restart.
    const socket = this.#socket;
    this.#socket = undefined;
    socket?.close();
  }

  /**
   * A browser does not say why a handshake failed, so the token, and after a failure the document, are first tried over
   * HTTP.
   */
  async #connect(): Promise<void> {
    this.#closeSocket();
    const attempt = {};
    this.#attempt = attempt;
    try {
      const request = { retries: 0, signal: AbortSignal.timeout(PING_INTERVAL_MS) };
      const me = await this.#transport.json<Me>('GET', '/v1/me', request);
      if (this.#handshakeFailed) await this.#transport.json('GET', this.#base, request);
      const token = await this.#transport.token();
      if (this.#attempt !== attempt) return;
      this.#listener.identified(me);
      this.#listen(
        new this.#WebSocket(`${this.#transport.url.replace(/^http/, 'ws')}${this.#base}/sync`, [
          'yjs',
          token,
        ]) as WebSocket,
      );
    } catch (error) {
      if (this.#attempt !== attempt) return;
      const isFinal = error instanceof StoreyboardError && !isRetryable(error);
      if (isFinal) this.#fail(error);
      else if (error instanceof SyntaxError)
        this.#fail(new StoreyboardError('unauthorized', 'The token is not a valid subprotocol name.'));
      else this.restart();
    }
  }

  #fail(error: StoreyboardError): void {
    this.stop();
    this.#listener.failed(error);
  }

  #listen(socket: WebSocket): void {
    this.#socket = socket;
    this.#handshakeFailed = true;
    socket.binaryType = 'arraybuffer';
    let unanswered = 0;
    const ping = (): void => {
      if (unanswered++ >= MAX_UNANSWERED_PINGS) return void this.restart();
      if (socket.readyState === 1) socket.send(HEARTBEAT.ping);
      this.#timer = setTimeout(ping, PING_INTERVAL_MS);
    };
    ping();
    const on = <Type extends keyof WebSocketEventMap>(
      type: Type,
      handle: (event: WebSocketEventMap[Type]) => void,
    ): void => socket.addEventListener(type, (event) => this.#socket === socket && handle(event));
    on('open', () => {
      this.#handshakeFailed = false;
      this.#listener.opened();
    });
    on('message', ({ data }) => {
      unanswered = 0;
      const message = typeof data === 'string' ? undefined : readMessage(new Uint8Array(data));
      if (message && message.kind !== 'unknown' && message.kind !== 'query-awareness') this.#listener.message(message);
    });
    on('error', () => this.restart());
    on('close', ({ code, reason }) => {
      if (code === CLOSE.gone) this.#fail(goneError(reason));
      else this.restart(code);
    });
  }
}
