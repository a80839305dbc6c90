import { CLOSE, HEARTBEAT, type Message, readMessage, writeMessage } from '../../../core/protocol/messages.ts';
import type { Me } from '../../../core/schemas/access.ts';
import { TRASHED_CLOSE_REASON } from '../../../core/trash.ts';
import { isRetryable, StoreyboardError, timedOut } from '../errors.ts';
import { backoff } from '../http/wait.ts';
import type { Environment, WebSocketClass } from './environment.ts';

interface ConnectionListener {
  /** Is called when the token has proved valid, with its user. */
  identified(me: Me): void;
  opened(): void;
  message(message: Message): void;
  /**
   * Is called when the socket is lost; `code` is undefined if the server gave none. Another attempt follows, unless the
   * connection was stopped.
   */
  lost(code?: number, cause?: unknown): void;
  /** Is called when the connection has failed for good, so that no attempt follows. */
  failed(error: StoreyboardError): void;
}

/**
 * A large message, such as a first sync, is silent until all of it has arrived. So each socket that is dropped for its
 * silence doubles the pings that the next may leave unanswered.
 */
const MIN_UNANSWERED_PINGS = 2;
const MAX_UNANSWERED_PINGS = 16;

const goneError = (reason: string): StoreyboardError =>
  reason === TRASHED_CLOSE_REASON
    ? new StoreyboardError('not-found', 'It is in the trash. An admin can restore it.', {
        status: 404,
        details: { trashed: true },
      })
    : new StoreyboardError('not-found', 'It has been deleted.', { status: 404 });

/** A connection holds a socket to one live document for one user, and reconnects by itself. */
export class Connection {
  readonly #environment: Environment;
  readonly #base: string;
  readonly #user: string;
  readonly #WebSocket: WebSocketClass;
  readonly #listener: ConnectionListener;
  #socket: WebSocket | undefined;
  /** Identifies the present attempt; whatever an earlier one still reports is ignored. */
  #attempt: AbortController | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #failures = 0;
  #handshakeFailed = false;

  constructor(environment: Environment, base: string, user: string, listener: ConnectionListener) {
    this.#environment = environment;
    this.#base = base;
    this.#user = user;
    this.#WebSocket = environment.WebSocket;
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
  restart(code?: number, cause?: unknown): void {
    this.#closeSocket();
    this.#timer = setTimeout(() => this.#connect(), backoff(this.#failures++));
    this.#listener.lost(code, cause);
  }

  /** The connection has proved good, so the next pause is short again. */
  resetBackoff(): void {
    this.#environment.silentSockets.delete(this.#base);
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
    this.#attempt?.abort();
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
    const attempt = new AbortController();
    this.#attempt = attempt;
    const { transport, identities } = this.#environment;
    try {
      const request = { retries: 0, signal: attempt.signal };
      const { me, token } = await identities.confirm(request, this.#user);
      if (this.#handshakeFailed) await transport.json('GET', this.#base, request);
      if (this.#attempt !== attempt) return;
      this.#listener.identified(me);
      this.#listen(
        new this.#WebSocket(`${transport.url.replace(/^http/, 'ws')}${this.#base}/sync`, ['yjs', token]) as WebSocket,
      );
    } catch (error) {
      if (this.#attempt !== attempt) return;
      const isFinal = error instanceof StoreyboardError && !isRetryable(error);
      if (isFinal) this.#fail(error);
      else if (error instanceof SyntaxError)
        this.#fail(new StoreyboardError('unauthorized', 'The token is not a valid subprotocol name.'));
      else this.restart(undefined, error);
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
    const { transport, silentSockets } = this.#environment;
    const { url, timeoutMs } = transport;
    let unanswered = 0;
    const ping = (): void => {
      const dropped = silentSockets.get(this.#base) ?? 0;
      if (unanswered >= Math.min(MIN_UNANSWERED_PINGS * 2 ** dropped, MAX_UNANSWERED_PINGS)) {
        silentSockets.set(this.#base, dropped + 1);
        return void this.restart(undefined, timedOut(url, unanswered * timeoutMs));
      }
      unanswered++;
      if (socket.readyState === 1) socket.send(HEARTBEAT.ping);
      this.#timer = setTimeout(ping, timeoutMs);
    };
    this.#timer = setTimeout(() => this.restart(undefined, timedOut(url, timeoutMs)), timeoutMs);
    const on = <Type extends keyof WebSocketEventMap>(
      type: Type,
      handle: (event: WebSocketEventMap[Type]) => void,
    ): void => socket.addEventListener(type, (event) => this.#socket === socket && handle(event));
    on('open', () => {
      this.#handshakeFailed = false;
      clearTimeout(this.#timer);
      this.#listener.opened();
      // The request to sync counts as the first ping. workerd can fail to send a pong beside the start of a sync.
      unanswered = 1;
      this.#timer = setTimeout(ping, timeoutMs);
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
