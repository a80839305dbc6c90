import { sameJson } from '../../../core/json.ts';
import type { CurrentRevision, ModelMaps } from '../../../core/protocol/documents.ts';
import type { RevisionAt } from '../../contracts/revision.ts';
import type { Room } from '../../sync/room.ts';
import type { RevisionFiles } from './revision-files.ts';

interface Dependencies {
  room: Room<ModelMaps>;
  files: RevisionFiles;
  revisionAt: RevisionAt;
}

/**
 * Fetches a revision's structure and units. The returned function writes them into the live document, and names the
 * revision there as the current one.
 */
export async function prepareRevisionWrite(
  { room: { document }, files, revisionAt }: Dependencies,
  revision: CurrentRevision,
): Promise<() => void> {
  const nodes = await revisionAt(revision.id).objects.structure();
  const units = await files.units(revision.id);
  // Only what differs is written: every overwritten key leaves something behind in the document.
  return () => {
    const ids = new Set(nodes.map((node) => node.id));
    for (const { id } of document.values('structure')) if (!ids.has(id)) document.delete('structure', id);
    for (const node of nodes)
      if (!sameJson(document.get('structure', node.id), node)) document.set('structure', node.id, node);
    document.set('revision', 'current', { ...revision, units });
  };
}
