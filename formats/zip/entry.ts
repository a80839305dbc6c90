import { Inflate } from 'fflate';
import { quote } from '../../core/problem.ts';
import { crc32 } from './crc.ts';
import { viewOf, type ZipEntry } from './directory.ts';
import { damagedZip, ZipError } from './error.ts';
import { type ByteSource, collect, readRange } from './source.ts';

const LOCAL_HEADER = 0x04034b50;
const LOCAL_HEADER_LENGTH = 30;
const STORED = 0;
const DEFLATED = 8;
/** Deflate packs at best about 1,000 to 1, so one step unpacks to at most 8 MiB. */
const INFLATE_STEP_BYTES = 8 << 10;

async function* inflateChunks(packed: AsyncIterable<Uint8Array>, name: string): AsyncGenerator<Uint8Array> {
  const output: Uint8Array[] = [];
  const inflate = new Inflate((chunk) => output.push(chunk));
  for await (const chunk of packed) {
    for (let at = 0; at < chunk.length; at += INFLATE_STEP_BYTES) {
      try {
        inflate.push(chunk.slice(at, at + INFLATE_STEP_BYTES));
      } catch {
        throw damagedZip(`${quote(name)} cannot be unpacked`);
      }
      yield* output.splice(0);
    }
  }
}

async function packedBytes(source: ByteSource, entry: ZipEntry): Promise<AsyncIterable<Uint8Array>> {
  const header = viewOf(await readRange(source, entry.offset, LOCAL_HEADER_LENGTH));
  if (header.byteLength < LOCAL_HEADER_LENGTH || header.getUint32(0, true) !== LOCAL_HEADER)
    throw damagedZip(`${quote(entry.name)} is not where its directory says`);
  const start = entry.offset + LOCAL_HEADER_LENGTH + header.getUint16(26, true) + header.getUint16(28, true);
  if (start + entry.packedSize > source.size) throw damagedZip(`${quote(entry.name)} reaches beyond its end`);
  return source.stream(start, entry.packedSize);
}

/** Unpacks one file. It never gives more than `entry.size` bytes, so check that against your limit first. */
export async function* streamEntry(source: ByteSource, entry: ZipEntry): AsyncGenerator<Uint8Array> {
  const name = quote(entry.name);
  if (entry.encrypted) throw new ZipError('unsupported', `${name} is encrypted. Zip it again without a password.`);
  if (entry.method !== STORED && entry.method !== DEFLATED)
    throw new ZipError('unsupported', `${name} is packed by zip method ${entry.method}. Zip it again with Deflate.`);
  const packed = await packedBytes(source, entry);
  let size = 0;
  let crc = 0;
  for await (const chunk of entry.method === STORED ? packed : inflateChunks(packed, entry.name)) {
    size += chunk.length;
    if (size > entry.size) throw new ZipError('too-large', `${name} unpacks to more than the zip archive declares.`);
    crc = crc32(chunk, crc);
    yield chunk;
  }
  if (size !== entry.size || crc !== entry.crc) throw damagedZip(`${name} does not match its checksum`);
}

/** Unpacks one file into memory. Check `entry.size` against your limit first. */
export const readEntry = (source: ByteSource, entry: ZipEntry): Promise<Uint8Array> =>
  collect(streamEntry(source, entry), entry.size);
