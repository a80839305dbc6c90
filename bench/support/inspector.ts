import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Miniflare } from 'miniflare';
import { WebSocket } from 'ws';

const SAMPLE_INTERVAL_MS = 10;

/** Talks to the debugger of the Worker's isolate, which locally also runs all its objects. */
export class Inspector {
  readonly #socket: WebSocket;
  readonly #waiting = new Map<number, (result: unknown) => void>();
  #sent = 0;

  static async open(miniflare: Miniflare): Promise<Inspector> {
    const { host } = await miniflare.getInspectorURL();
    const targets = (await (await fetch(`http://${host}/json`)).json()) as { id: string }[];
    const worker = targets.find(({ id }) => id.endsWith(':storeyboard'));
    if (!worker) throw new Error(`the inspector has no Worker, only ${JSON.stringify(targets)}`);
    const socket = new WebSocket(`ws://${host}/${worker.id}`);
    await once(socket, 'open');
    return new Inspector(socket);
  }

  constructor(socket: WebSocket) {
    this.#socket = socket;
    socket.on('message', (data) => {
      const { id, result } = JSON.parse(String(data)) as { id: number; result: unknown };
      this.#waiting.get(id)?.(result);
      this.#waiting.delete(id);
    });
  }

  /** Calls any method of the DevTools protocol. */
  send<Result>(method: string, params: object = {}): Promise<Result> {
    const id = ++this.#sent;
    this.#socket.send(JSON.stringify({ id, method, params }));
    return new Promise((resolve) => this.#waiting.set(id, resolve as (result: unknown) => void));
  }

  /** Measures the bytes of heap and buffers, garbage included. WebAssembly's memory is not among them. */
  async memory(): Promise<number> {
    const usage = await this.send<{ usedSize: number; backingStorageSize: number }>('Runtime.getHeapUsage');
    return usage.usedSize + usage.backingStorageSize;
  }

  /** Resolves with the most memory seen while the work runs. Sampling slows the work, so take times in another run. */
  async peakMemory(work: () => Promise<unknown>): Promise<number> {
    let running = true;
    let peak = 0;
    const sample = async (): Promise<void> => {
      for (; running; await sleep(SAMPLE_INTERVAL_MS)) peak = Math.max(peak, await this.memory());
    };
    await Promise.all([
      sample(),
      work().finally(() => {
        running = false;
      }),
    ]);
    return peak;
  }

  close(): void {
    this.#socket.terminate();
  }
}
