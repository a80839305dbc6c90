import { batchesOf } from '../../../core/collections.ts';
import type { IfcClass } from '../../../core/standard/classes.ts';
import { knownClass } from '../class-names.ts';
import type { IfcFile } from '../file.ts';
import type { Records } from '../records.ts';
import { latin1 } from '../step/bytes.ts';
import { encodeValue, UNSET } from '../step/encode.ts';
import { type ByteSpan, parseAttributes } from '../step/parser.ts';

// All text here has one character for each byte, so that what is kept or copied keeps its bytes in any encoding.

/** A patch replaces a range of the stored text. */
export interface Patch {
  offset: number;
  length: number;
  text: string;
}

/** Holds encoded values by the name of their attribute. */
export type EncodedAttributes = Record<string, string>;

interface EncodedRecord {
  ifcClass: IfcClass;
  attributes: string[];
  /** A malformed record has no spans, and its attributes are encoded anew. */
  spans?: ByteSpan[];
}

const RECORDS_PER_BATCH = 1000;
const LINE_END = /\r\n?|\n/;

function readEncoded(records: Records, id: number): EncodedRecord {
  const bytes = records.bytesOf(id) as Uint8Array;
  const ifcClass = records.classOf(id) as IfcClass;
  const spans: ByteSpan[] = [];
  let isWellFormed = true;
  const values = parseAttributes(bytes, {
    spans,
    onSyntaxError: (code) => {
      isWellFormed &&= code !== 'malformed-record';
    },
  });
  if (!isWellFormed) return { ifcClass, attributes: values.map(encodeValue) };
  return { ifcClass, attributes: spans.map(([from, to]) => latin1(bytes, from, to)), spans };
}

function recordText(id: number, { ifcClass, attributes }: EncodedRecord, changes: EncodedAttributes): string {
  const values = ifcClass.attributes.map((name, at) => changes[name] ?? attributes[at] ?? UNSET);
  return `#${id}=${ifcClass.name.toUpperCase()}(${values.join(',')});`;
}

/** Collects the changes to a file's records, and turns them into patches. */
export class FileDraft {
  readonly #records: Records;
  readonly #dataEnd: number;
  readonly #reservedIds: Set<number>;
  /** Holds the changed attributes of each record, or null for a record that is removed. */
  readonly #changes = new Map<number, EncodedAttributes | null>();
  readonly #added: string[] = [];
  #lastId: number;

  /**
   * `reservedIds` are the numbers beyond the last record that something refers to, and that must stay without a record.
   */
  constructor({ records, state }: Pick<IfcFile, 'records' | 'state'>, reservedIds: Set<number>) {
    this.#records = records;
    this.#dataEnd = state.dataEnd;
    this.#reservedIds = reservedIds;
    this.#lastId = records.lastId;
  }

  add(className: string, attributes: EncodedAttributes): number {
    return this.#append(
      { ifcClass: knownClass(this.#records.schema, className) as IfcClass, attributes: [] },
      attributes,
    );
  }

  copy(id: number, changes: EncodedAttributes): number {
    return this.#append(readEncoded(this.#records, id), changes);
  }

  change(id: number, changes: EncodedAttributes): void {
    this.#changes.set(id, { ...this.#changes.get(id), ...changes });
  }

  remove(id: number): void {
    this.#changes.set(id, null);
  }

  /** Returns the patches in the order of the text. New records follow the last, with the file's own line ends. */
  *patches(): Generator<void, Patch[]> {
    const patches: Patch[] = [];
    let done = 0;
    for (const [id, changes] of this.#changes) {
      patches.push(...(changes ? this.#changePatches(id, changes) : [this.#removalPatch(id)]));
      if (++done % RECORDS_PER_BATCH === 0) yield;
    }
    patches.sort((a, b) => a.offset - b.offset);
    const lineEnd = LINE_END.exec(this.#textAt(this.#dataEnd, 1024))?.[0] ?? '\n';
    for (const added of batchesOf(this.#added, RECORDS_PER_BATCH))
      patches.push({ offset: this.#dataEnd, length: 0, text: lineEnd + added.join(lineEnd) });
    return patches;
  }

  #changePatches(id: number, changes: EncodedAttributes): Patch[] {
    const record = readEncoded(this.#records, id);
    const offset = this.#records.offsetOf(id);
    const patches = Object.entries(changes).map(([name, text]) => {
      const span = record.spans?.[record.ifcClass.attributes.indexOf(name)];
      return span && { offset: offset + span[0], length: span[1] - span[0], text };
    });
    if (patches.every((patch) => patch !== undefined)) return patches;
    return [{ offset, length: this.#records.sizeOf(id), text: recordText(id, record, changes) }];
  }

  /** Makes the patch that removes a record, with its line if it has one to itself. */
  #removalPatch(id: number): Patch {
    const [offset, length] = [this.#records.offsetOf(id), this.#records.sizeOf(id)];
    const before = /\r?\n$|\r$/.exec(this.#textAt(offset - 2, 2))?.[0] ?? '';
    const line = /^[\r\n]/.test(this.#textAt(offset + length, 1)) ? before.length : 0;
    return { offset: offset - line, length: length + line, text: '' };
  }

  #append(record: EncodedRecord, changes: EncodedAttributes): number {
    do this.#lastId++;
    while (this.#reservedIds.has(this.#lastId));
    this.#added.push(recordText(this.#lastId, record, changes));
    return this.#lastId;
  }

  #textAt(offset: number, length: number): string {
    const { text } = this.#records;
    return latin1(text.slice(offset, Math.min(length, text.length - offset)));
  }
}
