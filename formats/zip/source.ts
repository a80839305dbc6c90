/** A source's bytes can be read from any position, whether the file is in memory or in a bucket. */
export interface ByteSource {
  size: number;
  /** A chunk is valid only until the next one is asked for. */
  stream(offset: number, length: number): AsyncIterable<Uint8Array>;
}

const CHUNK_BYTES = 1 << 20;

export const sourceOf = (bytes: Uint8Array, chunk = CHUNK_BYTES): ByteSource => ({
  size: bytes.length,
  async *stream(offset, length) {
    const end = Math.min(offset + length, bytes.length);
    for (let at = offset; at < end; at += chunk) yield bytes.subarray(at, Math.min(at + chunk, end));
  },
});

/** Collects the first `length` bytes of a stream, or all of a shorter one. */
export async function collect(chunks: AsyncIterable<Uint8Array>, length: number): Promise<Uint8Array> {
  const bytes = new Uint8Array(length);
  let filled = 0;
  for await (const chunk of chunks) {
    if (filled + chunk.length > length) {
      bytes.set(chunk.subarray(0, length - filled), filled);
      return bytes;
    }
    bytes.set(chunk, filled);
    filled += chunk.length;
  }
  return bytes.subarray(0, filled);
}

export function readRange(source: ByteSource, offset: number, length: number): Promise<Uint8Array> {
  const available = Math.min(length, source.size - offset);
  return available > 0 ? collect(source.stream(offset, available), available) : Promise.resolve(new Uint8Array());
}
