import { once } from 'node:events';
import { createServer } from 'node:net';
import { CommandError } from '../command-error.ts';
import { preventOrphanedRuntime } from './orphans.ts';
import type { RuntimeOptions } from './runtime.ts';

const OTHER_PORT = 'choose another port with --port or PORT.';

/** Refuses a port that cannot be used. workerd would too, but in its own terms and inside a stack trace. */
export async function requireFreePort(port: number): Promise<void> {
  const probe = createServer().listen(port, '127.0.0.1');
  await once(probe, 'listening').catch(({ code }: NodeJS.ErrnoException) => {
    throw code === 'EADDRINUSE'
      ? new CommandError('port-in-use', `Port ${port} is in use. Stop what listens there, or ${OTHER_PORT}`)
      : new CommandError('port-refused', `This user may not listen on port ${port} (${code}): ${OTHER_PORT}`);
  });
  await once(probe.close(), 'close');
}

export interface LocalService {
  url: string;
  stop: () => Promise<void>;
}

/** Starts the runtime for a command, so that it ends with this process. */
export async function startLocalService(options: RuntimeOptions): Promise<LocalService> {
  // Miniflare takes long to load, and most commands do without it.
  const { startRuntime } = await import('./runtime.ts');
  await requireFreePort(options.port);
  preventOrphanedRuntime();
  const { url, miniflare } = await startRuntime(options);
  return { url, stop: () => miniflare.dispose() };
}
