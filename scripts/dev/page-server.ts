import { existsSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { extname, join, resolve } from 'node:path';
import react from '@vitejs/plugin-react';
import { createLogger, createServer, type Logger, type ProxyOptions } from 'vite';
import { VITE_SETTINGS } from '../build/app.ts';
import { SDK_SOURCE_ALIASES } from '../build/sdk-entries.ts';

/** Vite serves app/bcf/menu.tsx as /bcf/menu.tsx, which is among the Worker's paths. */
function isPageSource(url: string): boolean {
  const [path = ''] = url.split('?');
  return extname(path) !== '' && existsSync(join(VITE_SETTINGS.root, path));
}

/** Forwards requests and sockets to the Worker, whose port changes with each restart. They wait while it restarts. */
function proxyTo(workerUrl: () => Promise<string>): ProxyOptions {
  const options: ProxyOptions = {
    ws: true,
    // Vite awaits this before it forwards anything, and its proxy then reads the target from this same object.
    async bypass({ url = '' }): Promise<string | undefined> {
      if (isPageSource(url)) return url;
      options.target = await workerUrl();
      return undefined;
    },
  };
  return options;
}

/** Vite prints a stack trace whenever a tab closes its socket abruptly. This logger leaves those out. */
function quietLogger(): Logger {
  const logger = createLogger(VITE_SETTINGS.logLevel, { allowClearScreen: false });
  const { error } = logger;
  logger.error = (message, options) => {
    if (!/ws proxy.*(ECONNRESET|EPIPE)/s.test(message)) error(message, options);
  };
  return logger;
}

/** Starts Vite's dev server and returns its address. `workerPaths` are patterns such as `/v1/*`. */
export async function startPageServer(
  port: number,
  workerPaths: string[],
  workerUrl: () => Promise<string>,
): Promise<string> {
  const server = await createServer({
    ...VITE_SETTINGS,
    customLogger: quietLogger(),
    plugins: [react()],
    resolve: { alias: SDK_SOURCE_ALIASES },
    // A package that only a web worker imports would be found late, and finding it reloads the page.
    optimizeDeps: { entries: ['index.html', '**/*worker.ts'] },
    server: {
      host: '127.0.0.1',
      port,
      strictPort: true,
      // The Worker answers preflight requests itself.
      cors: false,
      // Vite would serve the whole checkout, with the state folder. It still serves what the page imports.
      fs: { allow: [resolve('app'), resolve('node_modules')] },
      proxy: Object.fromEntries(workerPaths.map((path) => [path.replace(/\*$/, ''), proxyTo(workerUrl)])),
    },
  });
  await server.listen();
  return `http://127.0.0.1:${(server.httpServer?.address() as AddressInfo | undefined)?.port}`;
}
