export const LINE_FEED = 10;
export const CARRIAGE_RETURN = 13;
export const SPACE = 32;
export const DOUBLE_QUOTE = 34;
export const HASH = 35;
export const DOLLAR = 36;
export const QUOTE = 39;
export const OPEN_PAREN = 40;
export const CLOSE_PAREN = 41;
export const STAR = 42;
export const PLUS = 43;
export const COMMA = 44;
export const MINUS = 45;
export const DOT = 46;
export const SLASH = 47;
export const ZERO = 48;
export const SEMICOLON = 59;
export const EQUALS = 61;
export const BACKSLASH = 92;
const UNDERSCORE = 95;
const LETTER_S = 83;

export const isDigit = (byte: number): boolean => byte >= ZERO && byte <= ZERO + 9;
export const isLetter = (byte: number): boolean => (byte | 32) >= 97 && (byte | 32) <= 122;
export const isNamePart = (byte: number): boolean => isLetter(byte) || isDigit(byte) || byte === UNDERSCORE;

const SHORT_TEXT_LENGTH = 128;
/**
 * Holds one reusable array of each short length, since plain arrays are passed as arguments several times as fast as
 * typed ones.
 */
const CHAR_CODE_ARRAYS = Array.from({ length: SHORT_TEXT_LENGTH }, (_, length) => Array.from({ length }, () => 0));

/** Decodes each byte as the character with that number. */
export function latin1(bytes: Uint8Array, from = 0, to = bytes.length): string {
  let text = '';
  if (to >= from && to - from < SHORT_TEXT_LENGTH) {
    const codes = CHAR_CODE_ARRAYS[to - from] as number[];
    for (let at = from; at < to; at++) codes[at - from] = bytes[at] as number;
    return String.fromCharCode.apply(null, codes);
  }
  for (let at = from; at < to; at += 4096)
    text += String.fromCharCode.apply(null, bytes.subarray(at, Math.min(at + 4096, to)) as unknown as number[]);
  return text;
}

/** Returns the position after the comment that opens at `at`, or `end` if it never closes. */
export function afterComment(bytes: Uint8Array, at: number, end: number): number {
  for (let i = at + 3; i < end; i++) if (bytes[i] === SLASH && bytes[i - 1] === STAR) return i + 1;
  return end;
}

/** Returns the first position that is neither white space nor in a comment. */
export function afterBlank(bytes: Uint8Array, from: number, end: number): number {
  let at = from;
  while (at < end) {
    const byte = bytes[at] as number;
    if (byte <= SPACE) at++;
    else if (byte === SLASH && bytes[at + 1] === STAR) at = afterComment(bytes, at, end);
    else break;
  }
  return at;
}

/** Tells whether a value can end at `from`. */
function endsValue(bytes: Uint8Array, from: number, end: number): boolean {
  let at = from;
  while (at < end && (bytes[at] as number) <= SPACE) at++;
  const byte = bytes[at];
  return at >= end || byte === COMMA || byte === CLOSE_PAREN || (byte === SLASH && bytes[at + 1] === STAR);
}

export const CLOSING_QUOTE = 0;
export const UNDOUBLED_QUOTE = -1;

/**
 * Tells what an apostrophe inside a string does. It closes the string, or is one that its writer forgot to double, or
 * begins as many bytes of text as are returned. Taking an undoubled one for the end would swap strings and syntax in
 * the rest of the file.
 */
export function roleOfQuote(bytes: Uint8Array, at: number, end: number): number {
  if (bytes[at - 1] === BACKSLASH && bytes[at - 2] === LETTER_S && bytes[at - 3] === BACKSLASH) {
    let run = 1;
    while (at + run < end && bytes[at + run] === QUOTE) run++;
    return run > 1 && endsValue(bytes, at + run, end) ? run - 1 : run;
  }
  let next = at + 1;
  while (next < end && (bytes[next] === LINE_FEED || bytes[next] === CARRIAGE_RETURN)) next++;
  if (next < end && bytes[next] === QUOTE) return next + 1 - at;
  return endsValue(bytes, next, end) ? CLOSING_QUOTE : UNDOUBLED_QUOTE;
}

/**
 * Finds the apostrophe that closes the string that opens at `at`. For a string that never closes, it returns the best
 * guess.
 */
export function findClosingQuote(bytes: Uint8Array, at: number, end: number): number {
  for (let i = at + 1; i < end; i++) {
    if (bytes[i] !== QUOTE) continue;
    const role = roleOfQuote(bytes, i, end);
    if (role === CLOSING_QUOTE) return i;
    if (role !== UNDOUBLED_QUOTE) i += role - 1;
  }
  let last = end - 1;
  while (last > at && !(bytes[last] === QUOTE && endsValue(bytes, last + 1, end))) last--;
  return last > at ? last : end;
}
