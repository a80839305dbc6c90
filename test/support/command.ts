import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect, onTestFinished } from 'vitest';

const BUILT_COMMAND = resolve('dist/cli/bin.js');

const withoutSettings = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(PORT$|STOREYBOARD_)/.test(name)),
);

/** Makes a folder that is removed when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'storeyboard-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** Starts a Node program in a process group of its own, which ends with the test at the latest. */
export function launch(args, { cwd = scratchFolder(), env = {}, input = '', program = BUILT_COMMAND } = {}) {
  const child = spawn(process.execPath, [program, ...args], {
    cwd,
    detached: true,
    env: { ...withoutSettings, ...env },
  });
  const run = { child, stdout: '', stderr: '', ended: once(child, 'close').then(([code]) => code) };
  child.stdout.setEncoding('utf8').on('data', (text) => (run.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (run.stderr += text));
  child.stdin.on('error', () => {}).end(input);
  onTestFinished(async () => {
    if (child.exitCode === null && !child.signalCode) process.kill(-child.pid, 'SIGKILL');
    await run.ended;
  });
  return run;
}

/** Runs the `storeyboard` command to its end, and returns `{code, stdout, stderr}`, and `json` with --json. */
export async function storeyboard(args, options?) {
  const run = launch(args, options);
  const code = await run.ended;
  return { code, stdout: run.stdout, stderr: run.stderr, json: args.includes('--json') && JSON.parse(run.stdout) };
}

/** Starts `storeyboard serve`, and waits until it has printed its whole start-up message. */
export async function serve(args, options?) {
  const run = launch(['serve', ...args], { ...options, env: { PORT: '0', ...options?.env } });
  await expect.poll(() => run.stdout + run.stderr, { timeout: 100_000 }).toMatch(/Ctrl\+C|^\{"url".*\n/);
  return Object.assign(run, { url: run.stdout.match(/http:\/\/127\.0\.0\.1:\d+/)[0] });
}
