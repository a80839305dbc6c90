import { execFileSync } from 'node:child_process';
import { globSync } from 'node:fs';
import { relative } from 'node:path';
import { build } from 'esbuild';
import { bundledFiles } from './bundled-packages.ts';
import { writeNotices } from './notices.ts';
import { SDK_ENTRIES } from './sdk-entries.ts';

/** Bundles the SDK with the parts of core/ that it uses. Its dependencies stay outside, so an app has one Yjs. */
export async function buildSdk(): Promise<void> {
  const { metafile } = await build({
    entryPoints: SDK_ENTRIES,
    outdir: 'sdk/dist',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'neutral',
    target: 'es2022',
    packages: 'external',
    metafile: true,
    logLevel: 'warning',
  });
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'sdk', '--noCheck', '--noEmit', 'false'], {
    stdio: 'inherit',
  });
  // The declarations ship too, and those of the standard's sets are generated from another package's tables.
  const declared = globSync('sdk/dist/types/**/*.d.ts').map((path) =>
    relative('sdk/dist/types', path).replace(/\.d\.ts$/, '.ts'),
  );
  writeNotices('sdk/dist', "Storeyboard's SDK", [...bundledFiles(metafile), ...declared]);
}
