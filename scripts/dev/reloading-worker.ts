import { basename } from 'node:path';
import { context, type OutputFile, type PluginBuild } from 'esbuild';
import { type LocalService, startLocalService } from '../../cli/serve/local-service.ts';
import type { RuntimeOptions } from '../../cli/serve/runtime.ts';
import { moduleNames, WORKER_OPTIONS, type WranglerConfig } from '../build/worker.ts';
import { stackTraceMapper } from './stack-traces.ts';

type SharedRuntimeOptions = Omit<RuntimeOptions, 'port'>;

/** Builds the Worker in memory and runs it on a free port, and does both again whenever its source changes. */
export class ReloadingWorker {
  readonly #config: WranglerConfig;
  readonly #runtime: SharedRuntimeOptions;
  #service: LocalService | undefined;
  #ready = Promise.withResolvers<string>();
  #isFirstBuild = true;

  constructor(config: WranglerConfig, runtime: SharedRuntimeOptions) {
    this.#config = config;
    this.#runtime = runtime;
  }

  /** Resolves to the Worker's address as soon as one is running. */
  get url(): Promise<string> {
    return this.#ready.promise;
  }

  async watch(): Promise<void> {
    // esbuild prints a build's errors itself, and starts no build before this callback has ended.
    const setup = (build: PluginBuild): void =>
      build.onEnd(async ({ errors, outputFiles = [] }) => {
        if (!errors.length) await this.#restart(outputFiles);
        else console.error(`The Worker did not build.${this.#service ? ' Its last build keeps running.' : ''}`);
        this.#isFirstBuild = false;
      });
    const plugins = [{ name: 'restart', setup }];
    const options = { ...WORKER_OPTIONS, write: false, sourcemap: 'external', sourcesContent: false, plugins } as const;
    await (await context(options)).watch();
  }

  async #restart(files: OutputFile[]): Promise<void> {
    const modules = files.filter(({ path }) => !path.endsWith('.map'));
    const mapStackTraces = stackTraceMapper(files);
    try {
      await this.#stop();
      this.#service = await startLocalService({
        ...this.#runtime,
        port: 0,
        onLog: ({ level, message }) => this.#runtime.onLog({ level, message: mapStackTraces(message) }),
        bundle: {
          manifest: { ...this.#config, modules: moduleNames(modules.map(({ path }) => path)) },
          contents: new Map(modules.map(({ path, contents }) => [basename(path), new Uint8Array(contents)])),
        },
      });
      this.#ready.resolve(this.#service.url);
      if (!this.#isFirstBuild) console.log('The Worker has restarted.');
    } catch (error) {
      console.error(`${mapStackTraces(String(error))}\nThe Worker did not start. Requests wait until it does.`);
    }
  }

  async #stop(): Promise<void> {
    const service = this.#service;
    if (!service) return;
    this.#service = undefined;
    this.#ready = Promise.withResolvers();
    await service.stop();
  }
}
