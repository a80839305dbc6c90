// Runs the service as `npm start` does, but from the source, and follows every change to it.
// The page and the Worker are built in memory, so nothing in dist/ is ever a development build.
import { Command } from 'commander';
import { configureServe } from '../cli/commands/serve.ts';
import { dropEmptySettings } from '../cli/environment.ts';
import { endWithParent } from '../cli/parent.ts';
import { requireFreePort } from '../cli/serve/local-service.ts';
import type { RuntimeOptions } from '../cli/serve/runtime.ts';
import { reportError } from '../cli/terminal/errors.ts';
import { readWranglerConfig } from './build/worker.ts';
import { startPageServer } from './dev/page-server.ts';
import { ReloadingWorker } from './dev/reloading-worker.ts';

async function startFromSource({ port, ...runtime }: RuntimeOptions): Promise<{ url: string }> {
  await requireFreePort(port);
  const config = await readWranglerConfig();
  const worker = new ReloadingWorker(config, runtime);
  await worker.watch();
  const url = await startPageServer(port, config.assets.run_worker_first, () => worker.url);
  await worker.url;
  return { url };
}

endWithParent();
dropEmptySettings();
const program = new Command('npm run dev --')
  .description('Run the service and the page from the source, and reload each when its source changes.')
  .exitOverride();
try {
  await configureServe(program, startFromSource).parseAsync();
} catch (error) {
  process.exit(reportError(error, {}));
}
