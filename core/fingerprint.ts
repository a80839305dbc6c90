import { digest } from 'lib0/hash/sha256';
import { toHex } from './ids.ts';

const sortKeys = (_key: string, value: unknown): unknown =>
  value && typeof value === 'object' && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

/** Returns a short text that is equal for equal JSON values. It is stored, so it must never change. */
export function fingerprint(value: unknown): string {
  const json = JSON.stringify(value, sortKeys) ?? 'absent';
  return json.length <= 32 ? json : `#${toHex(digest(new TextEncoder().encode(json)).subarray(0, 16))}`;
}
