import type { Finding } from '../../core/schemas/objects.ts';
import { type ByteSource, sourceOf } from '../zip/source.ts';
import { IfcFile } from './file.ts';
import { ReadContext } from './reading/context.ts';
import { isAudited, readUntil } from './reading/phases.ts';
import { BlobStore, type Blobs } from './store/store.ts';

export function memoryBlobs(): Blobs {
  const blobs = new Map<number, Uint8Array>();
  return {
    get: (key) => blobs.get(key)?.slice(),
    put: (key, bytes) => void blobs.set(key, new Uint8Array(bytes)),
    delete: (key) => void blobs.delete(key),
  };
}

/** Reads a whole file, findings included, with nothing but memory to store it in. */
export async function openIfc(input: string | Uint8Array | ByteSource): Promise<IfcFile & { findings: Finding[] }> {
  const bytes = typeof input === 'string' ? new TextEncoder().encode(input) : input;
  const findings: Finding[] = [];
  const context = new ReadContext(new BlobStore(memoryBlobs()), (_, finding) => findings.push(finding));
  for await (const _ of readUntil(isAudited, context, () => ('stream' in bytes ? bytes : sourceOf(bytes))));
  return Object.assign(new IfcFile(context.store, context.state), { findings });
}
