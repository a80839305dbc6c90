import { statSync } from 'node:fs';
import type { Structure } from '../core/schemas/objects.ts';
import { isStorey } from '../core/structure.ts';
import {
  type Benchmark,
  type BenchOptions,
  mebibytes,
  milliseconds,
  quantile,
  repeated,
  timed,
  times,
} from './support/benchmark.ts';
import { largeFile } from './support/inputs.ts';
import { runPeer } from './support/peers.ts';
import { type BenchService, type Model, withInspectedService, withService } from './support/service.ts';

type Report = BenchOptions['report'];

const RUNS = 3;

/** A model whose file has just been read, and a function that waits for its geometry. */
async function read(
  service: BenchService,
  file: string,
  model?: Model,
): Promise<{ model: Model; drawn(): Promise<void> }> {
  const target = model ?? (await service.emptyModel());
  const revision = await service.upload(target, file);
  await service.ready(revision);
  return { model: target, drawn: () => service.ready(revision, 'geometry') };
}

const searched = (service: BenchService, model: Model): Promise<unknown> => service.get(`${model.path}/findings`);

/** Drawing, and the search for flaws that follows it. In a new service, so that compiling the WebAssembly counts. */
const timeBackground = (file: string): Promise<number[]> =>
  withService(async (service) => {
    const { model, drawn } = await read(service, file);
    return [await timed(drawn), await timed(() => searched(service, model))];
  });

async function compare(file: string, report: Report): Promise<void> {
  const runs = await repeated(RUNS, async () => [
    ...(await timeBackground(file)),
    (await runPeer('web-ifc mesh', file)).time,
  ]);
  const [ours = 0, search = 0, peer = 0] = [0, 1, 2].map((side) =>
    quantile(
      runs.map((run) => run[side] ?? 0),
      0.5,
    ),
  );
  report('web-ifc: open and mesh', milliseconds(peer));
  report('from ready to geometry ready', `${milliseconds(ours)}, ${times(ours / peer)} web-ifc`);
  report('from then until the findings are complete', milliseconds(search));
}

async function servePlan(service: BenchService, model: Model, report: Report): Promise<void> {
  const storey = (await service.get<Structure>(`${model.path}/structure`)).nodes.find(isStorey);
  if (!storey) return;
  let bytes = 0;
  const time = await timed(async () => {
    const reply = await service.send('GET', `${model.path}/storeys/${encodeURIComponent(storey.id)}/plan`);
    bytes = (await reply.arrayBuffer()).byteLength;
  });
  report("the first storey's plan", `${milliseconds(time)} for ${mebibytes(bytes)}`);
}

function use(file: string, report: Report): Promise<void> {
  return withInspectedService(async (service) => {
    const { model, drawn } = await read(service, file);
    const start = performance.now();
    const heap = await service.inspector.peakMemory(drawn);
    const time = performance.now() - start;
    const wasm = Number(/"wasmBytes":(\d+)/.exec(service.logs.join())?.[1]);
    report('memory while drawing', `${mebibytes(heap + wasm)}, of which WebAssembly ${mebibytes(wasm)}`);
    report('from ready to geometry ready, while memory is sampled', milliseconds(time));
    await searched(service, model);
    await servePlan(service, model, report);

    await (await read(service, file, model)).drawn();
    await searched(service, model);
    const compared = performance.now();
    const peak = await service.inspector.peakMemory(() => service.get(`${model.path}/changes/summary`));
    report(
      'comparing two revisions',
      `${milliseconds(performance.now() - compared)}, ${mebibytes(peak)} of heap and buffers`,
    );
  });
}

export default (async ({ file, report }) => {
  for (const [index, path] of (file ? [file] : [largeFile(51), largeFile(512)]).entries()) {
    const reportSized: Report = (what, figure) => report(`${mebibytes(statSync(path).size)}, ${what}`, figure);
    if (!index) await compare(path, reportSized);
    await use(path, reportSized);
  }
}) satisfies Benchmark;
