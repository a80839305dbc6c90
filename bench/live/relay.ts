// This relay does the least that a Durable Object can for an edit that is stored first: it writes one row, then sends
// the same bytes to the others.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { convertV4MiniflareOptions, Miniflare } from 'miniflare';
import { readManifest } from '../../cli/serve/runtime.ts';

const SCRIPT = `
import { DurableObject } from 'cloudflare:workers';

const NOTHING_MISSING = new Uint8Array([0, 1, 2, 0, 0]);

export class Relay extends DurableObject {
  fetch() {
    const { 0: client, 1: server } = new WebSocketPair();
    this.ctx.storage.sql.exec('CREATE TABLE IF NOT EXISTS updates (data BLOB)');
    this.ctx.acceptWebSocket(server);
    server.send(NOTHING_MISSING);
    return new Response(null, { status: 101, webSocket: client, headers: { 'sec-websocket-protocol': 'yjs' } });
  }

  webSocketMessage(sender, data) {
    const [type, step] = new Uint8Array(data);
    if (type !== 0 || step !== 2) return;
    this.ctx.storage.sql.exec('INSERT INTO updates VALUES (?)', data);
    this.sockets ??= this.ctx.getWebSockets();
    for (const socket of this.sockets) if (socket !== sender) socket.send(data);
  }

  webSocketClose(socket) {
    socket.close();
  }
}

export default { fetch: (request, env) => env.RELAY.getByName(request.url).fetch(request) };
`;

/** Starts the relay on a workerd of its own. Each path under the URL is a room, which all must join before any edit. */
export async function withRelay<Result>(work: (url: string) => Promise<Result>): Promise<Result> {
  const state = mkdtempSync(join(tmpdir(), 'storeyboard-relay-'));
  const miniflare = new Miniflare(
    convertV4MiniflareOptions({
      host: '127.0.0.1',
      port: 0,
      cf: false,
      telemetry: { enabled: false },
      resourcePersistencePath: state,
      modules: true,
      script: SCRIPT,
      compatibilityDate: readManifest().compatibility_date,
      durableObjects: { RELAY: { className: 'Relay', useSQLite: true } },
    }),
  );
  try {
    return await work((await miniflare.ready).origin);
  } finally {
    await miniflare.dispose();
    rmSync(state, { recursive: true, force: true });
  }
}
