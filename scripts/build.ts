// Builds what is out of date. usage: node scripts/build.ts [PART...]
import { createHash } from 'node:crypto';
import { existsSync, globSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { withLock } from './build/lock.ts';

interface BuildPart {
  inputs: string[];
  output: string;
  build: () => Promise<void>;
}

/** The parts are built in this order, because later ones read what earlier ones write. */
const PARTS: Record<string, BuildPart> = {
  standard: {
    inputs: ['core/standard/rows.ts'],
    output: 'core/standard/generated',
    build: async () => (await import('./build/standard.ts')).buildStandard(),
  },
  mesher: {
    inputs: [],
    output: 'geometry/plans/generated',
    build: async () => (await import('./build/mesher.ts')).buildMesher(),
  },
  sdk: {
    inputs: ['core/**', 'sdk/src/**', 'sdk/*.json'],
    output: 'sdk/dist',
    build: async () => (await import('./build/sdk.ts')).buildSdk(),
  },
  app: {
    inputs: ['app/**', 'sdk/dist/*.js'],
    output: 'dist/app',
    build: async () => (await import('./build/app.ts')).buildApp(),
  },
  worker: {
    inputs: ['{core,formats,geometry,connectors,durable-objects,worker}/**', 'wrangler.toml'],
    output: 'dist/worker',
    build: async () => (await import('./build/worker.ts')).buildWorker(),
  },
  sample: {
    inputs: ['scripts/sample-building/**'],
    output: 'dist/sample',
    build: async () => (await import('./build/sample.ts')).buildSample(),
  },
  cli: {
    inputs: ['cli/**', 'sdk/dist/*.js'],
    output: 'dist/cli',
    build: async () => (await import('./build/cli.ts')).buildCli(),
  },
};

function fingerprint(patterns: string[]): string {
  const hash = createHash('sha256');
  for (const path of globSync([...patterns, 'scripts/build/**', 'package-lock.json']).sort())
    if (statSync(path).isFile()) hash.update(path).update(readFileSync(path));
  return hash.digest('hex');
}

const wanted = process.argv.slice(2);
const unknown = wanted.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) throw new Error(`There is no part "${unknown}". The parts are ${Object.keys(PARTS).join(', ')}.`);

process.chdir(join(import.meta.dirname, '..'));
mkdirSync('dist/stamps', { recursive: true });
await withLock('dist/stamps/lock', async () => {
  for (const [name, { inputs, output, build }] of Object.entries(PARTS)) {
    if (wanted.length && !wanted.includes(name)) continue;
    const stamp = `dist/stamps/${name}`;
    const current = fingerprint(inputs);
    if (existsSync(output) && existsSync(stamp) && readFileSync(stamp, 'utf8') === current) continue;
    for (const path of [stamp, output]) rmSync(path, { recursive: true, force: true });
    await build();
    writeFileSync(stamp, current);
  }
});
