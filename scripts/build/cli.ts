import { chmodSync } from 'node:fs';
import { build } from 'esbuild';
import { bundledFiles } from './bundled-packages.ts';
import { writeNotices } from './notices.ts';

/** Bundles the command with the SDK and commander, so that the installed package depends on Miniflare alone. */
export async function buildCli(): Promise<void> {
  const { metafile } = await build({
    entryPoints: ['cli/bin.ts', 'cli/main.ts'],
    outdir: 'dist/cli',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    external: ['miniflare'],
    metafile: true,
    logLevel: 'warning',
  });
  writeNotices('dist/cli', 'The `storeyboard` command', bundledFiles(metafile));
  chmodSync('dist/cli/bin.js', 0o755);
}
