import { type IfcClass, inherits } from '../../core/standard/classes.ts';
import type { IfcFile } from '../ifc/file.ts';
import { MAX_DECODED_BYTES, type Records } from '../ifc/records.ts';
import * as B from '../ifc/step/bytes.ts';
import { attributesStartOf } from '../ifc/step/parser.ts';
import { Digest } from './digest.ts';

/**
 * Numbers are rounded to steps, since exporters differ in the last digits from run to run. An odd count keeps round
 * values away from the edges of a step.
 */
const STEPS_PER_UNIT = 99_991;
/** Chains of boolean results are the deepest real shapes. */
const MAX_DEPTH = 1000;
const MAX_CACHED = 100_000;

/** The records that these classes refer to form a set, whose order means nothing. */
const UNORDERED_CLASSES = [
  'IfcProductRepresentation',
  'IfcRepresentation',
  'IfcConnectedFaceSet',
  'IfcFace',
  'IfcGeometricSet',
  'IfcFaceBasedSurfaceModel',
  'IfcShellBasedSurfaceModel',
];

type HashMode = 'ignored' | 'unordered' | 'ordered' | 'shared';

function hashModeOf(ifcClass: IfcClass): HashMode {
  if (inherits(ifcClass, 'IfcRepresentationContext') || inherits(ifcClass, 'IfcRoot')) return 'ignored';
  if (inherits(ifcClass, 'IfcRepresentationMap')) return 'shared';
  return UNORDERED_CLASSES.some((name) => inherits(ifcClass, name)) ? 'unordered' : 'ordered';
}

/** Adds the number that starts at `from`, however it is spelled, and returns where it ends. */
function addNumber(raw: Uint8Array, from: number, digest: Digest): number {
  let [at, digits, divisor] = [from, 0, 0];
  if (!B.isDigit(raw[at] as number)) at++;
  for (let byte = raw[at] as number; byte <= B.SPACE || byte === B.DOT || B.isDigit(byte); byte = raw[++at] as number) {
    if (byte === B.DOT) divisor = 1;
    else if (byte > B.SPACE) {
      digits = digits * 10 + byte - B.ZERO;
      divisor *= 10;
    }
  }
  let value = (raw[from] === B.MINUS ? -digits : digits) / (divisor || 1);
  if (B.isLetter(raw[at] as number)) {
    const exponent = ++at;
    while (at < raw.length && raw[at] !== B.COMMA && raw[at] !== B.CLOSE_PAREN && raw[at] !== B.SLASH) at++;
    value *= 10 ** Number(B.latin1(raw, exponent, at).replace(/\s/g, ''));
  }
  digest.number(Math.round(value * STEPS_PER_UNIT));
  return at;
}

/** Adds a record's values, except its strings and references, straight from its text. */
function addValues(raw: Uint8Array, digest: Digest): void {
  for (let at = attributesStartOf(raw); at < raw.length; ) {
    const byte = raw[at] as number;
    if (B.isDigit(byte) || byte === B.MINUS || byte === B.PLUS) at = addNumber(raw, at, digest);
    else if (byte === B.QUOTE) at = B.findClosingQuote(raw, at, raw.length) + 1;
    else if (byte === B.SLASH && raw[at + 1] === B.STAR) at = B.afterComment(raw, at, raw.length);
    else if (byte === B.HASH) for (at++; B.isDigit(raw[at] as number); ) at++;
    else {
      if (byte > B.SPACE && byte !== B.DOLLAR) digest.word(byte | 32);
      at++;
    }
  }
}

/**
 * Computes fingerprints of geometry. They are equal for equal content, whatever the numbers, order and spelling of its
 * records.
 */
export class ShapeFingerprints {
  /** Counts the bytes of text that have been hashed, for callers that pace themselves. */
  bytesRead = 0;
  readonly #records: Records;
  readonly #modes: HashMode[];
  #cache = new Map<number, number>();

  constructor({ records }: Pick<IfcFile, 'records'>) {
    this.#records = records;
    this.#modes = records.classes().map(hashModeOf);
  }

  /** Returns the fingerprint of a record and of all that it refers to, or 0 if there is no record. */
  of(record: number | null): number {
    if (this.#cache.size > MAX_CACHED) this.#cache = new Map();
    return record === null ? 0 : this.#fingerprint(record, 0);
  }

  #fingerprint(id: number, depth: number): number {
    const cached = this.#cache.get(id);
    if (cached !== undefined) return cached;
    const mode = this.#modes[this.#records.classCodeOf(id)];
    if (!mode || mode === 'ignored' || depth > MAX_DEPTH) return 0;
    // The placeholder ends a cycle of references.
    this.#cache.set(id, 0);
    const compute = (): number => this.#compute(id, mode, depth);
    const fingerprint =
      mode === 'shared'
        ? this.#records.store.memoize(`shape ${id}`, () => ({ value: compute(), bytes: 8 }))
        : compute();
    this.#cache.set(id, fingerprint);
    return fingerprint;
  }

  #compute(id: number, mode: HashMode, depth: number): number {
    const records = this.#records;
    const size = records.sizeOf(id);
    const digest = new Digest().text((records.classOf(id) as IfcClass).name);
    this.bytesRead += size;
    if (size > MAX_DECODED_BYTES) return digest.number(Math.round(size / 1024)).value;
    addValues(records.borrowBytes(id) as Uint8Array, digest);
    const parts = records.references(id).map((part) => this.#fingerprint(part, depth + 1));
    if (mode === 'unordered') parts.sort((a, b) => a - b);
    for (const part of parts) digest.number(part);
    return digest.value;
  }
}
