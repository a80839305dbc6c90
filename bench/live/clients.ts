import { fork } from 'node:child_process';
import { once } from 'node:events';
import { HocuspocusProvider, HocuspocusProviderWebsocket } from '@hocuspocus/provider';
import { WebSocket } from 'ws';
import { Awareness } from 'y-protocols/awareness';
import { WebsocketProvider } from 'y-websocket';
import * as Y from 'yjs';
import { ADMIN_TOKEN, type BenchService, type ModelPaths } from '../support/service.ts';

/** This is a server's own stock client, once it has synced. */
export interface StockClient {
  edits: Y.Map<unknown>;
  awareness: Awareness;
  /** Its socket has closed this many times. */
  drops: number;
  leave(): void;
}

export type Join = (options: { compression: boolean }) => Promise<StockClient>;

// Each provider listens for the end of the process.
process.setMaxListeners(0);

export const socketClass = (perMessageDeflate: boolean): typeof globalThis.WebSocket =>
  class extends WebSocket {
    constructor(url: string, protocols?: string[]) {
      super(url, protocols, { perMessageDeflate });
    }
  } as never;

function clientOf(awareness: Awareness, ...parts: { destroy(): void }[]): StockClient {
  const { doc } = awareness;
  const leave = (): void => {
    for (const part of [...parts, doc]) part.destroy();
  };
  return { edits: doc.getMap('edits'), awareness, drops: 0, leave };
}

export const joinStoreyboard =
  (service: Pick<BenchService, 'url'>, model: ModelPaths): Join =>
  async ({ compression }) => {
    const provider = new WebsocketProvider(service.url.replace('http', 'ws') + model.path, 'sync', new Y.Doc(), {
      WebSocketPolyfill: socketClass(compression),
      disableBc: true,
      protocols: ['yjs', ADMIN_TOKEN],
    });
    const client = clientOf(provider.awareness, provider);
    provider.on('connection-close', () => client.drops++);
    await new Promise((resolve) => provider.once('sync', resolve));
    return client;
  };

/** Starts Hocuspocus for the work. Each call of `room` gives a function that joins a new document. */
export async function withHocuspocus<Result>(work: (room: () => Join) => Promise<Result>): Promise<Result> {
  const server = fork(new URL('hocuspocus.ts', import.meta.url));
  try {
    const [port] = await once(server, 'message');
    return await work(() => joinHocuspocus(`ws://127.0.0.1:${port}`, crypto.randomUUID()));
  } finally {
    server.kill('SIGKILL');
  }
}

const joinHocuspocus =
  (url: string, name: string): Join =>
  async ({ compression }) => {
    const awareness = new Awareness(new Y.Doc());
    const websocketProvider = new HocuspocusProviderWebsocket({ url, WebSocketPolyfill: socketClass(compression) });
    const provider = new HocuspocusProvider({ name, websocketProvider, document: awareness.doc, awareness });
    const client = clientOf(awareness, provider, websocketProvider);
    provider.on('close', () => client.drops++);
    provider.attach();
    await new Promise((resolve) => provider.on('synced', resolve));
    return client;
  };

/** Has this many clients join, ten at a time, and leave when the work is done. */
export async function withClients<Result>(
  count: number,
  join: () => Promise<StockClient>,
  work: (clients: StockClient[]) => Promise<Result>,
): Promise<Result> {
  const clients: StockClient[] = [];
  try {
    while (clients.length < count)
      clients.push(...(await Promise.all(Array.from({ length: Math.min(10, count - clients.length) }, join))));
    return await work(clients);
  } finally {
    for (const client of clients) client.leave();
  }
}
