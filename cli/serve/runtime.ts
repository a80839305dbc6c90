import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { convertV4MiniflareOptions, Miniflare, type V4WorkerOptions } from 'miniflare';
import { PACKAGE_ROOT } from '../package-root.ts';
import { restrictToPublicNetwork } from './public-network.ts';

export interface RuntimeOptions {
  /** Port 0 stands for any free port. */
  port: number;
  state: string;
  /** These become the Worker's variables and secrets. */
  settings: Record<string, string>;
  onLog: (entry: { level: string; message: string }) => void;
  /** Opens the debugger, and the storage of the objects, to benchmarks and tests. */
  inspect?: boolean;
  /** Lets a benchmark put modules of its own around the Worker. */
  wrap?: (worker: V4WorkerOptions) => V4WorkerOptions;
  /** Runs this bundle, and no page, instead of what is in dist/. */
  bundle?: WorkerBundle;
}

/** The build copies these parts of wrangler.toml, so that an installed package needs no wrangler. */
export interface RuntimeManifest {
  name: string;
  compatibility_date: string;
  compatibility_flags: string[];
  assets: { not_found_handling: 'single-page-application'; run_worker_first: string[] };
  r2_buckets: { binding: string; bucket_name: string }[];
  durable_objects: { bindings: { name: string; class_name: string }[] };
  modules: string[];
}

interface WorkerBundle {
  manifest: RuntimeManifest;
  /** Holds the content of each of the manifest's modules. A module that is missing here is read from dist/worker. */
  contents?: Map<string, Uint8Array<ArrayBuffer>>;
}

/**
 * workerd keeps an alarm's time with the object and in its scheduler. A stop between the two writes makes them differ;
 * it then follows the object's, and warns of it although nothing is left to do.
 */
const ALARM_RESCHEDULED_NOTICE = /^NOSENTRY SQLite alarm (handler canceled|overdue)/;

export const readManifest = (): RuntimeManifest =>
  JSON.parse(readFileSync(join(PACKAGE_ROOT, 'dist/runtime.json'), 'utf8'));

function serviceWorker({ manifest, contents }: WorkerBundle, settings: Record<string, string>): V4WorkerOptions {
  const modulesRoot = join(PACKAGE_ROOT, 'dist/worker');
  return {
    name: manifest.name,
    compatibilityDate: manifest.compatibility_date,
    compatibilityFlags: manifest.compatibility_flags,
    modulesRoot,
    modules: manifest.modules.map((file) => ({
      type: file.endsWith('.wasm') ? 'CompiledWasm' : 'ESModule',
      path: join(modulesRoot, file),
      contents: contents?.get(file),
    })),
    bindings: settings,
    r2Buckets: Object.fromEntries(manifest.r2_buckets.map(({ binding, bucket_name }) => [binding, bucket_name])),
    durableObjects: Object.fromEntries(
      manifest.durable_objects.bindings.map(({ name, class_name }) => [
        name,
        { className: class_name, useSQLite: true },
      ]),
    ),
    routes: manifest.assets.run_worker_first.map((path) => `*${path}`),
  };
}

/**
 * The page has a Worker of its own, or the service's requests and socket messages would pass through two more Workers.
 * It must be listed first: Miniflare serves assets only for the Worker that takes what no route matches.
 */
const pageWorker = ({ compatibility_date, assets }: RuntimeManifest): V4WorkerOptions => ({
  name: 'page',
  compatibilityDate: compatibility_date,
  modules: true,
  script: 'export default {};',
  assets: {
    directory: join(PACKAGE_ROOT, 'dist/app'),
    routerConfig: { has_user_worker: false },
    assetConfig: { not_found_handling: assets.not_found_handling },
  },
});

/** Runs the built Worker on local workerd, on loopback, with R2 and the objects' SQLite in the state folder. */
export async function startRuntime({
  port,
  state,
  settings,
  onLog,
  inspect,
  wrap = (worker) => worker,
  bundle,
}: RuntimeOptions): Promise<{ url: string; miniflare: Miniflare }> {
  const manifest = bundle?.manifest ?? readManifest();
  const service = wrap(serviceWorker(bundle ?? { manifest }, settings));
  const miniflare = new Miniflare(
    convertV4MiniflareOptions({
      host: '127.0.0.1',
      port,
      cf: false,
      telemetry: { enabled: false },
      logRequests: false,
      handleStructuredLogs: ({ level, message }) =>
        onLog({ level: ALARM_RESCHEDULED_NOTICE.test(message) ? 'info' : level, message }),
      resourcePersistencePath: state,
      ...(inspect && { inspectorPort: 0, unsafeInspectDurableObjects: true }),
      workers: [
        ...(bundle ? [] : [pageWorker(manifest)]),
        ...(settings.STOREYBOARD_ALLOW_PRIVATE_TARGETS === '1' ? [service] : restrictToPublicNetwork(service)),
      ],
    }),
  );
  try {
    return { url: (await miniflare.ready).origin, miniflare };
  } catch (error) {
    await miniflare.dispose().catch(() => undefined);
    throw error;
  }
}
