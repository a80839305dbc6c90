import { statSync } from 'node:fs';
import { allItems } from '../core/paging.ts';
import type { Page } from '../core/schemas/common.ts';
import type { ObjectOutline } from '../core/schemas/objects.ts';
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
const SAMPLED_OBJECTS = 200;

const median = (samples: number[]): number => quantile(samples, 0.5);

/** Uses a new service each time, so that nothing is warm, and no earlier model's geometry is running. */
const timeReading = (file: string): Promise<{ upload: number; reading: number }> =>
  withService(async (service) => {
    const model = await service.createEmptyModel();
    const start = performance.now();
    const revision = await service.upload(model, file);
    return { upload: performance.now() - start, reading: await measureMs(() => service.waitUntilReady(revision)) };
  });

async function compareWithPeers(file: string, report: Report): Promise<number> {
  const runs = await repeat(RUNS, async () => ({
    ...(await timeReading(file)),
    web: await runPeer('web-ifc read', file),
    lite: await runPeer('ifc-lite parse', file),
  }));
  const medianOf = (figure: (run: (typeof runs)[number]) => number): number => median(runs.map(figure));
  const [reading, whole] = [medianOf((run) => run.reading), medianOf((run) => run.upload + run.reading)];
  const [web, lite] = [medianOf((run) => run.web.time), medianOf((run) => run.lite.time)];
  report('web-ifc: open and decode', `${formatMs(web)}, process ${formatMiB(medianOf((run) => run.web.memory))}`);
  report('@ifc-lite/parser: parse', `${formatMs(lite)}, process ${formatMiB(medianOf((run) => run.lite.memory))}`);
  report('from the end of the upload to ready', `${formatMs(reading)}, ${formatRatio(reading / web)} web-ifc`);
  report('with the upload', `${formatMs(whole)}, ${formatRatio(whole / web)} web-ifc`);
  return reading;
}

const listAll = (service: BenchService, model: ModelPaths): AsyncIterable<ObjectOutline> =>
  allItems((cursor) =>
    service.get<Page<ObjectOutline>>(`${model.path}/objects?limit=500${cursor ? `&cursor=${cursor}` : ''}`),
  );

function measureInUse(file: string, report: Report): Promise<void> {
  return withInspectedService(async (service) => {
    const model = await service.createEmptyModel();
    const revision = await service.upload(model, file);
    report(
      'heap and buffers while reading',
      formatMiB(await service.inspector.peakMemory(() => service.waitUntilReady(revision))),
    );
    await Promise.all([service.get(`${model.path}/findings`), service.waitUntilReady(revision, 'geometry')]);

    const ids: string[] = [];
    const page = async (): Promise<void> => {
      for await (const { id } of listAll(service, model)) ids.push(id);
    };
    // The garbage that drawing left is collected first, so that it does not count against paging.
    await service.retainedBytes();
    const peak = await service.inspector.peakMemory(page);
    report(`heap and buffers while paging through ${ids.length} objects`, formatMiB(peak));
    report('  of which live afterwards', formatMiB(await service.retainedBytes()));

    const samples: number[] = [];
    for (const id of ids.filter((_, at) => at % Math.ceil(ids.length / SAMPLED_OBJECTS) === 0))
      samples.push(await measureMs(() => service.get(`${model.path}/objects/${encodeURIComponent(id)}`)));
    report(
      'one object with all its sets: median, 99th percentile',
      [0.5, 0.99].map((share) => formatMs(quantile(samples, share))).join(', '),
    );
    report(
      'a search that finds nothing',
      formatMs(await measureMs(() => service.get(`${model.path}/objects?search=zzzz`))),
    );
  });
}

export default (async ({ file, report }) => {
  const reportFor =
    (path: string): Report =>
    (what, figure) =>
      report(`${formatMiB(statSync(path).size)}, ${what}`, figure);
  const usual = file ?? largeFile(51);
  const reading = await compareWithPeers(usual, reportFor(usual));
  await measureInUse(usual, reportFor(usual));
  if (file) return;
  const large = largeFile(512);
  const run = await timeReading(large);
  reportFor(large)(
    'from the end of the upload to ready',
    `${formatMs(run.reading)}, ${formatRatio(run.reading / reading)} the time above`,
  );
  await measureInUse(large, reportFor(large));
}) satisfies Benchmark;
