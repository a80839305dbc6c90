import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { BIN, expectToServe, SAMPLE } from './command.ts';
import { Consumer, pinned } from './host.ts';

const ACCEPTANCE = resolve('../shared/tools/accept.mjs');
const { storeyboard, '@storeyboard/sdk': sdk } = inject('tarballs');
const consumer = new Consumer();

// Package managers more and more leave install scripts out, so nothing may depend on one.
beforeAll(() =>
  consumer.install('--ignore-scripts', storeyboard.path, sdk.path, ...pinned('ws', 'yjs', 'y-websocket')),
);
afterAll(consumer.remove);

test('the package holds what was built and the docs, and no sources or state', () => {
  const shipped = /^(dist\/(app|cli|sample|worker)\/|dist\/runtime\.json$|docs\/|README|LICENSE|package\.json$)/;
  expect(storeyboard.files.filter((file) => !shipped.test(file))).toEqual([]);
});

test.for([
  ['storeyboard', 'dist/worker', ['hono', 'web-ifc', '@ifc-lite/data']],
  ['storeyboard', 'dist/app', ['react', 'three', 'web-ifc']],
  ['storeyboard', 'dist/cli', ['commander', 'yjs']],
  ['@storeyboard/sdk', 'dist', ['@ifc-lite/data']],
])('%s is under the MIT licence, and has notices for what %s contains', ([name, folder, bundled]) => {
  const read = (...path) => readFileSync(consumer.path('node_modules', name, ...path), 'utf8');
  expect(JSON.parse(read('package.json')).license).toBe('MIT');
  expect(read('LICENSE')).toBe(readFileSync('LICENSE', 'utf8'));
  for (const other of bundled) expect(read(folder, 'licences.md')).toContain(`## ${other} `);
});

test("the command starts on the host's Node, and passes its exit code on", async ({ annotate }) => {
  await annotate(`host Node ${(await consumer.run('node', ['--version'])).trim()}`);
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect(await consumer.run(BIN, ['--version'])).toBe(`${version}\n`);
  await expect(consumer.run(BIN, ['check', 'none.ifc'])).rejects.toMatchObject({ code: 2 });
  expect(await consumer.run(BIN, ['check', SAMPLE])).toBe('Passed: 0 findings.\n');
});

test('it serves, uploads, checks and exports, and SIGKILL leaves nothing running', () =>
  expectToServe(consumer, [BIN], 'SIGKILL'));

test.skipIf(!existsSync(ACCEPTANCE))('the installed packages pass the acceptance checks', async ({ annotate }) => {
  const printed = await consumer.run('node', [ACCEPTANCE, 'review', 'sdk', '--start', `${BIN} serve`]);
  expect(printed).toMatch(/^[1-9]\d* passed, 0 failed, 0 skipped$/m);
  await annotate(printed.trim().split('\n').at(-1));
});
