import { appendFileSync, cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { linkPackages } from '../../scripts/compatibility/checkout.ts';
import { useBrowser } from '../app/support/browser.ts';
import { launch, scratchFolder } from '../support/command.ts';

const visit = useBrowser();
const eventually = (read) => expect.poll(read, { timeout: 240_000, interval: 100 });

const COMPONENT = `import { probeWord } from '@storeyboard/sdk';
import { useState } from 'react';
export function Probe() {
  const [clicks, setClicks] = useState(0);
  return <button id="probe" onClick={() => setClicks(clicks + 1)}>first {probeWord} {clicks}</button>;
}`;
const ROUTE = `// The bundle has no such line, so only a source map gives the right numbers.
export function probe(fails: boolean): string {
  if (fails) throw new Error('probe failed');
  return 'first';
}`;

/** Copies the source, and adds a component, a route and a word in core/ for the test to edit. */
function copyOfCheckout() {
  const folder = scratchFolder();
  const filter = (path) => !/^(\.|(node_modules|dist|coverage|test|docs)$)/.test(basename(path));
  for (const name of readdirSync('.')) cpSync(name, join(folder, name), { recursive: true, filter });
  linkPackages(folder);
  const append = (path, text) => appendFileSync(join(folder, path), `${text}\n`);
  append('core/probe.ts', "export const probeWord = 'oak';");
  append('sdk/src/index.ts', "export { probeWord } from '../../core/probe.ts';");
  append('app/probe.tsx', COMPONENT);
  append('app/main.tsx', "import { Probe } from './probe.tsx';");
  append('app/main.tsx', "createRoot(document.body.appendChild(document.createElement('div'))).render(<Probe />);");
  append('worker/probe.ts', ROUTE);
  append('worker/index.ts', "import { probe } from './probe.ts';");
  append('worker/index.ts', "app.get('/v1/probe', (c) => c.text(probe(!!c.req.query('fail'))));");
  const edit = (path, text, replacement) =>
    writeFileSync(join(folder, path), readFileSync(join(folder, path), 'utf8').replace(text, replacement));
  return { folder, edit };
}

test('the page and the Worker follow their source, through errors too, and keep the data', async () => {
  const { folder, edit } = copyOfCheckout();
  const { predev } = JSON.parse(readFileSync('package.json', 'utf8')).scripts;
  const [, program, ...parts] = predev.split(' ');
  expect(await launch(parts, { cwd: folder, program }).ended).toBe(0);
  const dev = launch([], { cwd: folder, program: 'scripts/dev.ts', env: { PORT: '0', NODE_ENV: 'development' } });
  await eventually(() => dev.stdout + dev.stderr).toContain('Ctrl+C');
  const [link, url, project, token] = dev.stdout.match(/(http:\S+)(\/projects\/[\w-]+)\S+#token=(\S+)/);
  const get = (path) => fetch(url + path, { headers: { authorization: `Bearer ${token}` } });
  const probeAnswer = async () => (await get('/v1/probe')).text();
  const issues = async () => (await (await get(`/v1${project}/issues`)).json()).items;
  await eventually(issues).toHaveLength(4);
  const stored = await issues();
  for (const path of ['/bcf/versions', '/foundation/versions']) expect(await (await get(path)).json()).toBeTruthy();
  expect((await get(`/@fs${folder}/.storeyboard/admin-token`)).status).toBe(403);

  const page = await visit(link, { serviceWorkers: 'block' });
  const connection = () => page.getByLabel('Connection', { exact: true }).allInnerTexts();
  const probeText = () => page.locator('#probe').allInnerTexts().catch(String);
  await eventually(connection).toEqual(['Online · saved']);
  await page.locator('#probe').dispatchEvent('click');
  edit('app/probe.tsx', 'first', 'second');
  // The count shows that the component kept its state.
  await eventually(probeText).toEqual(['second oak 1']);
  edit('core/probe.ts', 'oak', 'ash');
  await eventually(probeText).toEqual([expect.stringContaining('second ash')]);

  expect((await get('/v1/probe?fail=1')).status).toBe(500);
  await eventually(() => dev.stderr).toMatch(/\n +at probe \(worker\/probe\.ts:3:\d+\)/);

  edit('worker/probe.ts', "'first';", "'second' +;");
  await eventually(() => dev.stderr).toMatch(/worker\/probe\.ts:4:.*did not build/s);
  expect(await probeAnswer()).toBe('first');
  edit('worker/probe.ts', ' +;\n}', ';\n}\nprobe(true);');
  await eventually(() => dev.stderr).toMatch(/worker\/probe\.ts:6:.*did not start/s);
  const waiting = probeAnswer();
  edit('worker/probe.ts', 'probe(true);', '');
  expect(await waiting).toBe('second');
  expect(await issues()).toEqual(stored);
  await eventually(connection).toEqual(['Online · saved']);

  // Ctrl+C signals the whole group. The pipes close only when every process that holds them has ended.
  process.kill(-dev.child.pid, 'SIGINT');
  await dev.ended;
  await expect(get('/v1/health')).rejects.toThrow();
  for (const path of ['app', 'worker', 'runtime.json']) expect(existsSync(join(folder, 'dist', path))).toBe(false);
}, 900_000);
