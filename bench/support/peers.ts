// Each library runs in a process of its own, so that neither its memory nor its warm-up touches another's figures.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { measureMs } from './benchmark.ts';

interface PeerResult {
  time: number;
  /** This is the peak memory of the whole process, in bytes. */
  memory: number;
}

async function webIfc(work: (web: typeof import('web-ifc'), api: import('web-ifc').IfcAPI) => void): Promise<number> {
  const web = await import('web-ifc');
  const api = new web.IfcAPI();
  await api.Init();
  api.SetLogLevel(web.LogLevel.LOG_LEVEL_OFF);
  return measureMs(() => work(web, api));
}

const TASKS = {
  /** Opens the file, and decodes its objects, their relationships and their properties. */
  'web-ifc read': (bytes: Buffer<ArrayBuffer>) =>
    webIfc((web, api) => {
      const model = api.OpenModel(bytes);
      const relationships = [
        web.IFCRELDEFINESBYPROPERTIES,
        web.IFCRELDEFINESBYTYPE,
        web.IFCRELAGGREGATES,
        web.IFCRELCONTAINEDINSPATIALSTRUCTURE,
      ];
      const properties = [web.IFCPROPERTYSET, web.IFCELEMENTQUANTITY, web.IFCPROPERTY, web.IFCPHYSICALQUANTITY];
      for (const kind of [web.IFCPRODUCT, web.IFCTYPEOBJECT, ...relationships, ...properties])
        for (const id of api.GetLineIDsWithType(model, kind, true)) api.GetLine(model, id);
    }),
  /** Opens the file and saves it, unchanged. */
  'web-ifc save': (bytes: Buffer<ArrayBuffer>) => webIfc((_, api) => api.SaveModel(api.OpenModel(bytes))),
  /** Opens the file and meshes all of it. */
  'web-ifc mesh': (bytes: Buffer<ArrayBuffer>) =>
    webIfc((_, api) => api.StreamAllMeshes(api.OpenModel(bytes), () => undefined)),
  /** Parses the file into its index; properties are decoded later, on demand. */
  'ifc-lite parse': async (bytes: Buffer<ArrayBuffer>) => {
    const { IfcParser } = await import('@ifc-lite/parser');
    const buffer = new Uint8Array(bytes).buffer;
    return measureMs(() => new IfcParser().parseColumnar(buffer));
  },
};

export async function runPeer(task: keyof typeof TASKS, file: string): Promise<PeerResult> {
  const { stdout } = await promisify(execFile)(process.execPath, [import.meta.filename, task, file]);
  return JSON.parse(stdout.trim().split('\n').at(-1) as string) as PeerResult;
}

if (import.meta.main) {
  const [task, file] = process.argv.slice(2) as [keyof typeof TASKS, string];
  const time = await TASKS[task](readFileSync(file));
  console.log(JSON.stringify({ time, memory: process.resourceUsage().maxRSS * 1024 }));
}
