import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/**
 * Starts a proxy to the service that can be disconnected, or made to hang.
 * Unlike a browser's offline switch, it also cuts off the service worker.
 */
export async function startProxy(service) {
  const sockets = new Set();
  const hung = new WeakSet();
  let isConnected = true;
  let fault;
  const server = createServer((client) => {
    if (!isConnected) return void client.destroy();
    const upstream = connect(Number(new URL(service.url).port), '127.0.0.1');
    let cutReply;
    client.on('data', (bytes) => {
      const request = bytes.toString('latin1').match(/^[A-Z]+ \S+(?= HTTP\/1)/)?.[0];
      if (request) cutReply = fault?.requests.test(request) ? fault.cutReply : undefined;
      if (cutReply === null) hung.add(client);
      if (!hung.has(client)) upstream.write(bytes);
    });
    upstream.on('data', (bytes) => {
      if (hung.has(client)) return;
      const length = cutReply?.(bytes) ?? -1;
      if (length >= 0) hung.add(client);
      client.write(length >= 0 ? bytes.subarray(0, length) : bytes);
    });
    sockets.add(client).add(upstream);
    for (const socket of [client, upstream]) socket.on('error', () => socket.destroy());
    client.on('close', () => upstream.destroy());
    upstream.on('close', () => hung.has(client) || client.end());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const proxy = {
    url: `http://127.0.0.1:${server.address().port}`,
    disconnect() {
      isConnected = false;
      for (const socket of sockets) socket.destroy();
    },
    /** All connections, open and new, take what is sent and never answer. */
    hang() {
      for (const socket of sockets) hung.add(socket);
      proxy.hangAt(/./);
    },
    /**
     * Requests whose method and path match get no answer. With `cutReply`, their answer stops in the first chunk for
     * which that gives a length.
     */
    hangAt(requests, cutReply = null) {
      fault = { requests, cutReply };
    },
    /** New connections work again. Those that hang stay so, as when a phone has changed its network. */
    reconnect() {
      isConnected = true;
      fault = undefined;
    },
  };
  onTestFinished(() => {
    proxy.disconnect();
    server.close();
  });
  return proxy;
}

/** Gives the length of a reply's headers, for `hangAt`. */
export const afterHeaders = (bytes) => bytes.indexOf('\r\n\r\n') + 4;
