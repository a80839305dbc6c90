import type { Problem } from '../../core/problem.ts';
import { UPLOAD_PART_BYTES } from '../../durable-objects/contracts/models.ts';
import { fromR2 } from '../../durable-objects/platform/r2.ts';
import { declaredLength } from './body.ts';
import { recheckToken } from './token-check.ts';

interface BodyTarget {
  bucket: R2Bucket;
  key: string;
  limit: number;
  overLimit: Problem;
}

/** Streams a request's body into R2, and returns its size in bytes. */
export async function storeBody(request: Request, target: BodyTarget): Promise<number> {
  const length = declaredLength(request);
  if (length !== undefined && length > target.limit) throw target.overLimit;
  const size = length ?? (await storeInParts(request.body as ReadableStream<Uint8Array>, target));
  if (length !== undefined) await fromR2(target.bucket.put(target.key, request.body));
  await recheckToken(request);
  return size;
}

/** R2 must know a stream's length, so one that does not state it is sent a part at a time. */
async function storeInParts(
  body: ReadableStream<Uint8Array>,
  { bucket, key, limit, overLimit }: BodyTarget,
): Promise<number> {
  const upload = await fromR2(bucket.createMultipartUpload(key));
  const parts: R2UploadedPart[] = [];
  const buffer = new Uint8Array(UPLOAD_PART_BYTES);
  let size = 0;
  const uploadPart = async (length: number): Promise<void> =>
    void parts.push(await fromR2(upload.uploadPart(parts.length + 1, buffer.subarray(0, length))));
  try {
    for await (let chunk of body) {
      if (size + chunk.length > limit) throw overLimit;
      while (chunk.length) {
        const piece = chunk.subarray(0, UPLOAD_PART_BYTES - (size % UPLOAD_PART_BYTES));
        buffer.set(piece, size % UPLOAD_PART_BYTES);
        size += piece.length;
        chunk = chunk.subarray(piece.length);
        if (size % UPLOAD_PART_BYTES === 0) await uploadPart(UPLOAD_PART_BYTES);
      }
    }
    if (size % UPLOAD_PART_BYTES || !size) await uploadPart(size % UPLOAD_PART_BYTES);
    await fromR2(upload.complete(parts));
    return size;
  } catch (error) {
    await upload.abort().catch(() => undefined);
    throw error;
  }
}
