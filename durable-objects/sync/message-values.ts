// Walks a client's message without building anything, to learn whether it would fit in memory once decoded.
import * as decoding from 'lib0/decoding';
import { LIMITS } from '../../core/limits.ts';
import { MESSAGE_TYPE } from '../../core/protocol/messages.ts';
import { CONTAINER_VALUE_COUNT, hasTooManyValues } from '../../core/value-count.ts';

type Decoder = decoding.Decoder;

/** A message smaller than this cannot be over a limit. */
const MIN_COUNTED_BYTES = LIMITS.jsonValues / CONTAINER_VALUE_COUNT;

// These numbers come from the encodings of y-protocols, lib0 and Yjs.
const STATE_VECTOR = 0;
const VALUE_TYPE = { object: 118, list: 117, bytes: 116 };
const STRUCT_KIND = { collected: 0, deleted: 1, any: 8, skipped: 10 };
const [HAS_ORIGIN, HAS_RIGHT_ORIGIN, HAS_KEY, KIND_MASK] = [0x80, 0x40, 0x20, 0x1f];

const skipText = (decoder: Decoder): void => void decoding.readVarUint8Array(decoder);

function skipNumbers(decoder: Decoder, numbers: number): void {
  for (let left = numbers; left > 0; left--) decoding.readVarUint(decoder);
}

function sumOf(decoder: Decoder, countOne: (decoder: Decoder) => number): number {
  let count = 0;
  for (let left = decoding.readVarUint(decoder); left > 0 && count <= LIMITS.updateValues; left--)
    count += countOne(decoder);
  return count;
}

function countMember(decoder: Decoder): number {
  skipText(decoder);
  return countValue(decoder);
}

function countValue(decoder: Decoder): number {
  const type = decoding.peekUint8(decoder);
  if (type !== VALUE_TYPE.object && type !== VALUE_TYPE.list) {
    decoding.readAny(decoder);
    // A byte array is decoded as a view, which is an object.
    return type === VALUE_TYPE.bytes ? 2 * CONTAINER_VALUE_COUNT : 1;
  }
  decoding.readUint8(decoder);
  return CONTAINER_VALUE_COUNT + sumOf(decoder, type === VALUE_TYPE.object ? countMember : countValue);
}

function countStruct(decoder: Decoder): number {
  const info = decoding.readUint8(decoder);
  const kind = info & KIND_MASK;
  if (kind !== STRUCT_KIND.collected && info !== STRUCT_KIND.skipped) {
    skipNumbers(decoder, (info & HAS_ORIGIN ? 2 : 0) + (info & HAS_RIGHT_ORIGIN ? 2 : 0));
    if (!(info & (HAS_ORIGIN | HAS_RIGHT_ORIGIN))) {
      if (decoding.readVarUint(decoder) === 1) skipText(decoder);
      else skipNumbers(decoder, 2);
      if (info & HAS_KEY) skipText(decoder);
    }
    if (kind === STRUCT_KIND.any) return 2 * CONTAINER_VALUE_COUNT + sumOf(decoder, countValue);
    if (kind !== STRUCT_KIND.deleted) throw new Error('no document here holds such content');
  }
  skipNumbers(decoder, 1);
  return 2 * CONTAINER_VALUE_COUNT;
}

function countStructs(decoder: Decoder): number {
  const structs = decoding.readVarUint(decoder);
  skipNumbers(decoder, 2);
  let count = CONTAINER_VALUE_COUNT;
  for (let left = structs; left > 0 && count <= LIMITS.updateValues; left--) count += countStruct(decoder);
  return count;
}

function countDeletions(decoder: Decoder): number {
  skipNumbers(decoder, 1);
  const countRange = (): number => {
    skipNumbers(decoder, 2);
    return CONTAINER_VALUE_COUNT;
  };
  return 2 * CONTAINER_VALUE_COUNT + sumOf(decoder, countRange);
}

/** Counts the values in a Yjs update. It stops soon after the limit, and throws if the update is damaged. */
export function countUpdateValues(update: Uint8Array): number {
  const decoder = decoding.createDecoder(update);
  const count = sumOf(decoder, countStructs);
  return count > LIMITS.updateValues ? count : count + sumOf(decoder, countDeletions);
}

export function exceedsValueLimits(message: Uint8Array): boolean {
  if (message.length < MIN_COUNTED_BYTES) return false;
  const decoder = decoding.createDecoder(message);
  const type = decoding.readVarUint(decoder);
  if (type === MESSAGE_TYPE.control) return hasTooManyValues(decoding.readVarUint8Array(decoder));
  if (type !== MESSAGE_TYPE.sync && type !== MESSAGE_TYPE.awareness) return false;
  const isUpdate = type === MESSAGE_TYPE.sync && decoding.readVarUint(decoder) !== STATE_VECTOR;
  const body = decoding.readVarUint8Array(decoder);
  if (isUpdate) return countUpdateValues(body) > LIMITS.updateValues;
  // A state vector and an awareness update both begin with the number of their clients.
  return CONTAINER_VALUE_COUNT * decoding.readVarUint(decoding.createDecoder(body)) > LIMITS.jsonValues;
}
