import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { transformSync } from 'esbuild';
import type { Miniflare, V4WorkerOptions } from 'miniflare';
import { startRuntime } from '../../cli/serve/runtime.ts';
import { scratchFolder } from '../../scripts/scratch.ts';
import { ADMIN_TOKEN } from '../support/service.ts';
import type { Usage } from './meter.ts';

/** This is longer than the delays with which the objects batch their background work. */
const QUIET_MS = 1500;

function withMeter(worker: V4WorkerOptions): V4WorkerOptions {
  const { modules, durableObjects } = worker as V4WorkerOptions & { modules: { type: 'ESModule'; path: string }[] };
  const folder = dirname(modules[0]?.path ?? '');
  const classes = Object.values(durableObjects ?? {}).map((binding) => (binding as { className: string }).className);
  const sources = {
    'metered.js': `import * as built from './index.js';
      import { meterObject, meterWorker } from './meter.js';
      export default meterWorker(built.default);
      ${classes.map((name) => `export const ${name} = meterObject(built.${name});`).join('\n')}`,
    'meter.js': transformSync(readFileSync(join(import.meta.dirname, 'meter.ts')), { loader: 'ts' }).code,
  };
  const own = Object.entries(sources).map(([name, contents]) => ({
    type: 'ESModule',
    path: join(folder, name),
    contents,
  }));
  return { ...worker, modules: [...own, ...modules] } as V4WorkerOptions;
}

/** Adds a usage, multiplied by `times`, to another. */
export const addUsage = (base: Usage, usage: Usage, times = 1): Usage =>
  Object.fromEntries(
    Object.entries(base).map(([name, amount]) => [name, amount + usage[name as keyof Usage] * times]),
  ) as unknown as Usage;

/** Runs the built Worker, and counts all that Cloudflare bills. */
export class MeteredService {
  readonly url: string;
  readonly miniflare: Miniflare;

  static async start(): Promise<MeteredService> {
    return new MeteredService(
      await startRuntime({
        port: 0,
        state: scratchFolder('cost'),
        settings: { STOREYBOARD_ADMIN_TOKEN: ADMIN_TOKEN },
        onLog: ({ level, message }) => level !== 'info' && console.error(message),
        inspect: true,
        wrap: withMeter,
      }),
    );
  }

  constructor({ url, miniflare }: { url: string; miniflare: Miniflare }) {
    this.url = url;
    this.miniflare = miniflare;
  }

  /** Resolves with the totals, once the background work has ended. */
  async usage(): Promise<Usage> {
    for (let earlier: number | undefined; ; await sleep(QUIET_MS)) {
      const { usage, busy } = (await (await fetch(`${this.url}/v1/meter`)).json()) as { usage: Usage; busy: boolean };
      if (!busy && usage.objectRequests === earlier) return usage;
      earlier = usage.objectRequests;
    }
  }
}
