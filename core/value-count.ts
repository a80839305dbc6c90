// A value of two bytes can take sixty once decoded, so what is sent is counted before it is decoded.
import { formatCount, LIMITS } from './limits.ts';

/** An object or a list counts as this many plain values. */
export const CONTAINER_VALUE_COUNT = 4;

const [QUOTE, COMMA, OPEN_LIST, BACKSLASH, OPEN_OBJECT] = [...'",[\\{'].map((character) => character.charCodeAt(0));

export function countJsonValues(bytes: Uint8Array): number {
  let count = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === COMMA) count++;
    else if (byte === OPEN_LIST || byte === OPEN_OBJECT) count += CONTAINER_VALUE_COUNT;
    else if (byte === QUOTE)
      for (at++; at < bytes.length && bytes[at] !== QUOTE; ) at += bytes[at] === BACKSLASH ? 2 : 1;
  }
  return count;
}

export const hasTooManyValues = (json: Uint8Array): boolean =>
  json.length * CONTAINER_VALUE_COUNT > LIMITS.jsonValues && countJsonValues(json) > LIMITS.jsonValues;

export const JSON_VALUES_LIMIT_TEXT = `at most ${formatCount(LIMITS.jsonValues)} values, where an object or a list counts as ${CONTAINER_VALUE_COUNT} more`;
