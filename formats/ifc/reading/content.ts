import { formatBytes, LIMITS } from '../../../core/limits.ts';
import { quote } from '../../../core/problem.ts';
import { isZip, listEntries, type ZipEntry } from '../../zip/directory.ts';
import { streamEntry } from '../../zip/entry.ts';
import { ZipError } from '../../zip/error.ts';
import { type ByteSource, collect, readRange } from '../../zip/source.ts';
import { IfcError } from '../error.ts';
import { describeOtherFormat, type Encoding, encodingOf, HEAD_LENGTH } from './sniff.ts';

/** Gives access to the IFC file in an upload, which is either the upload itself or an entry of its archive. */
export interface IfcContent {
  size: number;
  encoding: Encoding;
  /** Tells whether `stream` can begin anywhere but at 0. */
  seekable: boolean;
  stream(from?: number): AsyncIterable<Uint8Array>;
}

const MAX_SNIFFED_ENTRIES = 20;

const headOf = (source: ByteSource, entry: ZipEntry): Promise<Uint8Array> =>
  collect(streamEntry(source, entry), HEAD_LENGTH);

function namesOf(entries: ZipEntry[]): string {
  const names = entries.slice(0, 5).map(({ name }) => quote(name));
  return names.join(', ') + (entries.length > names.length ? ' and more' : '');
}

async function chooseEntry(source: ByteSource): Promise<ZipEntry> {
  const entries = await listEntries(source);
  const found = entries.filter(({ name }) => /\.ifc$/i.test(name));
  if (!found.length)
    for (const entry of entries.slice(0, MAX_SNIFFED_ENTRIES))
      if (!describeOtherFormat(await headOf(source, entry))) found.push(entry);
  if (found.length > 1)
    throw new IfcError(
      'not-ifc',
      `The zip archive holds several IFC files: ${namesOf(found)}. Upload each as a model of its own.`,
    );
  const chosen = found[0] ?? entries.find(({ name }) => /\.(ifcxml|rvt)$/i.test(name));
  if (chosen) return chosen;
  const instead = entries.length ? `only ${namesOf(entries)}` : 'nor any other';
  throw new IfcError('not-ifc', `The zip archive holds no IFC file, ${instead}. Send an .ifc or .ifczip file.`);
}

function checkContent(subject: string, size: number, head: Uint8Array): void {
  if (size > LIMITS.ifcBytes)
    throw new IfcError(
      'too-large',
      `${subject} is over ${formatBytes(LIMITS.ifcBytes)} unzipped, which is the limit. Split the model.`,
    );
  const other = describeOtherFormat(head);
  if (other) throw new IfcError('not-ifc', `${subject} ${other}.`);
}

export async function openIfcContent(source: ByteSource): Promise<IfcContent> {
  const head = await readRange(source, 0, HEAD_LENGTH);
  if (!isZip(head)) {
    checkContent('The file', source.size, head);
    const stream = (from = 0): AsyncIterable<Uint8Array> => source.stream(from, source.size - from);
    return { size: source.size, encoding: encodingOf(head), seekable: true, stream };
  }
  const entry = await chooseEntry(source);
  const entryHead = await headOf(source, entry);
  checkContent(`${quote(entry.name)} in the zip archive`, entry.size, entryHead);
  return {
    size: entry.size,
    encoding: encodingOf(entryHead),
    seekable: false,
    stream: () => streamEntry(source, entry),
  };
}

const CODES_BY_ZIP_FAULT = {
  truncated: 'truncated-file',
  'too-large': 'too-large',
  damaged: 'not-ifc',
  unsupported: 'not-ifc',
} as const;

export const toIfcError = (error: unknown): unknown =>
  error instanceof ZipError ? new IfcError(CODES_BY_ZIP_FAULT[error.fault], error.message) : error;
