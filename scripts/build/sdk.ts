import { execFileSync } from 'node:child_process';
import { build } from 'esbuild';
import { SDK_ENTRIES } from './sdk-entries.ts';

/** Bundles the SDK with the parts of core/ that it uses. Its dependencies stay outside, so an app has one Yjs. */
export async function buildSdk(): Promise<void> {
  await build({
    entryPoints: SDK_ENTRIES,
    outdir: 'sdk/dist',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'neutral',
    target: 'es2022',
    packages: 'external',
    logLevel: 'warning',
  });
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'sdk', '--noCheck', '--noEmit', 'false'], {
    stdio: 'inherit',
  });
}
