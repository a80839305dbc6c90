import { statSync } from 'node:fs';
import type { Structure } from '../core/schemas/objects.ts';
import { isStorey } from '../core/structure.ts';
import {
  type Benchmark,
  type BenchOptions,
  formatMiB,
  formatMs,
  formatRatio,
  measureMs,
  quantile,
  repeat,
} from './support/benchmark.ts';
import { largeFile } from './support/inputs.ts';
import { runPeer } from './support/peers.ts';
import { type BenchService, type ModelPaths, withInspectedService, withService } from './support/service.ts';

type Report = BenchOptions['report'];

const RUNS = 3;

/** Uploads a file, and resolves once it has been read, with its model and a function that waits for its geometry. */
async function uploadAndRead(
  service: BenchService,
  file: string,
  model?: ModelPaths,
): Promise<{ model: ModelPaths; waitForGeometry(): Promise<void> }> {
  const target = model ?? (await service.createEmptyModel());
  const revision = await service.upload(target, file);
  await service.waitUntilReady(revision);
  return { model: target, waitForGeometry: () => service.waitUntilReady(revision, 'geometry') };
}

const waitForFindings = (service: BenchService, model: ModelPaths): Promise<unknown> =>
  service.get(`${model.path}/findings`);

/**
 * Times drawing, and the search for findings that follows it. The service is new, so that compiling the WebAssembly
 * counts.
 */
const timeBackground = (file: string): Promise<number[]> =>
  withService(async (service) => {
    const { model, waitForGeometry } = await uploadAndRead(service, file);
    return [await measureMs(waitForGeometry), await measureMs(() => waitForFindings(service, model))];
  });

async function compareWithPeers(file: string, report: Report): Promise<void> {
  const runs = await repeat(RUNS, async () => [
    ...(await timeBackground(file)),
    (await runPeer('web-ifc mesh', file)).time,
  ]);
  const [ours = 0, search = 0, peer = 0] = [0, 1, 2].map((side) =>
    quantile(
      runs.map((run) => run[side] ?? 0),
      0.5,
    ),
  );
  report('web-ifc: open and mesh', formatMs(peer));
  report('from ready to geometry ready', `${formatMs(ours)}, ${formatRatio(ours / peer)} web-ifc`);
  report('from then until the findings are complete', formatMs(search));
}

async function servePlan(service: BenchService, model: ModelPaths, report: Report): Promise<void> {
  const storey = (await service.get<Structure>(`${model.path}/structure`)).nodes.find(isStorey);
  if (!storey) return;
  let bytes = 0;
  const time = await measureMs(async () => {
    const reply = await service.send('GET', `${model.path}/storeys/${encodeURIComponent(storey.id)}/plan`);
    bytes = (await reply.arrayBuffer()).byteLength;
  });
  report("the first storey's plan", `${formatMs(time)} for ${formatMiB(bytes)}`);
}

function measureInUse(file: string, report: Report): Promise<void> {
  return withInspectedService(async (service) => {
    const { model, waitForGeometry } = await uploadAndRead(service, file);
    const start = performance.now();
    const heap = await service.inspector.peakMemory(waitForGeometry);
    const time = performance.now() - start;
    const wasm = Number(/"wasmBytes":(\d+)/.exec(service.logs.join())?.[1]);
    report('memory while drawing', `${formatMiB(heap + wasm)}, of which WebAssembly ${formatMiB(wasm)}`);
    report('from ready to geometry ready, while memory is sampled', formatMs(time));
    await waitForFindings(service, model);
    await servePlan(service, model, report);

    await (await uploadAndRead(service, file, model)).waitForGeometry();
    await waitForFindings(service, model);
    const compareStart = performance.now();
    const peak = await service.inspector.peakMemory(() => service.get(`${model.path}/changes/summary`));
    report(
      'comparing two revisions',
      `${formatMs(performance.now() - compareStart)}, ${formatMiB(peak)} of heap and buffers`,
    );
  });
}

export default (async ({ file, report }) => {
  for (const [index, path] of (file ? [file] : [largeFile(51), largeFile(512)]).entries()) {
    const reportSized: Report = (what, figure) => report(`${formatMiB(statSync(path).size)}, ${what}`, figure);
    if (!index) await compareWithPeers(path, reportSized);
    await measureInUse(path, reportSized);
  }
}) satisfies Benchmark;
