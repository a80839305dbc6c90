import { Problem } from '../../core/problem.ts';
import { handshakeOf } from '../platform/handshake.ts';
import { ServiceObject } from '../platform/service-object.ts';
import type { Room } from './room.ts';

type RoomApi = Pick<Room<unknown>, 'join' | 'receive' | 'leave'>;

/** This object has a room, and passes it the events of its hibernating WebSockets. */
export abstract class RoomObject<Address, Services extends { room: RoomApi }> extends ServiceObject<Address, Services> {
  override fetch(request: Request): Response {
    const { 0: client, 1: server } = new WebSocketPair();
    try {
      this.requireServices().room.join(server, handshakeOf(request));
    } catch (error) {
      if (error instanceof Problem) return Response.json(error, { status: error.status });
      throw error;
    }
    return new Response(null, { status: 101, webSocket: client });
  }

  override webSocketMessage(socket: WebSocket, data: ArrayBuffer | string): void {
    this.services?.room.receive(socket, data);
  }

  override webSocketClose(socket: WebSocket): void {
    this.services?.room.leave(socket);
    if (socket.readyState !== WebSocket.CLOSED) socket.close(1000);
  }

  override webSocketError(socket: WebSocket): void {
    this.services?.room.leave(socket);
  }
}
