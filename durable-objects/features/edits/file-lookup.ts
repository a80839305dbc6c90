import { groupBy } from '../../../core/collections.ts';
import type { PropertyInFile } from '../../../core/edits/file-state.ts';
import { invalid, type Problem, quote } from '../../../core/problem.ts';
import type { EditRecord, NewEdit } from '../../../core/schemas/edits.ts';
import type { IfcSchema } from '../../../core/schemas/revisions.ts';
import type { RevisionFiles } from '../models/revision-files.ts';
import { noRevision, type RevisionStore } from '../models/revision-store.ts';

/** A proposed edit has its id and author, but has not been validated yet. */
export type ProposedEdit = NewEdit & Pick<EditRecord, 'id' | 'by' | 'source'>;

/** Holds what two files say about an edit's property: the one that its author saw, and the current one. */
export interface FileLookup {
  /** The author was looking at this revision, to which `schema` and `units` belong. */
  revision: string;
  schema: IfcSchema;
  units: Record<string, string>;
  /** If the author's revision lacks the object or has been deleted, this comes from the current file. */
  inSeenFile: PropertyInFile;
  isSeenFileDeleted: boolean;
  /** The author's revision is the current one, or holds the same upload. */
  isOnCurrentFile: boolean;
  /** The object has this id in the current revision. */
  object: string;
  /** This is undefined if the current file lacks the object. */
  inCurrentFile: PropertyInFile | undefined;
  currentUnits: Record<string, string>;
  currentNumber: number;
}

const NOTHING_IN_FILE: PropertyInFile = {
  own: undefined,
  inherited: undefined,
  typeId: undefined,
  amongQuantities: false,
};

interface Dependencies {
  store: RevisionStore;
  files: RevisionFiles;
}

/** Fetches each edit's property from the revisions' objects, so that validation need not await anything. */
export async function lookUpInFiles(
  { store, files }: Dependencies,
  proposals: ProposedEdit[],
): Promise<Map<ProposedEdit, FileLookup | Problem>> {
  const lookups = new Map<ProposedEdit, FileLookup | Problem>();
  const current = store.current();
  for (const [id, group] of groupBy(proposals, ({ revision }) => revision ?? current?.id)) {
    const revision = id === current?.id ? current : store.findRead(id as string);
    if (!current || !revision) {
      const problem = current ? invalid('unknown-revision', `The model has no readable revision ${id}.`) : noRevision();
      for (const proposal of group) lookups.set(proposal, problem);
      continue;
    }
    const { schema } = revision;
    const isOnCurrent = revision.id === current.id;
    const unitsIfDeleted = isOnCurrent ? undefined : store.unitsIfDeleted(revision.id);
    const isOnCurrentFile = isOnCurrent || (!unitsIfDeleted && store.idsSharingUpload(current.number).has(revision.id));
    const units = unitsIfDeleted ?? (await files.units(revision.id));
    const currentUnits = await files.units(current.id);
    const seenProperties = await files.properties(revision.id, unitsIfDeleted ? [] : group);
    const withCurrentIds = isOnCurrent
      ? group
      : group.map((proposal) => ({ ...proposal, object: store.currentIdOf(proposal.object, revision.number) }));
    const currentProperties = isOnCurrent ? seenProperties : await files.properties(current.id, withCurrentIds);
    for (const [i, proposal] of group.entries()) {
      const address = withCurrentIds[i] as ProposedEdit;
      const inSeenFile =
        seenProperties.get(proposal) ?? currentProperties.get(address) ?? (unitsIfDeleted && NOTHING_IN_FILE);
      lookups.set(
        proposal,
        inSeenFile
          ? {
              revision: revision.id,
              schema,
              units,
              inSeenFile,
              isSeenFileDeleted: unitsIfDeleted !== undefined,
              isOnCurrentFile,
              object: address.object,
              inCurrentFile: currentProperties.get(address),
              currentUnits,
              currentNumber: current.number,
            }
          : invalid('unknown-object', `The model has no object ${quote(proposal.object)}.`),
      );
    }
  }
  return lookups;
}
