import { formatBytes } from '../../core/limits.ts';
import { damagedZip, ZipError } from './error.ts';
import { type ByteSource, readRange } from './source.ts';

export interface ZipEntry {
  /** The name is the file's path in the archive, with forward slashes. */
  name: string;
  /** This is the unpacked size that the archive declares. An entry that unpacks to more is refused as too large. */
  size: number;
  packedSize: number;
  method: number;
  encrypted: boolean;
  crc: number;
  /** The entry's local header begins at this offset. */
  offset: number;
}

const END = 0x06054b50;
const END_64 = 0x06064b50;
const LOCATOR_64 = 0x07064b50;
const ENTRY = 0x02014b50;
const END_LENGTH = 22;
const LOCATOR_LENGTH = 20;
const ENTRY_LENGTH = 46;
const ZIP64_MARKER = 0xffffffff;
const MAX_DIRECTORY_BYTES = 16 << 20;

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
const uint64 = (view: DataView, at: number): number => Number(view.getBigUint64(at, true));

/** Tells whether a file begins as a zip archive does, an empty or a split one included. */
export const isZip = ([p, k, a = 0, b]: Uint8Array): boolean =>
  p === 0x50 && k === 0x4b && [3, 5, 7].includes(a) && b === a + 1;

async function locateDirectory(source: ByteSource): Promise<{ offset: number; length: number }> {
  const tailLength = Math.min(source.size, LOCATOR_LENGTH + END_LENGTH + 0xffff);
  const tail = viewOf(await readRange(source, source.size - tailLength, tailLength));
  let at = tail.byteLength - END_LENGTH;
  const isEnd = (): boolean =>
    tail.getUint32(at, true) === END && at + END_LENGTH + tail.getUint16(at + 20, true) <= tail.byteLength;
  while (at >= 0 && !isEnd()) at--;
  if (at < 0) throw new ZipError('truncated', 'The zip archive is cut off: its directory is missing. Send it again.');
  if (at < LOCATOR_LENGTH || tail.getUint32(at - LOCATOR_LENGTH, true) !== LOCATOR_64)
    return { length: tail.getUint32(at + 12, true), offset: tail.getUint32(at + 16, true) };
  const end = viewOf(await readRange(source, uint64(tail, at - 12), 56));
  if (end.byteLength < 56 || end.getUint32(0, true) !== END_64) throw damagedZip('its Zip64 directory is missing');
  return { length: uint64(end, 40), offset: uint64(end, 48) };
}

/** Replaces each size or offset that did not fit 32 bits by the one in the Zip64 extra field. */
function applyZip64Fields(entry: ZipEntry, extra: DataView): void {
  for (let at = 0; at + 4 <= extra.byteLength; at += 4 + extra.getUint16(at + 2, true)) {
    if (extra.getUint16(at, true) !== 1) continue;
    let next = at + 4;
    for (const field of ['size', 'packedSize', 'offset'] as const) {
      if (entry[field] !== ZIP64_MARKER || next + 8 > extra.byteLength) continue;
      entry[field] = uint64(extra, next);
      next += 8;
    }
  }
}

const utf8 = new TextDecoder();

const isFile = ({ name }: ZipEntry): boolean => !/\/$|(^|\/)(__MACOSX\/|\._|\.DS_Store$)/.test(name);

/** Lists the files of an archive, without its folders and the extras that macOS adds. */
export async function listEntries(source: ByteSource): Promise<ZipEntry[]> {
  const { offset, length } = await locateDirectory(source);
  if (offset + length > source.size) throw damagedZip('its directory lies beyond its end');
  if (length > MAX_DIRECTORY_BYTES)
    throw new ZipError(
      'too-large',
      `The zip archive holds too many files: its directory is over ${formatBytes(MAX_DIRECTORY_BYTES)}.`,
    );
  const bytes = await readRange(source, offset, length);
  const view = viewOf(bytes);
  const entries: ZipEntry[] = [];
  for (let at = 0; at + ENTRY_LENGTH <= bytes.length; ) {
    if (view.getUint32(at, true) !== ENTRY) throw damagedZip('its directory cannot be read');
    const nameEnd = at + ENTRY_LENGTH + view.getUint16(at + 28, true);
    const extraEnd = nameEnd + view.getUint16(at + 30, true);
    const entry = {
      name: utf8.decode(bytes.subarray(at + ENTRY_LENGTH, nameEnd)).replaceAll('\\', '/'),
      encrypted: (view.getUint16(at + 8, true) & 1) === 1,
      method: view.getUint16(at + 10, true),
      crc: view.getUint32(at + 16, true),
      packedSize: view.getUint32(at + 20, true),
      size: view.getUint32(at + 24, true),
      offset: view.getUint32(at + 42, true),
    };
    applyZip64Fields(entry, viewOf(bytes.subarray(nameEnd, extraEnd)));
    entries.push(entry);
    at = extraEnd + view.getUint16(at + 32, true);
  }
  return entries.filter(isFile);
}
