import { LIMITS } from '../../core/limits.ts';
import { Problem } from '../../core/problem.ts';
import { CLOSE, HEARTBEAT } from '../../core/protocol/messages.ts';
import { MINUTE } from '../../core/time.ts';
import type { Handshake } from '../platform/handshake.ts';
import type { Jobs } from '../platform/jobs.ts';
import { Peer, type SocketAttachment } from './peer.ts';

/** A revocation is kept long enough to stop a handshake that passed the Worker's check just before it. */
const REVOCATION_RETENTION_MS = MINUTE;

/** Holds the sockets of one document, and decides who may join and when they must leave. */
export class Peers {
  readonly #ctx: DurableObjectState;
  readonly #jobs: Jobs;
  readonly #stateVector: () => Uint8Array;
  readonly #bySocket = new Map<WebSocket, Peer>();
  readonly #revokedAt = new Map<string, number>();

  constructor({ ctx, jobs }: { ctx: DurableObjectState; jobs: Jobs }, stateVector: () => Uint8Array) {
    this.#ctx = ctx;
    this.#jobs = jobs;
    this.#stateVector = stateVector;
    ctx.setWebSocketAutoResponse(new WebSocketRequestResponsePair(HEARTBEAT.ping, HEARTBEAT.pong));
    for (const socket of ctx.getWebSockets()) if (socket.readyState === WebSocket.OPEN) this.#add(socket);
    jobs.handle('expire-sockets', async () => {
      const expiries = this.all().flatMap((peer) => (peer.checkActive() ? (peer.principal.expiresAt ?? []) : []));
      return expiries.length ? { againAt: Math.min(...expiries) } : undefined;
    });
  }

  all(): Peer[] {
    return [...this.#bySocket.values()].filter((peer) => !peer.isClosed);
  }

  find(socket: WebSocket): Peer | undefined {
    return this.#bySocket.get(socket);
  }

  join(socket: WebSocket, handshake: Handshake): Peer {
    const { principal } = handshake;
    if (this.#revokedAt.has(principal.tokenId))
      throw new Problem(401, 'unauthorized', 'The token has been revoked. Ask for a new one.');
    if (this.all().length >= LIMITS.sockets)
      throw new Problem(
        429,
        'too-many-sockets',
        `A document takes at most ${LIMITS.sockets} sockets. Close one and try again.`,
      );
    this.#ctx.acceptWebSocket(socket);
    socket.serializeAttachment(handshake satisfies SocketAttachment);
    if (principal.expiresAt !== null) this.#jobs.add('expire-sockets', '', { at: principal.expiresAt });
    return this.#add(socket);
  }

  /** A socket whose closing woke the object is in no list, but still has its attachment. */
  leave(socket: WebSocket): Peer {
    const peer = this.find(socket) ?? new Peer(socket, this.#stateVector);
    this.#bySocket.delete(socket);
    return peer;
  }

  revoke(tokenId: string): void {
    for (const [id, at] of this.#revokedAt) if (at < Date.now() - REVOCATION_RETENTION_MS) this.#revokedAt.delete(id);
    this.#revokedAt.set(tokenId, Date.now());
    for (const peer of this.all())
      if (peer.principal.tokenId === tokenId) peer.close(CLOSE.unauthorized, 'the token has been revoked');
  }

  #add(socket: WebSocket): Peer {
    const peer = new Peer(socket, this.#stateVector);
    this.#bySocket.set(socket, peer);
    return peer;
  }
}
