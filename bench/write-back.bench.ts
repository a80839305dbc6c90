import { statSync } from 'node:fs';
import type { Page } from '../core/schemas/common.ts';
import type { NewEdit } from '../core/schemas/edits.ts';
import type { ModelObject } from '../core/schemas/objects.ts';
import { type Benchmark, formatMiB, formatMs, formatRatio, measureMs, quantile, repeat } from './support/benchmark.ts';
import { largeFile } from './support/inputs.ts';
import { runPeer } from './support/peers.ts';
import { type BenchService, type ModelPaths, withInspectedService } from './support/service.ts';

const EDITS = 1000;
const RUNS = 3;

/** Changes a text where the object has one outside the standard's sets, and otherwise adds a set. */
function editOf({ id, sets }: ModelObject): NewEdit {
  for (const [set, properties] of Object.entries(sets))
    for (const [name, { type, kind }] of Object.entries(properties))
      if (type === 'IfcLabel' && kind === 'single' && !set.startsWith('Pset_'))
        return { object: id, set, name, value: 'Geprüft' };
  return { object: id, set: 'Review', name: 'Checked', value: true };
}

async function addEdits(service: BenchService, model: ModelPaths): Promise<number> {
  const edits: NewEdit[] = [];
  for (let cursor: string | null = ''; cursor !== null && edits.length < EDITS; ) {
    const page: Page<ModelObject> = await service.get(`${model.path}/objects?limit=500&cursor=${cursor}`);
    edits.push(...page.items.filter((_, at) => at % 10 === 0).map(editOf));
    cursor = page.next;
  }
  await service.post(`${model.path}/edits`, { edits: edits.slice(0, EDITS) });
  return Math.min(edits.length, EDITS);
}

const measure = (file: string): Promise<{ edits: number; time: number; memory: number }> =>
  withInspectedService(async (service) => {
    const model = await service.createModel(file);
    const edits = await addEdits(service, model);
    const download = async (): Promise<void> =>
      (await service.send('GET', `${model.path}/ifc`)).body?.pipeTo(new WritableStream());
    const time = quantile(await repeat(RUNS, () => measureMs(download)), 0.5);
    await service.retainedBytes();
    return { edits, time, memory: await service.inspector.peakMemory(download) };
  });

export default (async ({ file, report }) => {
  for (const path of file ? [file] : [largeFile(51), largeFile(512)]) {
    const size = formatMiB(statSync(path).size);
    const { edits, time, memory } = await measure(path);
    report(`${size}, download with ${edits} edits`, formatMs(time));
    report(`${size}, heap and buffers meanwhile`, formatMiB(memory));
    if (path !== (file ?? largeFile(51))) continue;
    const web = quantile(await repeat(RUNS, async () => (await runPeer('web-ifc save', path)).time), 0.5);
    report(`${size}, web-ifc: open and save`, `${formatMs(web)}; the download takes ${formatRatio(time / web)} that`);
  }
}) satisfies Benchmark;
