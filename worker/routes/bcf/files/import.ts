import type { Principal } from '../../../../core/roles.ts';
import type { BcfImportQuery, BcfImportReport, BcfTopicReport } from '../../../../core/schemas/bcf.ts';
import { projectAt } from '../../../../durable-objects/contracts/addresses.ts';
import { type IncomingTopic, skippedTopicReport } from '../../../../durable-objects/contracts/bcf.ts';
import type { ProjectAddress } from '../../../../durable-objects/platform/address.ts';
import type { Env } from '../../../../durable-objects/platform/env.ts';
import { type BcfArchive, openArchive, readTopic, readTopicId } from '../../../../formats/bcf/read/archive.ts';
import type { ArchiveFile } from '../../../../formats/bcf/read/files.ts';
import type { BcfWarningList } from '../../../../formats/bcf/read/warnings.ts';
import { selectionsOf } from '../../../../formats/bcf/selections.ts';
import type { Topic } from '../../../../formats/bcf/topic.ts';
import { topicOutlineOf } from '../../../../formats/bcf/topic-outline.ts';
import type { ByteSource } from '../../../../formats/zip/source.ts';
import { Unpacker } from './unpack.ts';

const TOPICS_PER_BATCH = 100;
const CHARACTERS_PER_BATCH = 2_000_000;
const MAX_REPORTED_TITLE_LENGTH = 255;
const MAX_REPORTED_FOLDER_LENGTH = 200;

interface BcfImportRequest {
  env: Env;
  address: ProjectAddress;
  query: BcfImportQuery;
  principal: Principal;
}

interface ParsedTopic {
  topic: Topic<ArchiveFile>;
  warnings: BcfWarningList;
  /** This is the topic's index in the report. */
  position: number;
}

/** Refuses a file that would exceed the limit on issues, before any of it is imported. */
async function requireSpace(archive: BcfArchive, { env, address, query }: BcfImportRequest): Promise<void> {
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
  batch: ParsedTopic[],
  archive: BcfArchive,
  unpacker: Unpacker,
  request: BcfImportRequest,
): Promise<BcfTopicReport[]> {
  const { env, address, query, principal } = request;
  const { bcfImport } = projectAt(env, address);
  const needed = await bcfImport.neededViewpoints(
    batch.map(({ topic }) => topicOutlineOf(topic)),
    query,
  );
  const topics: IncomingTopic[] = [];
  for (const [index, { topic, warnings }] of batch.entries()) {
    const viewpoints = [];
    for (const viewpoint of topic.viewpoints)
      if (needed[index]?.includes(viewpoint.id))
        viewpoints.push(await unpacker.storeViewpointImages(topic.id, viewpoint, warnings));
    if (needed[index]) await unpacker.storeReferencedFiles(topic.extras, archive.attachments, warnings);
    topics.push({ ...topic, viewpoints, selections: selectionsOf(topic.id, topic.viewpoints) });
  }
  await unpacker.flush();
  return bcfImport.merge(topics, query, principal);
}

export async function importBcf(source: ByteSource, request: BcfImportRequest): Promise<BcfImportReport> {
  const { env, address } = request;
  const archive = await openArchive(source);
  await requireSpace(archive, request);
  await projectAt(env, address).vocabulary.add(archive.extensions);
  const unpacker = new Unpacker(env, address);
  for (const document of archive.attachments.values())
    await unpacker.storeAttachment(document, { listed: true }, archive.warnings);

  const topics: BcfTopicReport[] = [];
  const batch: ParsedTopic[] = [];
  let length = 0;
  for (const [position, markup] of archive.markups.entries()) {
    const { topic, folder, warnings } = await readTopic(archive, markup);
    if (topic) batch.push({ topic, warnings, position });
    else topics[position] = skippedTopicReport(null, folder.slice(-MAX_REPORTED_FOLDER_LENGTH), warnings.list);
    length += JSON.stringify(topic ?? null).length;
    const isLast = position === archive.markups.length - 1;
    if (!batch.length || (!isLast && batch.length < TOPICS_PER_BATCH && length < CHARACTERS_PER_BATCH)) continue;
    const reports = await mergeBatch(batch, archive, unpacker, request);
    for (const [index, parsed] of batch.splice(0).entries()) {
      const report = reports[index] as BcfTopicReport;
      topics[parsed.position] = {
        ...report,
        title: report.title.slice(0, MAX_REPORTED_TITLE_LENGTH).toWellFormed(),
        warnings: [...parsed.warnings.list, ...report.warnings],
      };
    }
    length = 0;
  }
  const countOf = (outcome: BcfTopicReport['outcome']): number =>
    topics.filter((topic) => topic.outcome === outcome).length;
  return {
    version: archive.version,
    added: countOf('added'),
    updated: countOf('updated'),
    unchanged: countOf('unchanged'),
    skipped: countOf('skipped'),
    warnings: archive.warnings.list,
    topics,
  };
}
