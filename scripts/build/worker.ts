import { writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { type BuildOptions, build } from 'esbuild';
import type { RuntimeManifest } from '../../cli/serve/runtime.ts';
import { bundledFiles } from './bundled-packages.ts';
import { writeNotices } from './notices.ts';

export type WranglerConfig = Omit<RuntimeManifest, 'modules'>;

/** The build and `npm run dev` share these options. */
export const WORKER_OPTIONS = {
  entryPoints: ['worker/index.ts'],
  outdir: 'dist/worker',
  bundle: true,
  // Dynamic imports become modules of their own, which the runtime compiles only when they are first used.
  splitting: true,
  format: 'esm',
  target: 'es2024',
  platform: 'browser',
  conditions: ['workerd', 'worker'],
  external: ['cloudflare:*', 'node:*'],
  loader: { '.wasm': 'copy' },
  logLevel: 'warning',
} satisfies BuildOptions;

/** Reads what the local runtime needs from wrangler.toml. The manifest's list of modules is left to the caller. */
export async function readWranglerConfig(): Promise<WranglerConfig> {
  const { unstable_readConfig } = await import('wrangler');
  const config = unstable_readConfig({ config: 'wrangler.toml' });
  const { name, compatibility_date, compatibility_flags, assets, r2_buckets, durable_objects } = config;
  return { name, compatibility_date, compatibility_flags, assets, r2_buckets, durable_objects } as WranglerConfig;
}

/** Lists a bundle's modules by name. The entry comes first, because that is how Miniflare knows it. */
export const moduleNames = (paths: string[]): string[] => [
  ...new Set(['index.js', ...paths.map((path) => basename(path))]),
];

/** Bundles the Worker into dist/worker, and writes its manifest beside it. */
export async function buildWorker(): Promise<void> {
  const { metafile } = await build({
    ...WORKER_OPTIONS,
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    metafile: true,
  });
  writeNotices(WORKER_OPTIONS.outdir, "Storeyboard's Worker", bundledFiles(metafile));
  const manifest = { ...(await readWranglerConfig()), modules: moduleNames(Object.keys(metafile.outputs)) };
  writeFileSync('dist/runtime.json', JSON.stringify(manifest, null, 2));
}
