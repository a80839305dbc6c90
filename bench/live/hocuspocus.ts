// Runs the server that the live benchmarks compare with, in a process of its own. It stores nothing.
import { Server } from '@hocuspocus/server';

const server = new Server({
  address: '127.0.0.1',
  port: 0,
  quiet: true,
  websocketOptions: { perMessageDeflate: true },
});
await server.listen();
process.send?.(server.address.port);
process.on('disconnect', () => process.exit());
