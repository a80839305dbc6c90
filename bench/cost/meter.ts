// Runs inside workerd, around the built Worker, and counts what Cloudflare bills. Locally all objects share one isolate.

export interface Usage {
  workerRequests: number;
  /** From request to reply, waiting included: more than the CPU time that is billed. */
  workerMs: number;
  objectRequests: number;
  socketMessages: number;
  /** Summed over the objects: the time in which each had an event in hand. */
  objectMs: number;
  rowsRead: number;
  rowsWritten: number;
  sqliteBytes: number;
  r2Writes: number;
  r2Reads: number;
  r2Bytes: number;
}

type Method = (...args: unknown[]) => unknown;
type Methods = Record<string, Method>;

interface Env {
  FILES: { list(options: object): Promise<{ objects: { size: number }[]; cursor?: string }> };
}

interface Context {
  id: object;
  storage: {
    sql: { databaseSize: number; exec(...args: unknown[]): { rowsRead: number; rowsWritten: number } };
    setAlarm(time: number): Promise<void>;
  };
}

const R2_WRITES = /^(put|list|createMultipartUpload|uploadPart|complete)$/;
const R2_READS = /^(get|head)$/;
const REQUESTS = ['create', 'call', 'destroy', 'fetch', 'alarm'];
const MESSAGES = ['webSocketMessage', 'webSocketClose'];

const counted = {
  workerRequests: 0,
  workerMs: 0,
  objectRequests: 0,
  socketMessages: 0,
  objectMs: 0,
  rowsRead: 0,
  rowsWritten: 0,
  r2Writes: 0,
  r2Reads: 0,
};
const databaseSizes = new Map<string, number>();
let eventsInHand = 0;

/** A bucket, or one of its uploads in parts. */
function meterR2<Target extends object>(target: Target): Target {
  const method = (name: string): Method => {
    return (...args) => {
      if (R2_WRITES.test(name)) counted.r2Writes++;
      if (R2_READS.test(name)) counted.r2Reads++;
      const result = (target as Methods)[name]?.(...args);
      return name === 'resumeMultipartUpload' ? meterR2(result as object) : result;
    };
  };
  return new Proxy(target, {
    get: (_, name: string) =>
      typeof (target as Methods)[name] === 'function' ? method(name) : (target as Methods)[name],
  });
}

function meterStorage({ id, storage }: Context): void {
  const exec = storage.sql.exec.bind(storage.sql);
  storage.sql.exec = (...args) => {
    const cursor = exec(...args);
    // A cursor counts as it is read, and the code finishes with it before it awaits.
    queueMicrotask(() => {
      counted.rowsRead += cursor.rowsRead;
      counted.rowsWritten += cursor.rowsWritten;
      // Not at the end of the event: a socket's edit is stored later, and its bytes would fall to the next activity.
      if (cursor.rowsWritten) databaseSizes.set(String(id), storage.sql.databaseSize);
    });
    return cursor;
  };
  const setAlarm = storage.setAlarm.bind(storage);
  storage.setAlarm = (time) => {
    counted.rowsWritten++;
    return setAlarm(time);
  };
}

export function meterObject(Base: new (context: Context, env: Env) => object): object {
  class Metered extends Base {
    inHand = 0;
    busySince = 0;

    constructor(context: Context, env: Env) {
      meterStorage(context);
      super(context, { ...env, FILES: meterR2(env.FILES) });
    }
  }
  for (const name of [...REQUESTS, ...MESSAGES]) {
    const handle = (Base.prototype as Methods)[name];
    async function metered(this: Metered, ...args: unknown[]): Promise<unknown> {
      counted[REQUESTS.includes(name) ? 'objectRequests' : 'socketMessages']++;
      eventsInHand++;
      if (this.inHand++ === 0) this.busySince = performance.now();
      try {
        return await handle?.apply(this, args);
      } finally {
        eventsInHand--;
        if (--this.inHand === 0) counted.objectMs += performance.now() - this.busySince;
      }
    }
    if (handle) Object.assign(Metered.prototype, { [name]: metered });
  }
  return Metered;
}

async function read({ FILES }: Env): Promise<{ usage: Usage; busy: boolean }> {
  let r2Bytes = 0;
  let cursor: string | undefined;
  do {
    const page = await FILES.list({ cursor });
    for (const { size } of page.objects) r2Bytes += size;
    cursor = page.cursor;
  } while (cursor);
  const sqliteBytes = [...databaseSizes.values()].reduce((sum, size) => sum + size, 0);
  return { usage: { ...counted, sqliteBytes, r2Bytes }, busy: eventsInHand > 0 };
}

/** Also answers /v1/meter with the totals so far. */
export const meterWorker = (worker: { fetch: Method }): object => ({
  async fetch(request: Request, env: Env, context: unknown): Promise<unknown> {
    if (request.url.endsWith('/v1/meter')) return Response.json(await read(env));
    const start = performance.now();
    counted.workerRequests++;
    const reply = await worker.fetch(request, { ...env, FILES: meterR2(env.FILES) }, context);
    counted.workerMs += performance.now() - start;
    return reply;
  },
});
