import * as B from './bytes.ts';
import { attributesStartOf } from './parser.ts';

/** Visits the references of a record without decoding it, and tells whether it holds any string. */
export function eachReference(bytes: Uint8Array, visit: (id: number, attribute: number) => void): boolean {
  const end = bytes.length;
  let attribute = 0;
  let depth = 0;
  let hasString = false;
  for (let at = attributesStartOf(bytes); at < end; at++) {
    const byte = bytes[at] as number;
    if (byte > B.SLASH) continue;
    if (byte === B.COMMA) attribute += depth === 1 ? 1 : 0;
    else if (byte === B.OPEN_PAREN) depth++;
    else if (byte === B.CLOSE_PAREN) depth--;
    else if (byte === B.HASH && B.isDigit(bytes[at + 1] as number)) {
      let id = 0;
      while (at + 1 < end && B.isDigit(bytes[at + 1] as number)) id = id * 10 + ((bytes[++at] as number) - B.ZERO);
      visit(id, attribute);
    } else if (byte === B.QUOTE) {
      at = B.findClosingQuote(bytes, at, end);
      hasString = true;
    } else if (byte === B.SLASH && bytes[at + 1] === B.STAR) at = B.afterComment(bytes, at, end) - 1;
  }
  return hasString;
}
