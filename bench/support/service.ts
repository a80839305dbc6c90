import { once } from 'node:events';
import { createReadStream, mkdtempSync, rmSync, statSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Miniflare } from 'miniflare';
import { startRuntime } from '../../cli/serve/runtime.ts';
import type { Revision } from '../../core/schemas/revisions.ts';
import { MiB } from './benchmark.ts';
import { Inspector } from './inspector.ts';

export const ADMIN_TOKEN = 'operator-token-for-benchmarks';
const AUTH_HEADERS = { authorization: `Bearer ${ADMIN_TOKEN}` };
const POLL_INTERVAL_MS = 25;

/** These are the API paths of a model and of its project. */
export interface ModelPaths {
  project: string;
  path: string;
}

/** Runs the built Worker on workerd, with an empty state of its own, and calls it as the operator. */
export class BenchService {
  readonly url: string;
  readonly miniflare: Miniflare;
  /** This holds all that the Worker has logged. */
  readonly logs: string[];
  readonly #inspector: Inspector | undefined;

  constructor({ url, miniflare, logs }: Pick<BenchService, 'url' | 'miniflare' | 'logs'>, inspector?: Inspector) {
    this.url = url;
    this.miniflare = miniflare;
    this.logs = logs;
    this.#inspector = inspector;
  }

  get inspector(): Inspector {
    if (!this.#inspector) throw new Error('memory can only be measured in withInspectedService');
    return this.#inspector;
  }

  async send(method: string, path: string, body?: unknown): Promise<Response> {
    const headers = { ...AUTH_HEADERS, 'content-type': 'application/json' };
    const reply = await fetch(this.url + path, { method, headers, body: JSON.stringify(body) });
    if (!reply.ok) throw new Error(`${method} ${path} answered ${reply.status}: ${await reply.text()}`);
    return reply;
  }

  async get<Reply>(path: string): Promise<Reply> {
    return (await this.send('GET', path)).json();
  }

  async post<Reply = { id: string }>(path: string, body: unknown): Promise<Reply> {
    return (await this.send('POST', path, body)).json();
  }

  /** Measures the bytes of heap and buffers after a garbage collection. */
  async retainedBytes(): Promise<number> {
    await this.inspector.send('HeapProfiler.enable');
    let isCollected = false;
    void this.inspector.send('HeapProfiler.collectGarbage').then(() => {
      isCollected = true;
    });
    // workerd runs V8's own tasks only when it has an event to handle.
    while (!isCollected) await this.get('/v1/health');
    return this.inspector.memory();
  }

  async createEmptyModel(): Promise<ModelPaths> {
    const project = `/v1/projects/${(await this.post('/v1/projects', { name: 'Benchmark' })).id}`;
    return { project, path: `${project}/models/${(await this.post(`${project}/models`, { name: 'Model' })).id}` };
  }

  /** Streams a file from disk, and gives the path of its revision as soon as it is stored. */
  async upload(model: ModelPaths, file: string): Promise<string> {
    const headers = { ...AUTH_HEADERS, 'content-length': statSync(file).size };
    const sending = request(`${this.url}${model.path}/revisions?filename=model.ifc`, { method: 'POST', headers });
    createReadStream(file, { highWaterMark: MiB }).pipe(sending);
    const [reply] = await once(sending, 'response');
    const answer = (await json(reply)) as { id?: string };
    if (!answer.id) throw new Error(`the upload was refused: ${JSON.stringify(answer)}`);
    return `${model.path}/revisions/${answer.id}`;
  }

  /** Waits until a revision's `status`, or its `geometry`, is ready. */
  async waitUntilReady(revision: string, what: 'status' | 'geometry' = 'status'): Promise<void> {
    for (; ; await sleep(POLL_INTERVAL_MS)) {
      const now = await this.get<Revision>(revision);
      if (now[what] === 'ready') return;
      if (now[what] === 'failed') throw new Error(`${what} failed: ${now.error?.detail}`);
    }
  }

  /** Creates a model of this file, and waits until all background work is done. */
  async createModel(file: string): Promise<ModelPaths> {
    const model = await this.createEmptyModel();
    await this.waitUntilReady(await this.upload(model, file), 'geometry');
    await this.get(`${model.path}/findings?limit=1`);
    return model;
  }
}

type Work<Result> = (service: BenchService) => Promise<Result>;

/** Starts a service for the work, as `npm start` does, and removes it afterwards. */
export const withService = <Result>(work: Work<Result>): Promise<Result> => run(work, false);

/** Starts a service for the work with the debugger attached, which shows memory and slows each event a little. */
export const withInspectedService = <Result>(work: Work<Result>): Promise<Result> => run(work, true);

async function run<Result>(work: Work<Result>, inspect: boolean): Promise<Result> {
  const state = mkdtempSync(join(tmpdir(), 'storeyboard-bench-'));
  const logs: string[] = [];
  const { url, miniflare } = await startRuntime({
    port: 0,
    state,
    settings: { STOREYBOARD_ADMIN_TOKEN: ADMIN_TOKEN, STOREYBOARD_ALLOW_PRIVATE_TARGETS: '1' },
    onLog: ({ level, message }) => {
      logs.push(message);
      if (level === 'error') console.error(message);
    },
    inspect,
  });
  let inspector: Inspector | undefined;
  try {
    if (inspect) inspector = await Inspector.open(miniflare);
    return await work(new BenchService({ url, miniflare, logs }, inspector));
  } finally {
    inspector?.close();
    await miniflare.dispose();
    rmSync(state, { recursive: true, force: true });
  }
}
