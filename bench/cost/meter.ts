// Runs inside workerd, around the built Worker, and counts what Cloudflare bills. Locally all objects share one
// isolate.

export interface Usage {
  workerRequests: number;
  /** This runs from request to reply, waiting included, and so is more than the CPU time that is billed. */
  workerMs: number;
  objectRequests: number;
  socketMessages: number;
  /** This sums, over all objects, the time in which each was handling an event. */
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

interface MeterEnv {
  FILES: { list(options: object): Promise<{ objects: { size: number }[]; cursor?: string }> };
}

interface MeteredState {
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

const totals = {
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
let totalActiveEvents = 0;

/** Counts the operations on a bucket, or on one of its uploads in parts. */
function meterR2<Target extends object>(target: Target): Target {
  const method = (name: string): Method => {
    return (...args) => {
      if (R2_WRITES.test(name)) totals.r2Writes++;
      if (R2_READS.test(name)) totals.r2Reads++;
      const result = (target as Methods)[name]?.(...args);
      return name === 'resumeMultipartUpload' ? meterR2(result as object) : result;
    };
  };
  return new Proxy(target, {
    get: (_, name: string) =>
      typeof (target as Methods)[name] === 'function' ? method(name) : (target as Methods)[name],
  });
}

function meterStorage({ id, storage }: MeteredState): void {
  const exec = storage.sql.exec.bind(storage.sql);
  storage.sql.exec = (...args) => {
    const cursor = exec(...args);
    // A cursor counts as it is read, and the code finishes with it before it awaits.
    queueMicrotask(() => {
      totals.rowsRead += cursor.rowsRead;
      totals.rowsWritten += cursor.rowsWritten;
      // The size is taken here and not at the end of the event: a socket's edit is stored later, and its bytes would
      // fall to the next activity.
      if (cursor.rowsWritten) databaseSizes.set(String(id), storage.sql.databaseSize);
    });
    return cursor;
  };
  const setAlarm = storage.setAlarm.bind(storage);
  storage.setAlarm = (time) => {
    totals.rowsWritten++;
    return setAlarm(time);
  };
}

export function meterObject(Base: new (context: MeteredState, env: MeterEnv) => object): object {
  class Metered extends Base {
    activeEvents = 0;
    busySince = 0;

    constructor(context: MeteredState, env: MeterEnv) {
      meterStorage(context);
      super(context, { ...env, FILES: meterR2(env.FILES) });
    }
  }
  for (const name of [...REQUESTS, ...MESSAGES]) {
    const handle = (Base.prototype as Methods)[name];
    async function metered(this: Metered, ...args: unknown[]): Promise<unknown> {
      totals[REQUESTS.includes(name) ? 'objectRequests' : 'socketMessages']++;
      totalActiveEvents++;
      if (this.activeEvents++ === 0) this.busySince = performance.now();
      try {
        return await handle?.apply(this, args);
      } finally {
        totalActiveEvents--;
        if (--this.activeEvents === 0) totals.objectMs += performance.now() - this.busySince;
      }
    }
    if (handle) Object.assign(Metered.prototype, { [name]: metered });
  }
  return Metered;
}

async function readUsage({ FILES }: MeterEnv): Promise<{ usage: Usage; busy: boolean }> {
  let r2Bytes = 0;
  let cursor: string | undefined;
  do {
    const page = await FILES.list({ cursor });
    for (const { size } of page.objects) r2Bytes += size;
    cursor = page.cursor;
  } while (cursor);
  const sqliteBytes = [...databaseSizes.values()].reduce((sum, size) => sum + size, 0);
  return { usage: { ...totals, sqliteBytes, r2Bytes }, busy: totalActiveEvents > 0 };
}

/** Counts the Worker's requests, and answers /v1/meter with the totals so far. */
export const meterWorker = (worker: { fetch: Method }): object => ({
  async fetch(request: Request, env: MeterEnv, context: unknown): Promise<unknown> {
    if (request.url.endsWith('/v1/meter')) return Response.json(await readUsage(env));
    const start = performance.now();
    totals.workerRequests++;
    const reply = await worker.fetch(request, { ...env, FILES: meterR2(env.FILES) }, context);
    totals.workerMs += performance.now() - start;
    return reply;
  },
});
