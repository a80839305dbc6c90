import * as B from '../../../formats/ifc/step/bytes.ts';

function writeNumber(value: number, target: Uint8Array, start: number): number {
  let end = start + 1;
  for (let rest = value; rest >= 10; rest = (rest / 10) | 0) end++;
  for (let at = end - 1, rest = value; at >= start; at--, rest = (rest / 10) | 0) target[at] = B.ZERO + (rest % 10);
  return end;
}

/**
 * Copies a record in the plainest form, since web-ifc reads fewer dialects than we do: in upper case, without
 * spaces, line ends or comments, with only the letters and digits of its strings, and with small record numbers.
 * Returns where the copy ends.
 */
export function copyNormalized(
  raw: Uint8Array,
  target: Uint8Array,
  start: number,
  renumber: (id: number) => number,
): number {
  let end = start;
  for (let at = 0; at < raw.length; at++) {
    const byte = raw[at] as number;
    if (byte > B.SLASH) target[end++] = B.isLetter(byte) ? byte & ~32 : byte;
    else if (byte === B.HASH) {
      let id = 0;
      while (B.isDigit(raw[at + 1] as number)) id = id * 10 + (raw[++at] as number) - B.ZERO;
      target[end++] = B.HASH;
      end = writeNumber(renumber(id), target, end);
    } else if (byte === B.QUOTE) {
      const close = B.findClosingQuote(raw, at, raw.length);
      target[end++] = B.QUOTE;
      while (++at < close) if (B.isNamePart(raw[at] as number)) target[end++] = raw[at] as number;
      target[end++] = B.QUOTE;
    } else if (byte === B.SLASH && raw[at + 1] === B.STAR) at = B.afterComment(raw, at, raw.length) - 1;
    else if (byte > B.SPACE && byte !== B.PLUS) target[end++] = byte;
  }
  return end;
}
