#!/usr/bin/env node
// This is the installed command. It starts on the host's Node, which may be too old for the rest.
import { fork } from 'node:child_process';
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { EXIT } from './command-error.ts';
import { endWithParent } from './parent.ts';

const MAIN = new URL('./main.js', import.meta.url);

const MIN_NODE = { major: 22, minor: 19 };

function isHostNodeSupported(): boolean {
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
  return major > MIN_NODE.major || (major === MIN_NODE.major && minor >= MIN_NODE.minor);
}

/** Finds the Node binary that npm installed for this platform, as one of the optional dependencies. */
function findPackagedNode(): string | undefined {
  const require = createRequire(import.meta.url);
  for (const name of Object.keys(require('../../package.json').optionalDependencies)) {
    try {
      const manifest = require.resolve(`${name}/package.json`);
      return join(dirname(manifest), require(manifest).bin.node);
    } catch {
      // That package is for another platform, so it is not installed.
    }
  }
  return undefined;
}

function runOn(node: string | undefined): void {
  if (!node) {
    console.error(
      `Storeyboard needs Node ${MIN_NODE.major}.${MIN_NODE.minor} or later, and this is ${process.version}. ` +
        'Update Node, or install storeyboard with its optional dependencies, which bring their own.',
    );
    process.exit(EXIT.error);
  }
  endWithParent();
  const child = fork(fileURLToPath(MAIN), process.argv.slice(2), { execPath: node, execArgv: [] });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, () => child.kill(signal));
  child.on('exit', (code, signal) => process.exit(signal ? 128 + constants.signals[signal] : code));
}

if (isHostNodeSupported()) await import(MAIN.href);
else runOn(findPackagedNode());
