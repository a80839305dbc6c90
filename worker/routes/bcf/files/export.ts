import type { BcfVersion } from '../../../../core/schemas/bcf.ts';
import type { IssueFilter } from '../../../../core/schemas/issues.ts';
import { projectAt } from '../../../../durable-objects/contracts/addresses.ts';
import { planReaderAt } from '../../../../durable-objects/contracts/bcf-addresses.ts';
import { fileKey } from '../../../../durable-objects/contracts/files.ts';
import type { ProjectAddress } from '../../../../durable-objects/platform/address.ts';
import type { Env } from '../../../../durable-objects/platform/env.ts';
import { fromR2 } from '../../../../durable-objects/platform/r2.ts';
import { issueLink } from '../../../../formats/bcf/issue-link.ts';
import { sceneCamera } from '../../../../formats/bcf/pin-viewpoint.ts';
import {
  AttachmentEntries,
  type BcfExportEntry,
  projectEntries,
  topicEntries,
  versionEntry,
} from '../../../../formats/bcf/write/entries.ts';
import { PinSnapshots } from '../../../../formats/bcf/write/pin-snapshots.ts';
import { type FileToPack, streamZip } from '../../../../formats/zip/write.ts';
import { streamOf } from '../../../http/stream-of.ts';

/** Images are fetched ahead, as a read of R2 takes far longer than packing. */
const MAX_PREFETCHED_FILES = 24;
const MAX_PREFETCHED_BYTES = 8 * 1024 * 1024;

interface BcfExportRequest {
  env: Env;
  address: ProjectAddress;
  /** The topics link to their issues under this address. */
  serviceUrl: string;
  name: string;
  version: BcfVersion;
  filter: IssueFilter;
}

async function* entriesOf({
  env,
  address,
  serviceUrl,
  name,
  version,
  filter,
}: BcfExportRequest): AsyncGenerator<BcfExportEntry> {
  const { bcfExport, bcfAttachments, vocabulary } = projectAt(env, address);
  const attachments = new AttachmentEntries(version);
  const snapshots = new PinSnapshots(planReaderAt(env, address));
  const authors = new Set<string | undefined>();
  yield versionEntry(version);
  for (
    let topics = await bcfExport.page(filter, 0);
    topics.length;
    topics = await bcfExport.page(filter, topics.at(-1)?.number as number)
  )
    for (const topic of topics) {
      attachments.addTopic(topic);
      for (const { author, updatedBy } of [topic, ...topic.comments]) authors.add(author).add(updatedBy);
      const { id, origin, extras, scene, viewpoints } = topic;
      extras.referenceLinks.push(issueLink(serviceUrl, id, origin));
      for (const entry of topicEntries(topic, version, scene && sceneCamera(scene))) {
        const isDrawn = scene && 'image' in entry && entry.image.id === viewpoints.at(-1)?.id;
        yield isDrawn ? { name: entry.name, bytes: await snapshots.draw(scene) } : entry;
      }
    }
  // Only 3.0 has a place for a document that no topic refers to.
  if (version === '3.0' && !Object.keys(filter).length)
    for (const document of await bcfAttachments.list({ listedOnly: true })) attachments.addDocument(document);
  yield* attachments.entries();
  // The extensions come last, so that they allow every value that the topics turned out to use.
  const extensions = await vocabulary.extensions();
  const users = [...new Set([...extensions.users, ...authors])].flatMap((user) => user ?? []);
  yield* projectEntries({ id: address.project, name, extensions: { ...extensions, users } }, version);
}

/** Fetches an entry's content, or returns undefined for a file that was deleted while the export ran. */
async function fetchFile(entry: BcfExportEntry, { env, address }: BcfExportRequest): Promise<FileToPack | undefined> {
  const { name } = entry;
  if ('bytes' in entry) return { name, content: entry.bytes };
  const key =
    'image' in entry
      ? fileKey('issueImage', { ...address, issue: entry.issue, id: entry.image.id })
      : fileKey('bcfDocument', { ...address, id: entry.attachment });
  const file = await fromR2(env.FILES.get(key));
  return file ? { name, content: 'image' in entry ? await fromR2(file.bytes()) : file.body } : undefined;
}

async function* filesOf(request: BcfExportRequest): AsyncGenerator<FileToPack> {
  const prefetched: { size: number; file: Promise<FileToPack | undefined> }[] = [];
  async function* drainWhile(isFull: () => boolean): AsyncGenerator<FileToPack> {
    while (prefetched.length && isFull()) {
      const file = await prefetched.shift()?.file;
      if (file) yield file;
    }
  }
  const isFull = (): boolean =>
    prefetched.length > MAX_PREFETCHED_FILES ||
    prefetched.reduce((sum, { size }) => sum + size, 0) >= MAX_PREFETCHED_BYTES;
  for await (const entry of entriesOf(request)) {
    const file = fetchFile(entry, request);
    // This avoids an unhandled rejection. A failure is thrown where the file is awaited.
    file.catch(() => undefined);
    // A document's stream holds a connection until it is read, so none waits behind it.
    prefetched.push({
      size: 'image' in entry ? entry.image.size : 'bytes' in entry ? entry.bytes.length : MAX_PREFETCHED_BYTES,
      file,
    });
    yield* drainWhile(isFull);
  }
  yield* drainWhile(() => true);
}

export const exportBcf = (request: BcfExportRequest): ReadableStream<Uint8Array> =>
  streamOf(streamZip(filesOf(request)));
