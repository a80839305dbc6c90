import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { startRuntime } from '../../cli/serve/runtime.ts';
import { ADMIN_TOKEN, Api } from './api.ts';

const SETTINGS = {
  STOREYBOARD_ADMIN_TOKEN: ADMIN_TOKEN,
  STOREYBOARD_SECRET_KEY: 'secret-key-for-tests',
  STOREYBOARD_ALLOW_PRIVATE_TARGETS: '1',
};

const newStateFolder = () => mkdtempSync(join(tmpdir(), 'storeyboard-test-'));

/** Runs the built Worker on workerd, with its objects open to the test. */
class Service extends Api {
  logs = [];

  async start(settings) {
    this.state = newStateFolder();
    const onLog = ({ level, message }) => {
      this.logs.push(message);
      if (level === 'error') console.error(message);
    };
    Object.assign(
      this,
      await startRuntime({ port: 0, state: this.state, settings: { ...SETTINGS, ...settings }, onLog, inspect: true }),
    );
  }

  /** Drops an object from memory; its sockets hibernate. `name` is `project`, `project/model` or `project/model/revision`. */
  async evict(className, name) {
    try {
      await this.miniflare.unsafeEvictDurableObject('storeyboard', className, { name, webSockets: 'hibernate' });
    } catch (error) {
      if (!error.message.includes('not currently running')) throw error;
    }
  }

  async sql(className, name, query, ...bindings) {
    return (await this.miniflare.unsafeGetDurableObjectStorage('storeyboard', className, { name })).exec(
      query,
      ...bindings,
    );
  }

  async storedFiles(prefix = '') {
    const bucket = await this.miniflare.getR2Bucket('FILES', 'storeyboard');
    return (await bucket.list({ prefix })).objects.map(({ key }) => key);
  }

  async remove() {
    await this.miniflare?.dispose();
    rmSync(this.state, { recursive: true, force: true });
  }
}

/** Runs `storeyboard serve` in a process group of its own. It can be killed and restarted on the same port and data. */
export class KillableService extends Api {
  state = newStateFolder();

  /** `env` may hold settings, and MINIFLARE_WORKERD_V8_FLAGS to cap the heap. */
  async start(env = this.env) {
    this.env = env;
    const port = this.url ? new URL(this.url).port : '0';
    this.child = spawn(process.execPath, ['cli/main.ts', 'serve', '--no-sample'], {
      detached: true,
      stdio: ['ignore', 'pipe', 'pipe'],
      env: { ...process.env, ...SETTINGS, PORT: port, STOREYBOARD_STATE: this.state, ...env },
    });
    this.output = '';
    this.url = await new Promise((resolve, reject) => {
      this.child.stderr.on('data', (text) => (this.output += text));
      this.child.stdout.on('data', (text) => {
        this.output += text;
        const address = this.output.match(/running at (http:\/\/127\.0\.0\.1:\d+)/);
        if (address) resolve(address[1]);
      });
      this.child.on('exit', () => reject(new Error(`the service exited:\n${this.output}`)));
    });
  }

  /** Kills the service with no chance to save anything. */
  async kill() {
    if (this.child?.exitCode !== null || this.child.signalCode) return;
    const exited = once(this.child, 'exit');
    process.kill(-this.child.pid, 'SIGKILL');
    await exited;
  }

  async remove() {
    await this.kill();
    rmSync(this.state, { recursive: true, force: true, maxRetries: 5 });
  }
}

function forThisFile(service, settings) {
  beforeAll(() => service.start(settings));
  afterAll(() => service.remove());
  return service;
}

export const useService = (settings = {}) => forThisFile(new Service(), settings);
export const useKillableService = (env = {}) => forThisFile(new KillableService(), env);
