import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';

interface RecordedRequest {
  path: string;
  headers: Record<string, string>;
  body: string;
}

/** Receives webhooks at /events, and imitates as much of GitHub as mirroring an issue takes. It listens on loopback. */
export class StubServer {
  readonly accepted: RecordedRequest[] = [];
  acceptsEvents = true;
  readonly #server: Server = createServer(async (request, reply) => {
    const answer = await this.#answer(request).catch(() => undefined);
    reply.writeHead(answer ? 200 : 503, { 'content-type': 'application/json' }).end(JSON.stringify(answer));
  });

  static async start(): Promise<StubServer> {
    const stub = new StubServer();
    await once(stub.#server.listen(0, '127.0.0.1'), 'listening');
    return stub;
  }

  get url(): string {
    return `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}`;
  }

  close(): void {
    this.#server.close().closeAllConnections();
  }

  async #answer(request: IncomingMessage): Promise<object | undefined> {
    const { method, url: path = '', headers } = request;
    if (path === '/events' && !this.acceptsEvents) return undefined;
    const number = this.accepted.push({
      path,
      headers: headers as RecordedRequest['headers'],
      body: await text(request),
    });
    if (method === 'GET') return path.includes('?') ? [] : { number };
    return { id: number, number, html_url: `${this.url}/issues/${number}` };
  }
}
