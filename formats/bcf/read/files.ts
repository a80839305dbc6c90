import { formatBytes } from '../../../core/limits.ts';
import { tooLarge } from '../../../core/problem.ts';
import { readXml, type XmlElement } from '../../xml/parse.ts';
import type { ZipEntry } from '../../zip/directory.ts';
import { collect } from '../../zip/source.ts';

/** A file in the archive is unpacked each time that it is streamed. `size` is its length once unpacked. */
export interface ArchiveFile extends Pick<ZipEntry, 'name' | 'size' | 'crc'> {
  stream(): AsyncIterable<Uint8Array>;
}

/** An XML file is read whole, and its tree takes several times its size. */
const MAX_XML_BYTES = 8 * 1024 * 1024;

export const folderOf = (path: string): string => path.slice(0, Math.max(path.lastIndexOf('/'), 0));
export const baseName = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

function normalizePath(path: string): string {
  const parts: string[] = [];
  for (const part of path.split(/[\\/]/)) {
    if (part === '..') parts.pop();
    else if (part && part !== '.') parts.push(part);
  }
  return parts.join('/');
}

const keyOf = (path: string): string => normalizePath(path).normalize().toLowerCase();

const maskNonAscii = (name: string): string => name.replace(/\P{ASCII}+/gu, '\ufffd');

function decodePercentEscapes(reference: string): string {
  try {
    return decodeURIComponent(reference);
  } catch {
    return reference;
  }
}

/** Finds an archive's files, whatever the case and the slashes of their names. */
export class ArchiveFiles {
  readonly #folders = new Map<string, Map<string, ArchiveFile>>();

  constructor(files: Iterable<ArchiveFile>) {
    for (const file of files) {
      const key = keyOf(file.name);
      const folder = this.#folders.get(folderOf(key)) ?? new Map<string, ArchiveFile>();
      file.name = normalizePath(file.name);
      this.#folders.set(
        folderOf(key),
        folder.set(key.includes('\ufffd') ? maskNonAscii(baseName(key)) : baseName(key), file),
      );
    }
  }

  /** Returns the files of this lowercase name, at any depth. */
  withName(name: string): ArchiveFile[] {
    return [...this.#folders.values()].flatMap((folder) => folder.get(name) ?? []);
  }

  inFolder(folder: string): ArchiveFile[] {
    return [...(this.#folders.get(keyOf(folder))?.values() ?? [])];
  }

  atPath(path: string): ArchiveFile | undefined {
    const key = keyOf(path);
    const folder = this.#folders.get(folderOf(key));
    // Windows packs names in a code page that the archive does not name, so only their ASCII can be compared.
    return folder?.get(baseName(key)) ?? folder?.get(maskNonAscii(baseName(key)));
  }

  /** Tools write a reference from the topic's folder, from the root, or as a path on their own disk. */
  resolve(reference: string, folder: string): ArchiveFile | undefined {
    for (const path of new Set([reference, decodePercentEscapes(reference)])) {
      const found =
        this.atPath(`${folder}/${path}`) ??
        this.atPath(`${folder}/../${path}`) ??
        this.atPath(`${folder}/${baseName(normalizePath(path))}`);
      if (found) return found;
    }
    return undefined;
  }
}

export async function readFileBytes(file: ArchiveFile, maxBytes = MAX_XML_BYTES): Promise<Uint8Array> {
  if (file.size > maxBytes) throw tooLarge(`It is over the limit of ${formatBytes(maxBytes)}.`);
  return collect(file.stream(), file.size);
}

export const readXmlFile = async (file: ArchiveFile): Promise<XmlElement> =>
  readXml(await readFileBytes(file), { repair: true });
