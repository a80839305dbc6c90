import { randomBytes, randomUUID } from 'node:crypto';
import type { BcfImportReport } from '../core/schemas/bcf.ts';
import { OVERVIEW_CAMERA } from '../formats/bcf/cameras.ts';
import { emptyExtras } from '../formats/bcf/topic.ts';
import { topicEntries, versionEntry } from '../formats/bcf/write/entries.ts';
import type { OutgoingTopic } from '../formats/bcf/write/markup.ts';
import { type FileToPack, streamZip } from '../formats/zip/write.ts';
import { type Benchmark, formatMiB, formatMs, measureMs } from './support/benchmark.ts';
import { ADMIN_TOKEN, type BenchService, withInspectedService } from './support/service.ts';

const TOPICS = 1000;
const SNAPSHOT_BYTES = 90_000;
const PNG_SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');

function clashTopic(number: number): OutgoingTopic {
  const [at, author] = ['2026-01-01T00:00:00.000Z', 'coordinator@example.com'];
  const snapshot = { id: randomUUID(), type: 'image/png', size: SNAPSHOT_BYTES } as const;
  const selection = [0, 1].map((side) => ({ id: `${side}${number}`.padEnd(22, '_') }));
  return {
    id: randomUUID(),
    number,
    fields: { title: `Clash ${number}`, description: 'A duct runs through a beam.', status: 'Open' },
    author,
    createdAt: at,
    updatedAt: at,
    updatedBy: author,
    origin: { project: 'elsewhere', exportedAt: at, updatedAt: at },
    pin: null,
    expects: null,
    extras: emptyExtras(),
    attachments: [],
    comments: [{ id: randomUUID(), author, text: 'Please lower the duct.', createdAt: at }],
    viewpoints: [{ id: randomUUID(), camera: OVERVIEW_CAMERA, selection, snapshot }],
  };
}

function* clashReport(): Generator<FileToPack> {
  const topics = Array.from({ length: TOPICS }, (_, at) => topicEntries(clashTopic(at + 1), '2.1'));
  for (const entry of [versionEntry('2.1'), ...topics.flat()]) {
    const content = 'bytes' in entry ? entry.bytes : Buffer.concat([PNG_SIGNATURE, randomBytes(SNAPSHOT_BYTES)]);
    yield { name: entry.name, content };
  }
}

async function importBcf({ url }: BenchService, project: string, body: Buffer<ArrayBuffer>): Promise<void> {
  const reply = await fetch(`${url}${project}/bcf`, {
    method: 'POST',
    headers: { authorization: `Bearer ${ADMIN_TOKEN}` },
    body,
  });
  const report = (await reply.json()) as BcfImportReport;
  if (report.added + report.unchanged !== TOPICS)
    throw new Error(`the import failed: ${JSON.stringify(report).slice(0, 500)}`);
}

export default (async ({ report }) => {
  const file = Buffer.concat(await Array.fromAsync(streamZip(clashReport())));
  const what = `${TOPICS} topics with snapshots, ${formatMiB(file.length)}`;
  await withInspectedService(async (service) => {
    const [{ project }, other] = [await service.createEmptyModel(), await service.createEmptyModel()];
    const download = async (): Promise<void> =>
      (await service.send('GET', `${project}/bcf`)).body?.pipeTo(new WritableStream());
    report(`${what}, import`, formatMs(await measureMs(() => importBcf(service, project, file))));
    report(`${what}, import again`, formatMs(await measureMs(() => importBcf(service, project, file))));
    report(`${what}, export`, formatMs(await measureMs(download)));
    report(
      'heap and buffers during an import',
      formatMiB(await service.inspector.peakMemory(() => importBcf(service, other.project, file))),
    );
    report('heap and buffers during an export', formatMiB(await service.inspector.peakMemory(download)));
  });
}) satisfies Benchmark;
