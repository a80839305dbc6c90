import type { FileData } from './transport.ts';

/** A file to upload may be given whole, or as a stream, which is sent in parts as it is read. */
export type UploadSource = FileData | ReadableStream<Uint8Array>;

/** With the backoff, this many retries last through about two minutes without a connection. */
export const MAX_UPLOAD_RETRIES = 20;
const MAX_CONCURRENT_PARTS = 3;

export const blobOrStream = (source: UploadSource): Blob | ReadableStream<Uint8Array> =>
  source instanceof Blob || source instanceof ReadableStream ? source : new Blob([source as BlobPart]);

/** Sends a few parts at a time, and holds no others in memory. */
export async function sendInParts(
  source: UploadSource,
  partSize: number,
  send: (number: number, part: Blob) => Promise<unknown>,
): Promise<void> {
  const remaining = partsOf(blobOrStream(source), partSize);
  const sendEach = async (): Promise<void> => {
    for await (const [number, part] of remaining) await send(number, part);
  };
  await Promise.all(Array.from({ length: MAX_CONCURRENT_PARTS }, sendEach));
}

/** Yields a file's parts, numbered from 1. Even an empty file has one. */
async function* partsOf(file: Blob | ReadableStream<Uint8Array>, partSize: number): AsyncGenerator<[number, Blob]> {
  const reader = file instanceof Blob ? undefined : file.getReader();
  let rest = file instanceof Blob ? file : new Blob([]);
  for (let number = 1; ; number++) {
    const chunks: BlobPart[] = [rest];
    for (let length = rest.size; reader && length < partSize; ) {
      const { value } = await reader.read();
      if (!value) break;
      chunks.push(value as BlobPart);
      length += value.length;
    }
    if (reader) rest = new Blob(chunks);
    if (!rest.size && number > 1) return;
    const part = rest.slice(0, partSize);
    rest = rest.slice(partSize);
    yield [number, part];
  }
}
