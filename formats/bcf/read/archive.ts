import { formatBytes, LIMITS } from '../../../core/limits.ts';
import { invalid, type Problem, quote, tooLarge } from '../../../core/problem.ts';
import { childrenOf, type XmlElement } from '../../xml/parse.ts';
import { isZip, listEntries, type ZipEntry } from '../../zip/directory.ts';
import { streamEntry } from '../../zip/entry.ts';
import { ZipError } from '../../zip/error.ts';
import { type ByteSource, readRange } from '../../zip/source.ts';
import { EXTENSION_NAMES, type Extensions, extensionsFrom, type Topic } from '../topic.ts';
import { guidFrom } from '../values.ts';
import { applyCompanionFile } from './companion.ts';
import { type ArchiveContext, type PackedAttachment, TopicContext } from './context.ts';
import {
  attribute,
  childrenNamed,
  childText,
  firstChild,
  listItems,
  type OptionalElement,
  trimmedText,
} from './elements.ts';
import { type ArchiveFile, ArchiveFiles, baseName, folderOf, readXmlFile } from './files.ts';
import { readMarkup, topicElement, topicIdOf } from './markup.ts';
import { BcfWarningList } from './warnings.ts';

/** An import reads some files twice, so it may unpack more than the archive holds. */
const MAX_TOTAL_UNPACKED_BYTES = 3 * LIMITS.bcfBytes;

export interface BcfArchive extends ArchiveContext {
  extensions: Extensions;
  /** The archive has one `markup.bcf` for each topic. */
  markups: ArchiveFile[];
  warnings: BcfWarningList;
}

interface ReadTopicResult {
  /** The topic is absent when its markup could not be read; the warnings say why. */
  topic?: Topic<ArchiveFile>;
  folder: string;
  warnings: BcfWarningList;
}

/** Reads the values that the project allows, from the lists of 3.0 or the extension schema of 2.x. */
function readExtensions(root: OptionalElement, warnings: BcfWarningList): Extensions {
  const types = [root, ...childrenOf(root)].flatMap((parent) => childrenNamed(parent, 'simpleType'));
  return extensionsFrom((kind) => {
    const { type, list, item } = EXTENSION_NAMES.find((names) => names.kind === kind) as (typeof EXTENSION_NAMES)[0];
    const restriction = firstChild(
      types.find((element) => attribute(element, 'name') === type),
      'restriction',
    );
    const values = [
      ...childrenNamed(firstChild(root, list), item).map(trimmedText),
      ...childrenNamed(restriction, 'enumeration').map((element) => attribute(element, 'value')),
    ];
    return values.flatMap((value) => warnings.limitName(item, value) ?? []);
  });
}

function readDocumentList(
  root: OptionalElement,
  files: ArchiveFiles,
  folder: string,
  warnings: BcfWarningList,
): PackedAttachment[] {
  const packed = [...files.inFolder(folder), ...files.inFolder(`${folder}/Documents`)];
  const byGuid = new Map(packed.map((file) => [guidFrom(baseName(file.name).split('.')[0]), file]));
  return listItems(root, 'Documents', 'Document').flatMap((element) => {
    const id = guidFrom(attribute(element, 'Guid'));
    if (!id) return [];
    const filename = warnings.limitName('file name', childText(element, 'Filename') ?? id);
    const file = byGuid.get(id) ?? files.resolve(filename, `${folder}/Documents`);
    if (!file) return warnings.addMissingFile(filename) ?? [];
    return [{ id, filename, description: warnings.limitText('description', childText(element, 'Description')), file }];
  });
}

export const bcfTooLarge = (): Problem =>
  tooLarge(
    `A BCF file may be at most ${formatBytes(LIMITS.bcfBytes)}, packed and unpacked. Export its topics in several files.`,
  );

async function listArchiveFiles(source: ByteSource): Promise<ArchiveFile[]> {
  if (!isZip(await readRange(source, 0, 4)))
    throw invalid('not-bcf', 'The file is not a zip archive, as BCF files are. Send a .bcf or .bcfzip file.');
  const entries = await listEntries(source).catch((error: unknown) => {
    if (!(error instanceof ZipError)) throw error;
    throw error.fault === 'too-large' ? tooLarge(error.message) : invalid('damaged-archive', error.message);
  });
  if (entries.reduce((sum, { size }) => sum + size, 0) > LIMITS.bcfBytes) throw bcfTooLarge();
  if (entries.some(({ encrypted }) => encrypted))
    throw invalid('damaged-archive', 'The archive is encrypted. Zip it again without a password.');
  // Every topic may refer to the same large file, which would be unpacked and stored for each of them.
  let remainingBytes = MAX_TOTAL_UNPACKED_BYTES;
  function stream(entry: ZipEntry): AsyncIterable<Uint8Array> {
    if (entry.size > remainingBytes)
      throw tooLarge(`The topics refer to more than ${formatBytes(MAX_TOTAL_UNPACKED_BYTES)} of files in all.`);
    remainingBytes -= entry.size;
    return streamEntry(source, entry);
  }
  return entries.map((entry) => ({ name: entry.name, size: entry.size, crc: entry.crc, stream: () => stream(entry) }));
}

/** Reads the files beside the topics. A topic's structure decides how it is read, not the version that is stated. */
export async function openArchive(source: ByteSource): Promise<BcfArchive> {
  const files = new ArchiveFiles(await listArchiveFiles(source));
  const warnings = new BcfWarningList();
  const markups = files.withName('markup.bcf');
  const [versionFile] = files.withName('bcf.version');
  if (!versionFile && !markups.length)
    throw invalid('not-bcf', 'The archive has no bcf.version and no markup.bcf. Send a .bcf or .bcfzip file.');
  const root = folderOf(versionFile?.name ?? folderOf((markups[0] as ArchiveFile).name));
  const read = async (path: string | undefined): Promise<XmlElement | undefined> => {
    const file = path === undefined ? undefined : files.atPath(`${root}/${path}`);
    return file?.size ? warnings.attempt(file, readXmlFile) : undefined;
  };

  const version = attribute(await read('bcf.version'), 'VersionId')?.slice(0, 20) ?? null;
  if (!/^(1\.0|2\.[01]|3\.0)/.test(version ?? ''))
    warnings.add(
      'unknown-version',
      `The file gives ${quote(version ?? undefined)} as its version. It was read anyway.`,
    );
  const extensionsRoot =
    (await read('extensions.xml')) ??
    (await read(childText(await read('project.bcfp'), 'ExtensionSchema'))) ??
    (await read('extensions.xsd'));
  const documents = readDocumentList(await read('documents.xml'), files, root, warnings);
  const attachments = new Map(documents.map((document) => [document.id, document]));
  return { files, version, attachments, extensions: readExtensions(extensionsRoot, warnings), markups, warnings };
}

export async function readTopic(archive: BcfArchive, markup: ArchiveFile): Promise<ReadTopicResult> {
  const context = new TopicContext(archive, markup);
  const topic = await context.warnings.attempt(markup, async () => readMarkup(await readXmlFile(markup), context));
  if (topic) await applyCompanionFile(topic, context);
  return { topic, folder: context.folder, warnings: context.warnings };
}

/** Reads only a topic's id, which saves the cost of its viewpoints. */
export function readTopicId(archive: BcfArchive, markup: ArchiveFile): Promise<string | undefined> {
  const context = new TopicContext(archive, markup);
  return context.warnings.attempt(markup, async () => topicIdOf(topicElement(await readXmlFile(markup)), context));
}
