import { isNamePart, latin1 } from './bytes.ts';

/** Maps a byte that ends a name to 0, and a letter in either case to the same number. */
const CASE_FOLDED = Uint8Array.from({ length: 256 }, (_, byte) => (isNamePart(byte) ? byte | 32 : 0));

const CACHE_SLOTS = 8192;
const MAX_CACHED_LENGTH = 80;
const names = new Array<string>(CACHE_SLOTS).fill('');
const hashes = new Int32Array(2 * CACHE_SLOTS);

/**
 * Returns the name that begins at `from`, in upper case. Names repeat millions of times, so they are cached by a 64-bit
 * hash.
 */
export function nameAt(bytes: Uint8Array, from: number, end: number): string {
  let low = 0;
  let high = 0;
  let to = from;
  for (; to < end; to++) {
    const byte = CASE_FOLDED[bytes[to] as number] as number;
    if (byte === 0) break;
    low = ((low << 5) - low + byte) | 0;
    high = Math.imul(high ^ byte, 0x01000193);
  }
  const slot = (high ^ (high >>> 15)) & (CACHE_SLOTS - 1);
  const cached = names[slot] as string;
  if (hashes[2 * slot] === low && hashes[2 * slot + 1] === high && cached.length === to - from) return cached;
  const name = latin1(bytes, from, to).toUpperCase();
  if (name.length <= MAX_CACHED_LENGTH) {
    names[slot] = name;
    hashes.set([low, high], 2 * slot);
  }
  return name;
}
