import { formatBytes } from '../../../core/limits.ts';
import { tooLarge } from '../../../core/problem.ts';
import { listenToXml, type XmlListener } from '../../xml/events.ts';
import { listEntries, type ZipEntry } from '../../zip/directory.ts';
import { streamEntry } from '../../zip/entry.ts';
import { type ByteSource, sourceOf } from '../../zip/source.ts';
import { invalidSheet } from '../table.ts';

/** This much XML can be parsed well within the CPU time of one request. */
const MAX_UNPACKED_BYTES = 250_000_000;
const MAX_RUN_LENGTH = 1 << 20;
const MAX_COLLECTED_ELEMENTS = 70_000;
const CHUNK_BYTES = 64 << 10;

interface PartRelationship {
  id: string;
  /** The type is the last segment of the relationship's type URI. */
  type: string;
  path: string;
}

/** Reads the XML parts of a zipped Office file as streams, under one limit on their total size. */
export class OfficePackage {
  readonly #source: ByteSource;
  readonly #entries: Map<string, ZipEntry>;
  #unpacked = 0;

  private constructor(source: ByteSource, entries: ZipEntry[]) {
    this.#source = source;
    this.#entries = new Map(entries.map((entry) => [entry.name.toLowerCase(), entry]));
  }

  static async open(bytes: Uint8Array): Promise<OfficePackage> {
    const source = sourceOf(bytes);
    return new OfficePackage(source, await listEntries(source));
  }

  has(path: string): boolean {
    return this.#entries.has(path.toLowerCase());
  }

  /** Parses a part, and pauses after each chunk, so that the caller can take what its listener has gathered. */
  async *readInChunks(path: string, listener: XmlListener): AsyncGenerator<void> {
    const entry = this.#entries.get(path.toLowerCase());
    if (!entry) throw invalidSheet('The workbook lacks one of its parts. Open it in a spreadsheet and save it again.');
    this.#unpacked += entry.size;
    if (this.#unpacked > MAX_UNPACKED_BYTES)
      throw tooLarge(
        `A workbook may unpack to at most ${formatBytes(MAX_UNPACKED_BYTES)}. ` +
          'Delete the rows and columns that you did not change.',
      );
    const feed = listenToXml(listener, MAX_RUN_LENGTH);
    const utf8 = new TextDecoder();
    for await (const chunk of streamEntry(this.#source, entry))
      for (let at = 0; at < chunk.length; at += CHUNK_BYTES)
        yield feed.write(utf8.decode(chunk.subarray(at, at + CHUNK_BYTES), { stream: true }));
    yield feed.end();
  }

  async read(path: string, listener: XmlListener): Promise<void> {
    for await (const _ of this.readInChunks(path, listener));
  }

  /** Collects the wanted elements of a small part. Each is named in `wanted` as `parent/child`. */
  async elements(path: string, wanted: string[]): Promise<{ name: string; attributes: Record<string, string> }[]> {
    const found: { name: string; attributes: Record<string, string> }[] = [];
    const open: string[] = [];
    await this.read(path, {
      open(name, attributes) {
        if (wanted.includes(`${open.at(-1)}/${name}`)) found.push({ name, attributes });
        if (found.length > MAX_COLLECTED_ELEMENTS)
          throw tooLarge('The workbook has too many styles or worksheets. Save it as CSV.');
        open.push(name);
      },
      close: () => void open.pop(),
    });
    return found;
  }

  /** Reads the relationships of a part, or those of the package if `part` is ''. */
  async relationshipsOf(part: string): Promise<PartRelationship[]> {
    const path = part.replace(/[^/]*$/, '_rels/$&.rels');
    const elements = this.has(path) ? await this.elements(path, ['Relationships/Relationship']) : [];
    return elements.map(({ attributes: { Id = '', Type = '', Target = '' } }) => ({
      id: Id,
      type: Type.slice(Type.lastIndexOf('/') + 1),
      path: URL.parse(Target, `zip://package/${part}`)?.pathname.slice(1) ?? '',
    }));
  }
}
