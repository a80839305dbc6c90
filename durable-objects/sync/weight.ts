// Walks a client's message without building anything, to learn whether it would fit in memory once decoded.
import * as decoding from 'lib0/decoding';
import { LIMITS } from '../../core/limits.ts';
import { MESSAGE_TYPE } from '../../core/protocol/messages.ts';
import { CONTAINER_VALUE_COUNT, hasTooManyValues } from '../../core/value-count.ts';

type Decoder = decoding.Decoder;

/** No smaller message can be over a limit. */
const WEIGHED_FROM = LIMITS.jsonValues / CONTAINER_VALUE_COUNT;

const STATE_VECTOR = 0;
const ANY = { object: 118, list: 117, bytes: 116 };
const STRUCT = { collected: 0, deleted: 1, any: 8, skipped: 10 };
const [HAS_ORIGIN, HAS_RIGHT_ORIGIN, HAS_KEY, KIND] = [0x80, 0x40, 0x20, 0x1f];

const skipText = (decoder: Decoder): void => void decoding.readVarUint8Array(decoder);

function skipNumbers(decoder: Decoder, numbers: number): void {
  for (let left = numbers; left > 0; left--) decoding.readVarUint(decoder);
}

function sumOf(decoder: Decoder, weigh: (decoder: Decoder) => number): number {
  let weight = 0;
  for (let left = decoding.readVarUint(decoder); left > 0 && weight <= LIMITS.updateValues; left--)
    weight += weigh(decoder);
  return weight;
}

function weighMember(decoder: Decoder): number {
  skipText(decoder);
  return weighValue(decoder);
}

function weighValue(decoder: Decoder): number {
  const type = decoding.peekUint8(decoder);
  if (type !== ANY.object && type !== ANY.list) {
    decoding.readAny(decoder);
    // Each is decoded as a view, which is an object.
    return type === ANY.bytes ? 2 * CONTAINER_VALUE_COUNT : 1;
  }
  decoding.readUint8(decoder);
  return CONTAINER_VALUE_COUNT + sumOf(decoder, type === ANY.object ? weighMember : weighValue);
}

function weighStruct(decoder: Decoder): number {
  const info = decoding.readUint8(decoder);
  const kind = info & KIND;
  if (kind !== STRUCT.collected && info !== STRUCT.skipped) {
    skipNumbers(decoder, (info & HAS_ORIGIN ? 2 : 0) + (info & HAS_RIGHT_ORIGIN ? 2 : 0));
    if (!(info & (HAS_ORIGIN | HAS_RIGHT_ORIGIN))) {
      if (decoding.readVarUint(decoder) === 1) skipText(decoder);
      else skipNumbers(decoder, 2);
      if (info & HAS_KEY) skipText(decoder);
    }
    if (kind === STRUCT.any) return 2 * CONTAINER_VALUE_COUNT + sumOf(decoder, weighValue);
    if (kind !== STRUCT.deleted) throw new Error('no document here holds such content');
  }
  skipNumbers(decoder, 1);
  return 2 * CONTAINER_VALUE_COUNT;
}

function weighStructs(decoder: Decoder): number {
  const structs = decoding.readVarUint(decoder);
  skipNumbers(decoder, 2);
  let weight = CONTAINER_VALUE_COUNT;
  for (let left = structs; left > 0 && weight <= LIMITS.updateValues; left--) weight += weighStruct(decoder);
  return weight;
}

function weighDeletions(decoder: Decoder): number {
  skipNumbers(decoder, 1);
  const weighRange = (): number => {
    skipNumbers(decoder, 2);
    return CONTAINER_VALUE_COUNT;
  };
  return 2 * CONTAINER_VALUE_COUNT + sumOf(decoder, weighRange);
}

/** Of a Yjs update. It stops counting soon after the limit, and throws if the update is damaged. */
export function weightOfUpdate(update: Uint8Array): number {
  const decoder = decoding.createDecoder(update);
  const weight = sumOf(decoder, weighStructs);
  return weight > LIMITS.updateValues ? weight : weight + sumOf(decoder, weighDeletions);
}

export function holdsTooMuch(message: Uint8Array): boolean {
  if (message.length < WEIGHED_FROM) return false;
  const decoder = decoding.createDecoder(message);
  const type = decoding.readVarUint(decoder);
  if (type === MESSAGE_TYPE.control) return hasTooManyValues(decoding.readVarUint8Array(decoder));
  if (type !== MESSAGE_TYPE.sync && type !== MESSAGE_TYPE.awareness) return false;
  const isUpdate = type === MESSAGE_TYPE.sync && decoding.readVarUint(decoder) !== STATE_VECTOR;
  const body = decoding.readVarUint8Array(decoder);
  if (isUpdate) return weightOfUpdate(body) > LIMITS.updateValues;
  // A state vector and an awareness update both begin with the number of their clients.
  return CONTAINER_VALUE_COUNT * decoding.readVarUint(decoding.createDecoder(body)) > LIMITS.jsonValues;
}
