import { type ChildProcess, spawn } from 'node:child_process';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { Socket } from 'node:net';
import { basename } from 'node:path';

/** Starts a shell that kills the child when a pipe closes, which it does however this process ends. */
function endWithThisProcess(child: ChildProcess): void {
  const watcher = spawn('/bin/sh', ['-c', `read _; kill -9 ${child.pid}`], { stdio: ['pipe', 'ignore', 'ignore'] });
  watcher.on('error', (error) => console.error(`workerd will outlive a SIGKILL of this process: ${error.message}`));
  watcher.unref();
  (watcher.stdin as Socket).unref();
  child.once('exit', () => watcher.kill('SIGKILL'));
}

function watchIfWorkerd(message: unknown): void {
  const { process: child } = message as { process: ChildProcess };
  child.once('spawn', () => {
    if (basename(child.spawnfile).startsWith('workerd')) endWithThisProcess(child);
  });
}

/**
 * Miniflare stops workerd on every signal but SIGKILL, after which workerd would keep the port and go on writing to the
 * state folder. Windows ends child processes by itself.
 */
export function preventOrphanedRuntime(): void {
  if (process.platform === 'win32') return;
  // A process that restarts its runtime must still subscribe only once.
  unsubscribe('child_process', watchIfWorkerd);
  subscribe('child_process', watchIfWorkerd);
}
