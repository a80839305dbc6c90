import type { IfcContent } from '../reading/content.ts';
import { toFileEncoding, toStoredEncoding } from '../utf16.ts';
import type { Patch } from './draft.ts';

const CHUNK_BYTES = 1 << 20;

function bytesOf(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

/** Yields the kept ranges of a stream, and the patches between them. */
async function* applyPatches(chunks: AsyncIterable<Uint8Array>, patches: Patch[]): AsyncGenerator<Uint8Array> {
  let start = 0;
  let keptFrom = 0;
  let next = 0;
  for await (const chunk of chunks) {
    const end = start + chunk.length;
    for (let patch = patches[next]; patch && patch.offset < end; patch = patches[++next]) {
      if (patch.offset > keptFrom) yield chunk.subarray(keptFrom - start, patch.offset - start);
      yield bytesOf(patch.text);
      keptFrom = patch.offset + patch.length;
    }
    if (keptFrom < end) yield chunk.subarray(keptFrom - start);
    keptFrom = Math.max(keptFrom, end);
    start = end;
  }
}

/** Joins small pieces, since each write has its cost. */
async function* joinPieces(pieces: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const buffer = new Uint8Array(CHUNK_BYTES);
  let filled = 0;
  for await (const piece of pieces) {
    if (filled && filled + piece.length > CHUNK_BYTES) {
      yield buffer.subarray(0, filled);
      filled = 0;
    }
    if (piece.length >= CHUNK_BYTES) yield piece;
    else {
      buffer.set(piece, filled);
      filled += piece.length;
    }
  }
  if (filled) yield buffer.subarray(0, filled);
}

/**
 * Streams the unzipped file with the patches in it, in its own encoding. A chunk is valid only until the next is asked
 * for.
 */
export function patchedFile(
  content: IfcContent,
  patches: Patch[],
): { size?: number; chunks: AsyncIterable<Uint8Array> } {
  const { encoding } = content;
  if (!patches.length) return { size: content.size, chunks: joinPieces(content.stream()) };
  const chunks = toFileEncoding(
    joinPieces(applyPatches(toStoredEncoding(content.stream(), encoding), patches)),
    encoding,
  );
  if (encoding !== 'bytes') return { chunks };
  return { size: patches.reduce((size, { length, text }) => size - length + text.length, content.size), chunks };
}
