import { groupBy } from '../../../core/collections.ts';
import type { PropertyInFile } from '../../../core/edits/file-state.ts';
import { invalid, type Problem, quote } from '../../../core/problem.ts';
import type { NewEdit } from '../../../core/schemas/edits.ts';
import type { IfcSchema } from '../../../core/schemas/revisions.ts';
import type { RevisionFiles } from '../models/revision-files.ts';
import type { RevisionStore } from '../models/revision-store.ts';
import { noRevision } from '../models/revision-store.ts';

export type Proposal = NewEdit & { id: string; by: string };

/** What the files say about an edit's property. */
export interface Evidence {
  /** The revision that its author was looking at. */
  revision: string;
  schema: IfcSchema;
  units: Record<string, string>;
  seen: PropertyInFile;
  isOnCurrent: boolean;
  /** The id that its object has now. */
  object: string;
  /** Missing if the current file lacks the object. */
  current: PropertyInFile | undefined;
  currentUnits: Record<string, string>;
}

interface Dependencies {
  store: RevisionStore;
  files: RevisionFiles;
}

/** Asks the revisions' objects, so that the edits can then be judged without a pause. */
export async function gatherEvidence(
  { store, files }: Dependencies,
  proposals: Proposal[],
): Promise<Map<Proposal, Evidence | Problem>> {
  const evidence = new Map<Proposal, Evidence | Problem>();
  const current = store.current();
  for (const [id, group] of groupBy(proposals, ({ revision }) => revision ?? current?.id)) {
    const revision = id === current?.id ? current : store.readable(id as string);
    if (!current || !revision) {
      const problem = current ? invalid('unknown-revision', `The model has no readable revision ${id}.`) : noRevision();
      for (const proposal of group) evidence.set(proposal, problem);
      continue;
    }
    const { schema } = revision;
    const isOnCurrent = revision.id === current.id;
    const units = await files.units(revision.id);
    const currentUnits = await files.units(current.id);
    const then = await files.facts(revision.id, group);
    const followed = isOnCurrent
      ? group
      : group.map((proposal) => ({ ...proposal, object: store.follow(proposal.object, revision.number) }));
    const now = isOnCurrent ? then : await files.facts(current.id, followed);
    for (const [i, proposal] of group.entries()) {
      const address = followed[i] as Proposal;
      const seen = then.get(proposal) ?? now.get(address);
      evidence.set(
        proposal,
        seen
          ? {
              revision: revision.id,
              schema,
              units,
              seen,
              isOnCurrent,
              object: address.object,
              current: now.get(address),
              currentUnits,
            }
          : invalid('unknown-object', `The model has no object ${quote(proposal.object)}.`),
      );
    }
  }
  return evidence;
}
