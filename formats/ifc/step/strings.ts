import { BACKSLASH, CARRIAGE_RETURN, LINE_FEED, latin1, QUOTE } from './bytes.ts';

const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function decodeCharacters(bytes: Uint8Array): string {
  try {
    return utf8.decode(bytes);
  } catch {
    return latin1(bytes).replace(/[\x80-\x9f]/g, (control) => WINDOWS_1252[control.charCodeAt(0) - 0x80] as string);
  }
}

const upperHalves = new Map<string, string>();

/** Returns the characters 128 to 255 of the part of ISO 8859 that one of `\PA\` to `\PI\` chooses. */
function upperHalf(page: string): string {
  let half = upperHalves.get(page);
  if (!half) {
    const bytes = Uint8Array.from({ length: 128 }, (_, index) => 128 + index);
    half = page === 'A' ? latin1(bytes) : new TextDecoder(`iso-8859-${page.charCodeAt(0) - 64}`).decode(bytes);
    upperHalves.set(page, half);
  }
  return half;
}

function fromHex(hex: string, digits: number): string | undefined {
  if (hex.length % digits) return undefined;
  let text = '';
  for (let at = 0; at < hex.length; at += digits) {
    const code = Number.parseInt(hex.slice(at, at + digits), 16);
    if (code > 0x10ffff) return undefined;
    text += String.fromCodePoint(code);
  }
  return text;
}

// After \S\ an apostrophe may stand alone or be doubled: it is doubled where their number is even.
const ESCAPE =
  /''?|\\(?:\\|X\\([\da-fA-F]{2})|X([24])\\([\da-fA-F]*)\\X0\\|S\\(''(?=(?:'')*(?!'))|[ -~])|P([A-I])\\|[NF]\\)?/g;

function decodeEscapes(source: string, onBadEscape?: () => void): string {
  let page = 'A';
  const text = source.replace(ESCAPE, (whole, byte, width, hex, shifted, newPage) => {
    if (whole === "''" || whole === '\\\\') return whole[0] as string;
    if (byte) return String.fromCharCode(Number.parseInt(byte, 16));
    if (shifted) return upperHalf(page)[shifted.charCodeAt(0)] as string;
    page = newPage ?? page;
    const decoded = width ? fromHex(hex, 2 * width) : whole.length > 1 ? '' : undefined;
    if (decoded === undefined) onBadEscape?.();
    return decoded ?? whole;
  });
  if (text.isWellFormed()) return text;
  onBadEscape?.();
  return text.toWellFormed();
}

const MAX_FAST_ASCII_LENGTH = 127;

/** Decodes the text between a string's apostrophes. A broken escape stays as it was written. */
export function decodeString(bytes: Uint8Array, from: number, to: number, onBadEscape?: () => void): string {
  let allBits = 0;
  let escaped = false;
  let hasLineBreak = false;
  for (let at = from; at < to; at++) {
    const byte = bytes[at] as number;
    allBits |= byte;
    if (byte === BACKSLASH || byte === QUOTE) escaped = true;
    else if (byte === LINE_FEED || byte === CARRIAGE_RETURN) hasLineBreak = true;
  }
  let text: string;
  if (hasLineBreak)
    text = decodeCharacters(bytes.subarray(from, to).filter((byte) => byte !== LINE_FEED && byte !== CARRIAGE_RETURN));
  else if (allBits < 128 && to - from <= MAX_FAST_ASCII_LENGTH) text = latin1(bytes, from, to);
  else text = decodeCharacters(bytes.subarray(from, to));
  return escaped ? decodeEscapes(text, onBadEscape) : text;
}

const hexOf = (codes: number[], digits: number): string =>
  codes.map((code) => code.toString(16).toUpperCase().padStart(digits, '0')).join('');

/**
 * Encodes a string in plain ASCII, which means the same in every encoding. Not all tools read `\X4\`, so it is the last
 * resort.
 */
export function encodeString(text: string): string {
  const escaped = text.replace(/['\\]|([\u{10000}-\u{10ffff}]+)|[^ -~\u{10000}-\u{10ffff}]+/gu, (run, astral) => {
    if (run === "'" || run === '\\') return run + run;
    const codes = Array.from(run, (character) => character.codePointAt(0) as number);
    return astral ? `\\X4\\${hexOf(codes, 8)}\\X0\\` : `\\X2\\${hexOf(codes, 4)}\\X0\\`;
  });
  return `'${escaped}'`;
}
