import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { build as bundle } from 'esbuild';
import { convertV4MiniflareOptions, Miniflare } from 'miniflare';
import { chromium } from 'playwright-core';
import { build, preview } from 'vite';
import { afterAll, beforeAll, expect, inject, onTestFinished, test } from 'vitest';
import { ADMIN_TOKEN } from '../support/api.ts';
import { useService } from '../support/service.ts';
import { Consumer, pinned } from './host.ts';

const REVIEWED = { number: 1, storey: 'Ground floor', source: 'edit' };
const CHROMIUM = process.env.PATH.split(delimiter)
  .map((folder) => join(folder, 'chromium'))
  .find(existsSync);

const sdk = inject('tarballs')['@storeyboard/sdk'];
const service = useService();
const consumer = new Consumer();
let installedAlone;

beforeAll(async () => {
  await consumer.install(sdk.path);
  installedAlone = readdirSync(consumer.path('node_modules')).filter((name) => !name.startsWith('.'));
  const types = ['@types/node', '@types/ws', '@types/react', '@types/react-dom', '@cloudflare/workers-types'];
  await consumer.install(sdk.path, ...pinned('ws', 'react', 'react-dom', ...types));
  cpSync('test/packages/consumer', consumer.folder, { recursive: true });
  cpSync('dist/sample/library.ifc', consumer.path('public/library.ifc'));
});
afterAll(consumer.remove);

/** Compiles strictly, and checks the declarations of libraries too, unless the options say otherwise. */
function compile(entry, options) {
  const compilerOptions = { strict: true, target: 'es2022', outDir: 'out', rootDir: '.', ...options };
  writeFileSync(consumer.path('tsconfig.json'), JSON.stringify({ compilerOptions, files: [entry, 'mistakes.ts'] }));
  return consumer.run(process.execPath, [resolve('node_modules/typescript/bin/tsc')]);
}

test("it has a README, and brings none of the server's dependencies", () => {
  expect(sdk.files).toContain('README.md');
  for (const name of ['miniflare', 'workerd', 'hono', 'web-ifc', 'react']) expect(installedAlone).not.toContain(name);
  expect(installedAlone).toContain('yjs');
});

test("it compiles under nodenext, and works in the host's Node", async () => {
  await compile('node.ts', { module: 'nodenext', lib: ['es2022'], types: ['node'] });
  expect(JSON.parse(await consumer.run('node', ['out/node.js', service.url, ADMIN_TOKEN]))).toEqual(REVIEWED);
});

test('it compiles with the types of Workers, and works in one without Node compatibility', async () => {
  await compile('worker.ts', { module: 'preserve', lib: ['es2022'], types: ['@cloudflare/workers-types'] });
  const { outputFiles } = await bundle({
    entryPoints: [consumer.path('worker.ts')],
    bundle: true,
    format: 'esm',
    conditions: ['workerd', 'worker', 'browser'],
    write: false,
  });
  const worker = new Miniflare(
    convertV4MiniflareOptions({
      cf: false,
      telemetry: { enabled: false },
      compatibilityDate: '2025-01-01',
      modules: true,
      script: outputFiles[0].text,
      bindings: { url: service.url, token: ADMIN_TOKEN },
    }),
  );
  onTestFinished(() => worker.dispose());
  const reply = await fetch(await worker.ready, { method: 'POST', body: readFileSync('dist/sample/library.ifc') });
  expect(await reply.text()).toBe(JSON.stringify(REVIEWED));
});

test('it compiles under bundler, and works in a Vite app with React', async ({ skip }) => {
  await compile('page.ts', { module: 'preserve', moduleResolution: 'bundler', lib: ['es2022', 'dom'], types: [] });
  const config = { root: consumer.folder, configFile: false, logLevel: 'error' };
  await build(config);
  skip(!CHROMIUM, 'built, but not run: there is no chromium on PATH');

  const server = await preview({ ...config, preview: { host: '127.0.0.1', port: 0 } });
  onTestFinished(() => server.close());
  const browser = await chromium.launch({ executablePath: CHROMIUM });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const fault = new Promise((_, reject) => page.on('pageerror', reject));
  await page.goto(`${server.resolvedUrls.local[0]}#${new URLSearchParams({ url: service.url, token: ADMIN_TOKEN })}`);
  const shown = await Promise.race([page.locator('output').textContent({ timeout: 120_000 }), fault]);
  expect(JSON.parse(shown)).toEqual(REVIEWED);
});
