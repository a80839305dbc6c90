import { quote } from '../../core/problem.ts';
import { XmlReadError } from './error.ts';

const MAX_STRAY_BYTES = 10_000;

const decodeAs = (encoding: string, bytes: Uint8Array, fatal = false): string =>
  new TextDecoder(encoding, { fatal, ignoreBOM: false }).decode(bytes);

/** Detects UTF-16 by its byte-order mark, or else by the zero half of the first character, which is always ASCII. */
function detectUtf16([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return undefined;
}

function declaredEncoding(bytes: Uint8Array): string {
  const start = String.fromCharCode(...bytes.subarray(0, 256));
  return /<\?xml[^>]*\sencoding\s*=\s*["']([^"']*)/i.exec(start)?.[1]?.toLowerCase() ?? 'utf-8';
}

/** Returns the length of the UTF-8 sequence that starts at a byte that is not ASCII, or 0 if none starts there. */
function sequenceLengthAt(bytes: Uint8Array, at: number): number {
  const length = Math.clz32(~((bytes[at] as number) << 24));
  if (length < 2 || length > 4) return 0;
  for (let next = at + 1; next < at + length; next++) if ((bytes[next] ?? 0) >> 6 !== 2) return 0;
  return length;
}

/**
 * Decodes UTF-8 with a few Windows-1252 bytes pasted in. Returns undefined for text wholly in a code page, which seldom
 * forms a UTF-8 sequence by chance.
 */
function decodeDamagedUtf8(bytes: Uint8Array): string | undefined {
  const strays: number[] = [];
  let sequences = 0;
  for (let at = 0; at < bytes.length && strays.length <= MAX_STRAY_BYTES; at++) {
    if ((bytes[at] as number) < 0x80) continue;
    const length = sequenceLengthAt(bytes, at);
    if (length) sequences++;
    else strays.push(at);
    at += Math.max(length - 1, 0);
  }
  if (strays.length > Math.min(sequences, MAX_STRAY_BYTES)) return undefined;
  const piece = (end: number, index: number): string =>
    decodeAs('utf-8', bytes.subarray((strays[index - 1] ?? -1) + 1, end)) +
    decodeAs('windows-1252', bytes.subarray(end, end + 1));
  return [...strays, bytes.length].map(piece).join('');
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    decodeAs('utf-8', bytes, true);
    return true;
  } catch {
    return false;
  }
}

/**
 * Decodes an XML file. The bytes count for more than the declaration, which editors leave as it was when they save in
 * another encoding. It tries UTF-16, then valid UTF-8, then the declared code page, then Windows-1252.
 */
export function decodeXml(bytes: Uint8Array): string {
  const utf16 = detectUtf16(bytes);
  if (utf16) return decodeAs(utf16, bytes);
  const declared = declaredEncoding(bytes);
  // ISO 2022 uses only 7 bits, so it would pass for UTF-8.
  if (!declared.startsWith('iso-2022') && isUtf8(bytes)) return decodeAs('utf-8', bytes);
  const claimsUnicode = /^(utf|ucs|unicode)/.test(declared);
  const text = claimsUnicode ? decodeDamagedUtf8(bytes) : undefined;
  if (text !== undefined) return text;
  const withoutMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
  try {
    return decodeAs(claimsUnicode || declared === 'ansi' ? 'windows-1252' : declared, withoutMark);
  } catch {
    throw new XmlReadError(`the encoding ${quote(declared)} is unknown; save the file as UTF-8`);
  }
}
