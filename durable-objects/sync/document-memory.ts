import * as Y from 'yjs';
import { internString } from '../../core/intern-string.ts';
import { formatBytes } from '../../core/limits.ts';
import { Problem } from '../../core/problem.ts';

/** Keeps a document's live records small in the heap, and their total within its limit. */
export class DocumentMemory {
  /** The live records had this size as JSON after the last transaction. */
  #bytes = 0;
  #reserved = 0;

  constructor(doc: Y.Doc) {
    doc.on('afterTransaction', (transaction) => this.#afterTransaction(transaction));
  }

  get bytes(): number {
    return this.#bytes;
  }

  /** Throws if the record does not fit, in place of those that it replaces. What does not grow always fits. */
  reserve(limit: number, record: unknown, replaced: unknown[]): void {
    const growth = replaced.reduce((rest: number, old) => rest - sizeOf(old), sizeOf(record));
    if (growth > 0 && this.#bytes + this.#reserved + growth > limit)
      throw new Problem(
        413,
        'document-full',
        `The edits or issues here, with all else in their live document, may be at most ${formatBytes(limit)}. Shorten or remove some.`,
      );
    this.#reserved += growth;
  }

  #afterTransaction(transaction: Y.Transaction): void {
    const { doc, beforeState, afterState, deleteSet } = transaction;
    const firstNewClock = (client: number): number => beforeState.get(client) ?? 0;
    this.#reserved = 0;
    Y.iterateDeletedStructs(transaction, deleteSet, (struct) => {
      if (struct.id.clock < firstNewClock(struct.id.client))
        for (const old of valuesOf(struct)) this.#bytes -= sizeOf(old);
    });
    for (const [client, end] of afterState) {
      if (end === firstNewClock(client)) continue;
      const structs = doc.store.clients.get(client) as (Y.Item | Y.GC)[];
      for (const struct of structs.slice(Y.findIndexSS(structs, firstNewClock(client))))
        if (!struct.deleted) this.#compact(struct as Y.Item);
    }
  }

  /** Yjs decodes each string anew, and into objects with room to spare. JSON.parse makes them no larger than needed. */
  #compact(item: Y.Item): void {
    const content = item.content as Y.ContentAny;
    const json = JSON.stringify(content.arr[0]);
    this.#bytes += byteLength(json);
    item.parentSub = internString(item.parentSub as string);
    content.arr = [internStrings(JSON.parse(json))];
  }
}

const valuesOf = (struct: Y.Item | Y.GC): unknown[] =>
  struct instanceof Y.Item && struct.content instanceof Y.ContentAny ? struct.content.arr : [];

const byteLength = (text: string): number => (/[^\0-\x7f]/.test(text) ? new TextEncoder().encode(text) : text).length;

const sizeOf = (value: unknown): number => byteLength(JSON.stringify(value));

function internStrings(value: unknown): unknown {
  if (typeof value === 'string') return internString(value);
  if (typeof value !== 'object' || !value) return value;
  const members = value as Record<string, unknown>;
  for (const key in members) members[key] = internStrings(members[key]);
  return value;
}
