import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/**
 * Starts a proxy to the service that can be unplugged.
 * Unlike a browser's offline switch, it also cuts off the service worker.
 */
export async function cableTo(service) {
  const sockets = new Set();
  let isPlugged = true;
  const server = createServer((near) => {
    if (!isPlugged) return void near.destroy();
    const far = connect(Number(new URL(service.url).port), '127.0.0.1');
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from);
      from.on('error', () => to.destroy()).pipe(to);
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const cable = {
    url: `http://127.0.0.1:${server.address().port}`,
    unplug() {
      isPlugged = false;
      for (const socket of sockets) socket.destroy();
    },
    plugIn() {
      isPlugged = true;
    },
  };
  onTestFinished(() => {
    cable.unplug();
    server.close();
  });
  return cable;
}
