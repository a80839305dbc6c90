import { ARCHIVE_VERSION, type ArchiveManifest } from '../../../core/schemas/archive.ts';
import { modelAt, projectAt } from '../../../durable-objects/contracts/addresses.ts';
import type { TableSnapshotReader } from '../../../durable-objects/contracts/archive.ts';
import {
  FILES_FOLDER,
  MANIFEST_ENTRY,
  modelTablesEntry,
  PROJECT_TABLES_ENTRY,
} from '../../../durable-objects/contracts/archive.ts';
import { fileKindOf, projectPrefix } from '../../../durable-objects/contracts/files.ts';
import type { ProjectAddress } from '../../../durable-objects/platform/address.ts';
import { bucketSource } from '../../../durable-objects/platform/bucket-source.ts';
import type { Env } from '../../../durable-objects/platform/env.ts';
import { log } from '../../../durable-objects/platform/log.ts';
import { listPrefix } from '../../../durable-objects/platform/r2.ts';
import type { Asynchronous } from '../../../durable-objects/platform/remote.ts';
import { type FileToPack, streamZip } from '../../../formats/zip/write.ts';
import { streamOf } from '../../http/stream-of.ts';

/**
 * Streams a project as a zip file. The objects' tables are copied before the reply starts, so that a failure there is
 * still an error reply.
 */
export async function exportArchive(
  env: Env,
  address: ProjectAddress,
): Promise<{ name: string; bytes: ReadableStream }> {
  const transferId = crypto.randomUUID();
  const { archive } = projectAt(env, address);
  const { project, models, pieces } = await archive.snapshot(transferId);

  async function* readSnapshot(tables: Asynchronous<TableSnapshotReader>, count: number): AsyncGenerator<Uint8Array> {
    for (let number = 0; number < count; number++) yield await tables.piece(transferId, number);
    await tables.release(transferId);
  }

  const manifest: ArchiveManifest = {
    format: 'storeyboard-archive',
    version: ARCHIVE_VERSION,
    project,
    exportedAt: new Date().toISOString(),
  };
  const firstEntries: FileToPack[] = [
    { name: MANIFEST_ENTRY, content: new TextEncoder().encode(JSON.stringify(manifest, null, 2)) },
    { name: PROJECT_TABLES_ENTRY, content: readSnapshot(archive, pieces) },
  ];
  for (const model of models) {
    const { tables } = modelAt(env, { ...address, model });
    firstEntries.push({
      name: modelTablesEntry(model),
      content: readSnapshot(tables, await tables.snapshot(transferId)),
    });
  }

  // A file is stored before the row that names it, so listing them afterwards misses none.
  async function* allEntries(): AsyncGenerator<FileToPack> {
    yield* firstEntries;
    const prefix = projectPrefix(address);
    for await (const { key, size } of listPrefix(env.FILES, prefix)) {
      const name = key.slice(prefix.length);
      const kind = fileKindOf(name);
      if (!kind) log('error', 'archive.undeclared-file', { key });
      else if (kind.archive)
        yield { name: FILES_FOLDER + name, content: (await bucketSource(env.FILES, key)).stream(0, size) };
    }
  }
  return { name: `${project.name}.storeyboard.zip`, bytes: streamOf(streamZip(allEntries())) };
}
