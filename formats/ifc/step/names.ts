import { isNamePart, latin1 } from './bytes.ts';

/** Maps a byte that ends a name to 0, and a letter in either case to the same number. */
const FOLDED = Uint8Array.from({ length: 256 }, (_, byte) => (isNamePart(byte) ? byte | 32 : 0));

const SLOTS = 8192;
const LONGEST_KEPT = 80;
const names = new Array<string>(SLOTS).fill('');
const checks = new Int32Array(2 * SLOTS);

/**
 * Returns the name that begins at `from`, in upper case. Names repeat millions of times, so they are cached by a 64-bit
 * hash.
 */
export function nameAt(bytes: Uint8Array, from: number, end: number): string {
  let low = 0;
  let high = 0;
  let to = from;
  for (; to < end; to++) {
    const byte = FOLDED[bytes[to] as number] as number;
    if (byte === 0) break;
    low = ((low << 5) - low + byte) | 0;
    high = Math.imul(high ^ byte, 0x01000193);
  }
  const slot = (high ^ (high >>> 15)) & (SLOTS - 1);
  const seen = names[slot] as string;
  if (checks[2 * slot] === low && checks[2 * slot + 1] === high && seen.length === to - from) return seen;
  const name = latin1(bytes, from, to).toUpperCase();
  if (name.length <= LONGEST_KEPT) {
    names[slot] = name;
    checks.set([low, high], 2 * slot);
  }
  return name;
}
