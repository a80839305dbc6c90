// Measures what a page downloads when it imports the whole SDK.
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import type { Benchmark } from './support/benchmark.ts';

export default (async ({ report }) => {
  const { outputFiles } = await build({
    stdin: { contents: "export * from '@storeyboard/sdk';", resolveDir: import.meta.dirname },
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'browser',
    write: false,
  });
  const bytes = outputFiles.reduce((sum, { contents }) => sum + gzipSync(contents, { level: 9 }).length, 0);
  report('the SDK for browsers with Yjs, minified and gzipped', `${(bytes / 1000).toFixed(1)} kB`);
}) satisfies Benchmark;
