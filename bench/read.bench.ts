import { statSync } from 'node:fs';
import { allItems } from '../core/paging.ts';
import type { Page } from '../core/schemas/common.ts';
import type { ObjectOutline } from '../core/schemas/objects.ts';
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
const OBJECTS_ASKED = 200;

const median = (samples: number[]): number => quantile(samples, 0.5);

/** In a new service each time, so nothing is warm, and no earlier model's geometry is running. */
const timeReading = (file: string): Promise<{ upload: number; reading: number }> =>
  withService(async (service) => {
    const model = await service.emptyModel();
    const start = performance.now();
    const revision = await service.upload(model, file);
    return { upload: performance.now() - start, reading: await timed(() => service.ready(revision)) };
  });

async function compare(file: string, report: Report): Promise<number> {
  const runs = await repeated(RUNS, async () => ({
    ...(await timeReading(file)),
    web: await runPeer('web-ifc read', file),
    lite: await runPeer('ifc-lite parse', file),
  }));
  const of = (figure: (run: (typeof runs)[number]) => number): number => median(runs.map(figure));
  const [reading, whole] = [of((run) => run.reading), of((run) => run.upload + run.reading)];
  const [web, lite] = [of((run) => run.web.time), of((run) => run.lite.time)];
  report('web-ifc: open and decode', `${milliseconds(web)}, process ${mebibytes(of((run) => run.web.memory))}`);
  report('@ifc-lite/parser: parse', `${milliseconds(lite)}, process ${mebibytes(of((run) => run.lite.memory))}`);
  report('from the end of the upload to ready', `${milliseconds(reading)}, ${times(reading / web)} web-ifc`);
  report('with the upload', `${milliseconds(whole)}, ${times(whole / web)} web-ifc`);
  return reading;
}

const listAll = (service: BenchService, model: Model): AsyncIterable<ObjectOutline> =>
  allItems((cursor) =>
    service.get<Page<ObjectOutline>>(`${model.path}/objects?limit=500${cursor ? `&cursor=${cursor}` : ''}`),
  );

function use(file: string, report: Report): Promise<void> {
  return withInspectedService(async (service) => {
    const model = await service.emptyModel();
    const revision = await service.upload(model, file);
    report(
      'heap and buffers while reading',
      mebibytes(await service.inspector.peakMemory(() => service.ready(revision))),
    );
    await Promise.all([service.get(`${model.path}/findings`), service.ready(revision, 'geometry')]);

    const ids: string[] = [];
    const page = async (): Promise<void> => {
      for await (const { id } of listAll(service, model)) ids.push(id);
    };
    // What drawing left for the collector is not paging's.
    await service.retained();
    const peak = await service.inspector.peakMemory(page);
    report(`heap and buffers while paging through ${ids.length} objects`, mebibytes(peak));
    report('  of which live afterwards', mebibytes(await service.retained()));

    const samples: number[] = [];
    for (const id of ids.filter((_, at) => at % Math.ceil(ids.length / OBJECTS_ASKED) === 0))
      samples.push(await timed(() => service.get(`${model.path}/objects/${encodeURIComponent(id)}`)));
    report(
      'one object with all its sets: median, 99th percentile',
      [0.5, 0.99].map((share) => milliseconds(quantile(samples, share))).join(', '),
    );
    report(
      'a search that finds nothing',
      milliseconds(await timed(() => service.get(`${model.path}/objects?search=zzzz`))),
    );
  });
}

export default (async ({ file, report }) => {
  const about =
    (path: string): Report =>
    (what, figure) =>
      report(`${mebibytes(statSync(path).size)}, ${what}`, figure);
  const usual = file ?? largeFile(51);
  const reading = await compare(usual, about(usual));
  await use(usual, about(usual));
  if (file) return;
  const large = largeFile(512);
  const run = await timeReading(large);
  about(large)(
    'from the end of the upload to ready',
    `${milliseconds(run.reading)}, ${times(run.reading / reading)} the time above`,
  );
  await use(large, about(large));
}) satisfies Benchmark;
