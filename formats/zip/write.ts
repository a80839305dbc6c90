// fflate's own archive writer has no Zip64, which a project's full 20,000 topics need, and puts every size after its
// data, which Java's zip stream cannot read for a file that is not deflated.
import { Deflate, deflateSync } from 'fflate';
import { crc32 } from './crc.ts';

export interface FileToPack {
  name: string;
  content: Uint8Array | AsyncIterable<Uint8Array>;
}

interface ZipHeader {
  name: Uint8Array;
  flags: number;
  method: number;
  crc: number;
  packedSize: number;
  size: number;
}

const [LOCAL_HEADER, DESCRIPTOR, ENTRY] = [0x04034b50, 0x08074b50, 0x02014b50];
const [END, END_64, LOCATOR_64] = [0x06054b50, 0x06064b50, 0x07064b50];
const [STORED, DEFLATED] = [0, 8];
const UTF8_NAME = 0x800;
const SIZES_FOLLOW = 8;
const IS_FOLDER = 0x10;
const [MAX_UINT16, MAX_UINT32] = [0xffff, 0xffffffff];

/** Encodes little-endian numbers, whose widths in bytes are the digits of `widths`, and appends `tail`. */
function encodeRecord(widths: string, fields: number[], tail: ArrayLike<number> = []): Uint8Array {
  const bytes: number[] = [];
  for (let [index, field] of fields.entries())
    for (let left = Number(widths[index]); left; left--, field = Math.floor(field / 256)) bytes.push(field % 256);
  const whole = new Uint8Array(bytes.length + tail.length);
  whole.set(bytes);
  whole.set(tail, bytes.length);
  return whole;
}

function dosTime(time: Date): number {
  const day = ((time.getUTCFullYear() - 1980) << 9) | ((time.getUTCMonth() + 1) << 5) | time.getUTCDate();
  return day * 65_536 + ((time.getUTCHours() << 11) | (time.getUTCMinutes() << 5) | (time.getUTCSeconds() >> 1));
}

/** Writes an archive front to back, keeping only its directory in memory. */
class ZipWriter {
  readonly #time = dosTime(new Date());
  readonly #directory: Uint8Array[] = [];
  readonly #folders = new Set<string>();
  #offset = 0;

  async *add({ name, content }: FileToPack): AsyncGenerator<Uint8Array> {
    // Some readers find a topic only by its folder's own entry.
    const folder = name.slice(0, name.lastIndexOf('/', name.length - 2) + 1);
    if (folder && !this.#folders.has(folder)) {
      this.#folders.add(folder);
      yield* this.add({ name: folder, content: new Uint8Array() });
    }
    const offset = this.#offset;
    const header = {
      name: new TextEncoder().encode(name),
      flags: UTF8_NAME,
      method: DEFLATED,
      crc: 0,
      packedSize: 0,
      size: 0,
    };
    const chunks =
      content instanceof Uint8Array ? this.#writeWhole(header, content, name) : this.#writeStreamed(header, content);
    for await (const chunk of chunks) {
      this.#offset += chunk.length;
      yield chunk;
    }
    this.#addToDirectory(header, offset, name.endsWith('/'));
  }

  *end(): Generator<Uint8Array> {
    yield* this.#directory;
    const count = this.#directory.length;
    const length = this.#directory.reduce((sum, entry) => sum + entry.length, 0);
    const start = this.#offset;
    if (count >= MAX_UINT16 || start >= MAX_UINT32) {
      yield encodeRecord('482288888', [END_64, 44, 45, 45, 0, count, count, length, start]);
      yield encodeRecord('4484', [LOCATOR_64, 0, start + length, 1]);
    }
    const shortCount = Math.min(count, MAX_UINT16);
    yield encodeRecord('4422442', [END, 0, shortCount, shortCount, length, Math.min(start, MAX_UINT32), 0]);
  }

  *#writeWhole(header: ZipHeader, content: Uint8Array, name: string): Generator<Uint8Array> {
    const method = /(\/|\.png|\.jpg)$/.test(name) ? STORED : DEFLATED;
    const packed = method === STORED ? content : deflateSync(content);
    Object.assign(header, { method, crc: crc32(content), packedSize: packed.length, size: content.length });
    yield this.#localHeader(header);
    yield packed;
  }

  async *#writeStreamed(header: ZipHeader, content: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    header.flags |= SIZES_FOLLOW;
    yield this.#localHeader(header);
    const packed: Uint8Array[] = [];
    const deflate = new Deflate({ level: 1 }, (chunk) => {
      header.packedSize += chunk.length;
      packed.push(chunk);
    });
    for await (const chunk of content) {
      header.crc = crc32(chunk, header.crc);
      header.size += chunk.length;
      deflate.push(chunk);
      yield* packed.splice(0);
    }
    deflate.push(new Uint8Array(), true);
    yield* packed;
    yield encodeRecord('4444', [DESCRIPTOR, header.crc, header.packedSize, header.size]);
  }

  #commonFields({ name, flags, method, crc, packedSize, size }: ZipHeader): number[] {
    return [flags, method, this.#time, crc, packedSize, size, name.length];
  }

  #localHeader(header: ZipHeader): Uint8Array {
    return encodeRecord('4222444422', [LOCAL_HEADER, 20, ...this.#commonFields(header), 0], header.name);
  }

  #addToDirectory(header: ZipHeader, offset: number, isFolder: boolean): void {
    const extra = encodeRecord('228', offset >= MAX_UINT32 ? [1, 8, offset] : []);
    const version = extra.length ? 45 : 20;
    const rest = [extra.length, 0, isFolder ? IS_FOLDER : 0, Math.min(offset, MAX_UINT32)];
    const fields = [ENTRY, version, version, ...this.#commonFields(header), ...rest];
    this.#directory.push(encodeRecord('42222444422644', fields, [...header.name, ...extra]));
  }
}

export async function* streamZip(files: AsyncIterable<FileToPack> | Iterable<FileToPack>): AsyncGenerator<Uint8Array> {
  const writer = new ZipWriter();
  for await (const file of files) yield* writer.add(file);
  yield* writer.end();
}
