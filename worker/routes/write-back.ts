import * as z from 'zod';
import { propertyKey } from '../../core/edits/resolve.ts';
import { formatCount } from '../../core/limits.ts';
import { Problem } from '../../core/problem.ts';
import type { Edit } from '../../core/schemas/edits.ts';
import { revisionAt } from '../../durable-objects/contracts/addresses.ts';
import { fileKey } from '../../durable-objects/contracts/files.ts';
import type { RevisionAddress } from '../../durable-objects/platform/address.ts';
import { bucketSource } from '../../durable-objects/platform/bucket-source.ts';
import type { Env } from '../../durable-objects/platform/env.ts';
import { describeError, log } from '../../durable-objects/platform/log.ts';
import { openIfcContent } from '../../formats/ifc/reading/content.ts';
import type { Patch } from '../../formats/ifc/write-back/draft.ts';
import { patchedFile } from '../../formats/ifc/write-back/stream.ts';
import type { PendingEdit } from '../../formats/ifc/write-back/values.ts';
import { download } from '../http/download.ts';
import { MODEL_PATH, type Route, route } from '../http/route.ts';

type LiveEdit = PendingEdit & Pick<Edit, 'id' | 'state'>;

const IFC_MEDIA_TYPE = 'application/x-step';

async function writeChunks(chunks: AsyncIterable<Uint8Array>, writable: WritableStream): Promise<void> {
  const writer = writable.getWriter();
  try {
    for await (const chunk of chunks) await writer.write(chunk);
    await writer.close();
  } catch (error) {
    log('warn', 'download.ended-early', { error: describeError(error) });
    await writer.abort(error).catch(() => undefined);
  }
}

async function sendFile(env: Env, address: RevisionAddress, filename: string, patches: Patch[]): Promise<Response> {
  const { size, chunks } = patchedFile(
    await openIfcContent(await bucketSource(env.FILES, fileKey('source', address))),
    patches,
  );
  const { readable, writable } = size === undefined ? new IdentityTransformStream() : new FixedLengthStream(size);
  void writeChunks(chunks, writable);
  return download(readable, `${filename.replace(/(\.ifc)?\.(ifc|ifczip|zip)$/i, '')}.ifc`, IFC_MEDIA_TYPE);
}

function refuseConflicts(edits: LiveEdit[]): void {
  const conflicts = new Set(edits.filter(({ state }) => state === 'conflict').map(propertyKey)).size;
  if (!conflicts) return;
  const subject = conflicts === 1 ? 'One property is' : `${formatCount(conflicts)} properties are`;
  const detail = `${subject} in conflict. Settle each with an edit, or add conflicts=skip to keep the file's values there.`;
  throw new Problem(409, 'open-conflicts', detail, { conflicts });
}

/**
 * Picks one edit for each property. Several pending ones have equal values, and everyone sees the one with the greatest
 * id.
 */
function editsToWrite(edits: LiveEdit[]): PendingEdit[] {
  const winners = new Map<string, LiveEdit>();
  for (const edit of edits) {
    const key = propertyKey(edit);
    if (edit.id > (winners.get(key)?.id ?? '')) winners.set(key, edit);
  }
  return [...winners.values()]
    .filter(({ state }) => state === 'pending')
    .map(({ object, set, name, value, type, kind, remove }) => ({ object, set, name, value, type, kind, remove }));
}

export const writeBackRoutes: Route[] = [
  route({
    id: 'downloadIfc',
    method: 'get',
    path: `${MODEL_PATH}/ifc`,
    summary: 'Download the current revision with the pending edits written in',
    access: 'viewer',
    query: z.object({
      conflicts: z
        .enum(['skip'])
        .optional()
        .meta({ description: 'Leave properties in conflict as the file has them.' }),
    }),
    returns: [IFC_MEDIA_TYPE],
    handle: async ({ env, model, address, query }) => {
      const { revision, edits } = await model.edits.snapshot();
      if (!query.conflicts) refuseConflicts(edits);
      const revisionAddress = { ...address, revision: revision.id };
      const pending = editsToWrite(edits);
      const patches = pending.length ? await revisionAt(env, revisionAddress).writeBack.patches(pending) : [];
      return sendFile(env, revisionAddress, (await model.revisions.get(revision.id)).filename, patches);
    },
  }),
  route({
    id: 'downloadRevision',
    method: 'get',
    path: `${MODEL_PATH}/revisions/{revision}/ifc`,
    summary: "Download a revision's own file, unzipped",
    access: 'viewer',
    returns: [IFC_MEDIA_TYPE],
    handle: async ({ env, model, address, params }) => {
      const { id } = await model.revisions.resolve(params.revision);
      return sendFile(env, { ...address, revision: id }, (await model.revisions.get(id)).filename, []);
    },
  }),
];
