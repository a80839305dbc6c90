import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/**
 * Starts a proxy to the service that can be disconnected.
 * Unlike a browser's offline switch, it also cuts off the service worker.
 */
export async function startProxy(service) {
  const sockets = new Set();
  let isConnected = true;
  const server = createServer((client) => {
    if (!isConnected) return void client.destroy();
    const upstream = connect(Number(new URL(service.url).port), '127.0.0.1');
    for (const [from, to] of [
      [client, upstream],
      [upstream, client],
    ]) {
      sockets.add(from);
      from.on('error', () => to.destroy()).pipe(to);
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const proxy = {
    url: `http://127.0.0.1:${server.address().port}`,
    disconnect() {
      isConnected = false;
      for (const socket of sockets) socket.destroy();
    },
    reconnect() {
      isConnected = true;
    },
  };
  onTestFinished(() => {
    proxy.disconnect();
    server.close();
  });
  return proxy;
}
