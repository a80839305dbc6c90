import * as encoding from 'lib0/encoding';
import * as Y from 'yjs';

interface DocumentPiece {
  update: Uint8Array;
  /** The last piece holds the remaining items, and all deletions. */
  isLast: boolean;
}

/**
 * Encodes about `bytes` of what a document has beyond the state vector `known`, and advances `known`. Yjs encodes only
 * all at once, which takes several times the document's size in buffers. The document may change between two pieces.
 */
export function nextPiece(doc: Y.Doc, known: Map<number, number>, bytes: number): DocumentPiece {
  const runs: Uint8Array[] = [];
  let bytesLeft = bytes;
  let isLast = true;
  // The server's own id comes first: it is what shows later that a client holds a piece of this document.
  for (const client of new Set([doc.clientID, ...doc.store.clients.keys()])) {
    const end = Y.getState(doc.store, client);
    if (bytesLeft > 0 && (known.get(client) ?? 0) < end) {
      const run = encodeRun(doc, client, known, bytesLeft);
      runs.push(run);
      bytesLeft -= run.length;
    }
    if ((known.get(client) ?? 0) < end) isLast = false;
  }
  const update = encoding.encode((encoder) => {
    encoding.writeVarUint(encoder, runs.length);
    for (const run of runs) encoding.writeUint8Array(encoder, run);
    if (isLast) encoding.writeUint8Array(encoder, encodeDeletions(doc));
    else encoding.writeVarUint(encoder, 0);
  });
  return { update, isLast };
}

/** Yields the whole document, as updates of about `bytes` each. */
export function* piecesOf(doc: Y.Doc, bytes: number): Generator<Uint8Array> {
  const known = new Map<number, number>();
  for (let piece: DocumentPiece | undefined; !piece?.isLast; ) {
    piece = nextPiece(doc, known, bytes);
    yield piece.update;
  }
}

/**
 * Encodes one client's next items as an update lists them: their count, the client, the first clock, then the items.
 */
function encodeRun(doc: Y.Doc, client: number, known: Map<number, number>, bytes: number): Uint8Array {
  const structs = doc.store.clients.get(client) as (Y.Item | Y.GC)[];
  const from = known.get(client) ?? 0;
  const first = Y.findIndexSS(structs, from);
  const items = new Y.UpdateEncoderV1();
  let next = first;
  for (let struct = structs[next]; struct && encoding.length(items.restEncoder) < bytes; struct = structs[++next]) {
    struct.write(items, Math.max(0, from - struct.id.clock));
    known.set(client, struct.id.clock + struct.length);
  }
  return encoding.encode((encoder) => {
    for (const number of [next - first, client, from]) encoding.writeVarUint(encoder, number);
    encoding.writeUint8Array(encoder, items.toUint8Array());
  });
}

/** An update without items is a zero, which counts the clients that have items, and then the deletions. */
const encodeDeletions = (doc: Y.Doc): Uint8Array => Y.encodeStateAsUpdate(doc, Y.encodeStateVector(doc)).subarray(1);
