import type { Principal } from '../../../../core/roles.ts';
import type { BcfImportQuery, BcfImportReport, BcfTopicReport } from '../../../../core/schemas/bcf.ts';
import { projectAt } from '../../../../durable-objects/contracts/addresses.ts';
import type { IncomingTopic } from '../../../../durable-objects/contracts/bcf.ts';
import { skippedTopicReport } from '../../../../durable-objects/contracts/bcf.ts';
import type { ProjectAddress } from '../../../../durable-objects/platform/address.ts';
import type { Env } from '../../../../durable-objects/platform/env.ts';
import { type BcfArchive, openArchive, readTopic, readTopicId } from '../../../../formats/bcf/read/archive.ts';
import type { ArchiveFile } from '../../../../formats/bcf/read/files.ts';
import type { BcfWarningList } from '../../../../formats/bcf/read/warnings.ts';
import type { Topic } from '../../../../formats/bcf/topic.ts';
import { selectedComponentIds, topicOutlineOf } from '../../../../formats/bcf/topic-outline.ts';
import type { ByteSource } from '../../../../formats/zip/source.ts';
import { Unpacker } from './unpack.ts';

const TOPICS_PER_BATCH = 100;
const CHARACTERS_PER_BATCH = 2_000_000;

interface ImportRequest {
  env: Env;
  address: ProjectAddress;
  query: BcfImportQuery;
  principal: Principal;
}

interface Reading {
  topic: Topic<ArchiveFile>;
  warnings: BcfWarningList;
  /** Its place in the report. */
  position: number;
}

/** Refuses a file that would pass the limit on issues before any of it is taken. */
async function requireSpace(archive: BcfArchive, { env, address, query }: ImportRequest): Promise<void> {
  const { bcfImport } = projectAt(env, address);
  if (archive.markups.length <= (await bcfImport.spaceLeft())) return;
  const ids: string[] = [];
  for (const markup of archive.markups) {
    const id = await readTopicId(archive, markup);
    if (id) ids.push(id);
  }
  await bcfImport.requireSpaceFor(ids, query);
}

async function mergeBatch(
  batch: Reading[],
  archive: BcfArchive,
  unpacker: Unpacker,
  request: ImportRequest,
): Promise<BcfTopicReport[]> {
  const { env, address, query, principal } = request;
  const { bcfImport } = projectAt(env, address);
  const wanted = await bcfImport.wanted(
    batch.map(({ topic }) => topicOutlineOf(topic)),
    query,
  );
  const topics: IncomingTopic[] = [];
  for (const [at, { topic, warnings }] of batch.entries()) {
    const viewpoints = [];
    for (const viewpoint of topic.viewpoints)
      if (wanted[at]?.includes(viewpoint.id)) viewpoints.push(await unpacker.viewpoint(topic.id, viewpoint, warnings));
    if (wanted[at]) await unpacker.extras(topic.extras, archive.attachments, warnings);
    topics.push({ ...topic, viewpoints, selected: selectedComponentIds(topic.viewpoints) });
  }
  await unpacker.settle();
  return bcfImport.merge(topics, query, principal);
}

export async function importBcf(source: ByteSource, request: ImportRequest): Promise<BcfImportReport> {
  const { env, address } = request;
  const archive = await openArchive(source);
  await requireSpace(archive, request);
  await projectAt(env, address).vocabulary.learn(archive.extensions);
  const unpacker = new Unpacker(env, address);
  for (const document of archive.attachments.values()) await unpacker.attachment(document, true, archive.warnings);

  const topics: BcfTopicReport[] = [];
  const batch: Reading[] = [];
  let size = 0;
  for (const [position, markup] of archive.markups.entries()) {
    const { topic, folder, warnings } = await readTopic(archive, markup);
    if (topic) batch.push({ topic, warnings, position });
    else topics[position] = skippedTopicReport(null, folder.slice(-200), warnings.list);
    size += JSON.stringify(topic ?? null).length;
    const isLast = position === archive.markups.length - 1;
    if (!batch.length || (!isLast && batch.length < TOPICS_PER_BATCH && size < CHARACTERS_PER_BATCH)) continue;
    const reports = await mergeBatch(batch, archive, unpacker, request);
    for (const [at, reading] of batch.splice(0).entries()) {
      const report = reports[at] as BcfTopicReport;
      topics[reading.position] = {
        ...report,
        title: report.title.slice(0, 255).toWellFormed(),
        warnings: [...reading.warnings.list, ...report.warnings],
      };
    }
    size = 0;
  }
  const tally = (outcome: BcfTopicReport['outcome']): number =>
    topics.filter((topic) => topic.outcome === outcome).length;
  return {
    version: archive.version,
    added: tally('added'),
    updated: tally('updated'),
    unchanged: tally('unchanged'),
    skipped: tally('skipped'),
    warnings: archive.warnings.list,
    topics,
  };
}
