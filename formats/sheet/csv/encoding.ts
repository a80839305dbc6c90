import { quote } from '../../../core/problem.ts';
import { invalidSheet } from '../table.ts';

const CHUNK_BYTES = 256 << 10;

/** Decodes a chunk at a time, since the whole text could take twice the memory of the file. */
export function* decodeChunks(bytes: Uint8Array, encoding: string, fatal = false): Generator<string> {
  const decoder = new TextDecoder(encoding, { fatal, ignoreBOM: false });
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES)
    yield decoder.decode(bytes.subarray(at, at + CHUNK_BYTES), { stream: at + CHUNK_BYTES < bytes.length });
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    for (const _ of decodeChunks(bytes, 'utf-8', true));
    return true;
  } catch {
    return false;
  }
}

function encodingForLabel(label: string): string {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw invalidSheet(`The encoding ${quote(label)} is not known. Give one such as windows-1251 or shift_jis.`);
  }
}

/**
 * Refuses a file that is garbled when read as Windows-1252. Western words have few accented letters in a row; Cyrillic,
 * Greek and East Asian ones read that way have nothing else.
 */
function refuseOtherCodePages(bytes: Uint8Array): void {
  for (const text of decodeChunks(bytes, 'windows-1252')) {
    const [garbled] = /[^\0-\x7f\xa0]{4,}|([^\0-\x7f][@-~]){5,}|[ÂÃ][\x80-\xbf]/.exec(text) ?? [];
    if (garbled)
      throw invalidSheet(
        `The file is neither UTF-8 nor Windows-1252, in which part of it reads ${quote(garbled)}. ` +
          'Save it as "CSV UTF-8" or XLSX, or name its code page with the option encoding.',
      );
  }
}

/** Detects a file's encoding. What the bytes themselves show counts for more than `given`. */
export function detectEncoding(bytes: Uint8Array, given: string | undefined): string {
  const [first, second, third] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  if (isUtf8(bytes)) return 'utf-8';
  if (first === 0xef && second === 0xbb && third === 0xbf)
    throw invalidSheet('The file begins as UTF-8, but part of it is not. Save it again as "CSV UTF-8" or XLSX.');
  if (given) return encodingForLabel(given);
  refuseOtherCodePages(bytes);
  return 'windows-1252';
}
