import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';

export const TOKEN = 'operator-token-of-the-compatibility-check';

const TIMEOUT_MS = 180_000;

/** Polls until the answer is truthy, and returns it. */
export async function waitFor<Value>(what: string, ask: () => Value | Promise<Value>): Promise<NonNullable<Value>> {
  for (const end = Date.now() + TIMEOUT_MS; Date.now() < end; await sleep(100)) {
    const value = await ask();
    if (value) return value;
  }
  throw new Error(`timed out waiting for ${what}`);
}

/** Runs any commit's service on one state folder and port. It uses only `npm start` and HTTP, which all have. */
export class ServiceProcess {
  url = '';
  readonly #state: string;
  #running: ChildProcess | undefined;
  #routes: Record<string, object> = {};

  constructor(state: string) {
    this.#state = state;
    process.prependListener('exit', () => this.kill());
  }

  async start(checkout: string): Promise<void> {
    const env = {
      ...process.env,
      PORT: this.url ? new URL(this.url).port : '0',
      STOREYBOARD_STATE: this.#state,
      STOREYBOARD_ADMIN_TOKEN: TOKEN,
      STOREYBOARD_SECRET_KEY: 'secret-key-of-the-compatibility-check',
      STOREYBOARD_ALLOW_PRIVATE_TARGETS: '1',
    };
    const child = spawn('npm', ['start', '--', '--no-sample'], { cwd: checkout, env, detached: true });
    this.#running = child;
    let printed = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (printed += text));
    this.url = await waitFor('the service to start', () => {
      if (child.exitCode !== null) throw new Error(`the service in ${checkout} did not start:\n${printed}`);
      return printed.match(/running at (\S+)\n/)?.[1];
    });
    this.#routes = (await this.json<{ paths: Record<string, object> }>('GET', '/v1/openapi.json')).paths;
  }

  /** Kills the service with no chance to tidy up: the next release must cope with that too. */
  async kill(): Promise<void> {
    const child = this.#running;
    this.#running = undefined;
    if (!child?.pid || child.exitCode !== null) return;
    process.kill(-child.pid, 'SIGKILL');
    await once(child, 'close');
  }

  /** Lists the routes at which the running code answers GET. */
  get readRoutes(): string[] {
    return Object.keys(this.#routes).filter((path) => 'get' in (this.#routes[path] ?? {}));
  }

  hasRoute(ending: string): boolean {
    return Object.keys(this.#routes).some((path) => path.endsWith(ending));
  }

  /** A text or bytes are sent as a file, and anything else as JSON. */
  send(method: string, path: string, body?: unknown, headers: Record<string, string> = {}): Promise<Response> {
    const isFile = typeof body === 'string' || body instanceof Blob;
    return fetch(this.url + path, {
      method,
      headers: { authorization: `Bearer ${TOKEN}`, ...(!isFile && { 'content-type': 'application/json' }), ...headers },
      body: isFile ? body : JSON.stringify(body),
    });
  }

  async json<Reply = { id: string }>(...request: Parameters<ServiceProcess['send']>): Promise<Reply> {
    const reply = await this.send(...request);
    const text = await reply.text();
    if (!reply.ok) throw new Error(`${request[0]} ${request[1]} answered ${reply.status}: ${text}`);
    return JSON.parse(text || 'null');
  }

  async items<Item = { id: string }>(path: string): Promise<Item[]> {
    return (await this.json<{ items: Item[] }>('GET', path)).items;
  }

  /** Waits until a revision has been read and drawn, or refused. */
  async waitForRevision(model: string, { id }: { id: string }): Promise<string> {
    await waitFor('a revision', async () => {
      const { status, geometry } = await this.json<Record<string, string>>('GET', `${model}/revisions/${id}`);
      return status === 'failed' || (status === 'ready' && (geometry !== 'pending' || !this.hasRoute('/plan')));
    });
    return id;
  }

  async uploadRevision(model: string, file: string): Promise<string> {
    return this.waitForRevision(model, await this.json('POST', `${model}/revisions?filename=library.ifc`, file));
  }
}
