import { fromR2 } from './r2.ts';

/** Without a buffer of this size, R2 gives a body 4 KiB at a time, which takes four times as long. */
const CHUNK_BYTES = 1 << 20;

async function* chunksOf(body: ReadableStream, length: number): AsyncGenerator<Uint8Array> {
  const reader = body.getReader({ mode: 'byob' });
  let buffer: ArrayBufferLike = new ArrayBuffer(Math.min(CHUNK_BYTES, length));
  let left = length;
  try {
    while (left > 0) {
      const view: Uint8Array = new Uint8Array(buffer, 0, Math.min(buffer.byteLength, left));
      const { value } = await fromR2(reader.readAtLeast(view.length, view));
      if (!value?.length) throw new Error(`the stored file ended ${left} bytes early`);
      left -= value.length;
      buffer = value.buffer;
      yield value;
    }
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}

interface RangeReader {
  size: number;
  stream(offset: number, length: number): AsyncIterable<Uint8Array>;
}

/** Opens a file in R2 for reading in ranges. */
export async function bucketSource(bucket: R2Bucket, key: string): Promise<RangeReader> {
  const missingFileError = (): Error => new Error(`${key} is not in the bucket`);
  const head = await fromR2(bucket.head(key));
  if (!head) throw missingFileError();
  return {
    size: head.size,
    async *stream(offset, length) {
      if (length <= 0) return;
      const object = await fromR2(bucket.get(key, { range: { offset, length } }));
      if (!object) throw missingFileError();
      yield* chunksOf(object.body, length);
    },
  };
}
