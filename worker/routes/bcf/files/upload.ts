import { LRUCache } from 'lru-cache';
import { LIMITS } from '../../../../core/limits.ts';
import { unavailable } from '../../../../core/problem.ts';
import { projectAt } from '../../../../durable-objects/contracts/addresses.ts';
import type { ProjectAddress } from '../../../../durable-objects/platform/address.ts';
import type { Env } from '../../../../durable-objects/platform/env.ts';
import { fromR2 } from '../../../../durable-objects/platform/r2.ts';
import { bcfTooLarge } from '../../../../formats/bcf/read/archive.ts';
import { type ByteSource, sourceOf } from '../../../../formats/zip/source.ts';
import { declaredLength, readBytes } from '../../../http/body.ts';
import { storeBody } from '../../../http/store-body.ts';

const MAX_IN_MEMORY_BYTES = 4 * 1024 * 1024;
const BLOCK_BYTES = 256 * 1024;
const MAX_CACHED_BLOCKS = 32;

/** Reads a file from R2 in cached blocks. An archive is many small files side by side, so one read serves several. */
function blockSource(bucket: R2Bucket, key: string, size: number): ByteSource {
  const blocks = new LRUCache<number, Uint8Array>({ max: MAX_CACHED_BLOCKS });
  async function blockAt(offset: number): Promise<Uint8Array> {
    const cached = blocks.get(offset);
    if (cached) return cached;
    const file = await fromR2(bucket.get(key, { range: { offset, length: Math.min(BLOCK_BYTES, size - offset) } }));
    if (!file) throw unavailable();
    const block = await fromR2(file.bytes());
    blocks.set(offset, block);
    return block;
  }
  return {
    size,
    async *stream(offset, length) {
      const end = Math.min(offset + length, size);
      for (let start = offset - (offset % BLOCK_BYTES); start < end; start += BLOCK_BYTES)
        yield (await blockAt(start)).subarray(Math.max(offset - start, 0), end - start);
    },
  };
}

/** Gives `read` random access to a request's body. A large body is kept in R2 until `read` has ended. */
export async function withUpload<Result>(
  request: Request,
  env: Env,
  address: ProjectAddress,
  read: (source: ByteSource) => Promise<Result>,
): Promise<Result> {
  const length = declaredLength(request);
  if (length !== undefined && length <= MAX_IN_MEMORY_BYTES)
    return read(sourceOf(await readBytes(request, MAX_IN_MEMORY_BYTES, bcfTooLarge())));
  const { bcfImport } = projectAt(env, address);
  const key = await bcfImport.reserveUpload();
  try {
    const size = await storeBody(request, { bucket: env.FILES, key, limit: LIMITS.bcfBytes, overLimit: bcfTooLarge() });
    return await read(blockSource(env.FILES, key, size));
  } finally {
    // If this fails, the project deletes the file later.
    await bcfImport.deleteUpload(key).catch(() => undefined);
  }
}
