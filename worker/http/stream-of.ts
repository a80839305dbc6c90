import { describeError, log } from '../../durable-objects/platform/log.ts';

const CHUNK_BYTES = 16 * 1024;

/** Joins small pieces, each of which would cost a write of its own. Large ones pass without a copy. */
async function* chunksOf(pieces: AsyncIterable<Uint8Array | string>): AsyncGenerator<Uint8Array> {
  const utf8 = new TextEncoder();
  const buffer = new Uint8Array(CHUNK_BYTES);
  let size = 0;
  try {
    for await (const piece of pieces) {
      const bytes = typeof piece === 'string' ? utf8.encode(piece) : piece;
      if (size && size + bytes.length > CHUNK_BYTES) {
        yield buffer.slice(0, size);
        size = 0;
      }
      if (bytes.length > CHUNK_BYTES) yield bytes;
      else {
        buffer.set(bytes, size);
        size += bytes.length;
      }
    }
  } catch (error) {
    log('error', 'reply.broken-off', { error: describeError(error) });
    throw error;
  }
  if (size) yield buffer.subarray(0, size);
}

/** Returns a body whose pieces are made as it is read. If making one fails, the body breaks off. */
export function streamOf(pieces: AsyncIterable<Uint8Array | string>): ReadableStream<Uint8Array> {
  const chunks = chunksOf(pieces);
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await chunks.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: async () => void (await chunks.return(undefined)),
  });
}
