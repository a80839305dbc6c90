import { invalid } from '../../../core/problem.ts';
import type { ByteSource } from '../../../formats/zip/source.ts';
import { importPartKey, importPrefix } from '../../contracts/files.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import { bucketSource } from '../../platform/bucket-source.ts';
import { listPrefix } from '../../platform/r2.ts';

/** Opens the uploaded parts of an archive as one file. Throws if a part is missing. */
export async function openUploadedArchive(bucket: R2Bucket, address: ProjectAddress): Promise<ByteSource> {
  const parts = await Array.fromAsync(listPrefix(bucket, importPrefix(address)), ({ key, size }) => ({ key, size }));
  const missing = parts.length ? parts.findIndex(({ key }, i) => key !== importPartKey(address, i + 1)) : 0;
  if (missing >= 0)
    throw invalid('missing-part', `Part ${missing + 1} has not arrived. Send it, then complete the import.`);
  return {
    size: parts.reduce((sum, { size }) => sum + size, 0),
    async *stream(offset, length) {
      let start = 0;
      for (const { key, size } of parts) {
        const [from, to] = [Math.max(offset - start, 0), Math.min(offset + length - start, size)];
        if (from < to) yield* (await bucketSource(bucket, key)).stream(from, to - from);
        start += size;
      }
    },
  };
}
