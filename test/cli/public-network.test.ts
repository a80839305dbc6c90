import { once } from 'node:events';
import { createServer } from 'node:http';
import { convertV4MiniflareOptions, Miniflare } from 'miniflare';
import { expect, onTestFinished, test } from 'vitest';
import { restrictToPublicNetwork } from '../../cli/serve/public-network.ts';

/** Has no guard of its own, so whatever stops it is the network. */
const CALLER = {
  name: 'caller',
  compatibilityDate: '2026-12-01',
  modules: true,
  script: `export default {
    fetch: async (request) => fetch(await request.text(), { method: 'POST', body: 'event', redirect: 'manual' })
      .then(async (reply) => Response.json({ status: reply.status, text: await reply.text() }), () => Response.json('stopped')),
  };`,
};

function callerOn(workers) {
  const miniflare = new Miniflare(convertV4MiniflareOptions({ cf: false, telemetry: { enabled: false }, workers }));
  onTestFinished(() => miniflare.dispose());
  return async (url) => (await fetch(await miniflare.ready, { method: 'POST', body: url })).json();
}

test('the public network stops a loopback address, and a name that resolves to one', async () => {
  let connections = 0;
  const server = createServer((request, reply) => request.pipe(reply.writeHead(307, { location: '/moved' })));
  server.on('connection', () => connections++).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close());
  const urls = ['127.0.0.1', 'localhost'].map((host) => `http://${host}:${server.address().port}/`);

  const confined = callerOn(restrictToPublicNetwork(CALLER));
  for (const url of urls) expect(await confined(url)).toBe('stopped');
  expect(connections).toBe(0);

  // The same path with this one address allowed: it carries a request whole, and follows no redirect by itself.
  const [caller, gate] = restrictToPublicNetwork(CALLER);
  gate.serviceBindings.NETWORK.network.allow = ['127.0.0.1/32'];
  const allowed = callerOn([caller, gate]);
  for (const url of urls) expect(await allowed(url)).toEqual({ status: 307, text: 'event' });
});
