import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { expect, onTestFinished } from 'vitest';
import { HOST_ENV } from './host.ts';

/** Run directly it starts on the host's Node, as after a global install. Under npx it starts on the packaged one. */
export const BIN = 'node_modules/.bin/storeyboard';
export const SAMPLE = 'node_modules/storeyboard/dist/sample/library.ifc';

/** Expects that the installed command serves the page and the sample, and ends with the process that started it. */
export async function expectToServe(consumer, [command, ...args], signal) {
  const child = spawn(command, [...args, 'serve', '--port', '0', '--json'], {
    cwd: consumer.folder,
    env: HOST_ENV,
    detached: true,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  // The pipe closes only when every process that holds it has ended.
  const allEnded = once(child, 'close');
  onTestFinished(() => child.stdout.closed || process.kill(-child.pid, 'SIGKILL'));
  const [line] = await Promise.race([once(createInterface(child.stdout), 'line'), allEnded]);
  const { url, sample } = JSON.parse(line);

  const page = await (await fetch(sample, { headers: { accept: 'text/html' } })).text();
  const script = await fetch(new URL(page.match(/<script[^>]* src="([^"]+)"/)[1], url));
  expect(script.headers.get('content-type')).toContain('javascript');
  await script.arrayBuffer();
  expect(await (await fetch(`${url}/licences.md`)).text()).toMatch(/^## web-ifc \S+ \(MPL-2\.0\)$/m);

  const run = async (...args) => JSON.parse(await consumer.run(BIN, [...args, '--url', url, '--json']));
  expect(await run('upload', SAMPLE, '--project', 'Own')).toMatchObject({ revision: { status: 'ready' } });
  expect(await run('check', '--project', 'Own')).toMatchObject({ status: 'pass' });
  expect((await run('export', 'ifc', '--project', 'Own', '-o', 'out.ifc')).bytes).toBeGreaterThan(10_000);

  child.kill(signal);
  const answers = () => fetch(`${url}/v1/health`).then(Boolean, () => false);
  await expect.poll(answers, { timeout: 30_000 }).toBe(false);
  await allEnded;
}
