import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';

/** This environment is like a user's shell: it has the host's Node, and nothing that npm sets for our scripts. */
export const HOST_ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(PORT$|STOREYBOARD_|NODE_(ENV|PATH)$|npm_(package|lifecycle|command|config_local_prefix))/.test(name),
    ),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
};

export const emptyFolder = () => mkdtempSync(join(tmpdir(), 'storeyboard-package-'));

/** Runs a command, and returns what it prints. A failure carries all its output. */
export async function onHost(command, args, { cwd, env = {} }) {
  try {
    return (await promisify(execFile)(command, args, { cwd, env: { ...HOST_ENV, ...env } })).stdout;
  } catch (error) {
    error.message += `\n${error.stdout}`;
    throw error;
  }
}

/** Adds to each package's name the version that this checkout is tested with. */
export function pinned(...names) {
  const { devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  return names.map((name) => `${name}@${devDependencies[name]}`);
}

/** A consumer is a user's project, outside the checkout. */
export class Consumer {
  folder = emptyFolder();

  install(...args) {
    writeFileSync(this.path('package.json'), '{ "private": true, "type": "module" }');
    return this.run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', ...args]);
  }

  path = (...names) => join(this.folder, ...names);
  run = (command, args, env?) => onHost(command, args, { cwd: this.folder, env });
  remove = () => rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
}
