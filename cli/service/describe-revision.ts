import type { Revision } from '@storeyboard/sdk';
import { countOf } from '../terminal/output.ts';

/** Says that a revision is ready, and what became of the edits and pins. */
export function describeRevision({ filename, schema, number, restoredFrom, summary }: Revision): string[] {
  const lines = [`${filename} (${schema}) is ready as revision ${number}.`];
  if (!summary) return lines;
  const { applied, pending, conflict, orphaned, returned, notReturned, orphanedPins, reidentified } = summary;
  if (applied + pending + conflict + orphaned > 0)
    lines.push(`Edits: ${applied} applied, ${pending} pending, ${conflict} in conflict, ${orphaned} orphaned.`);
  if (returned && !restoredFrom)
    lines.push(`Pending again: ${countOf(returned, 'adopted correction')} that this file has lost.`);
  if (notReturned)
    lines.push(`Not pending again, because the model is full: ${countOf(notReturned, 'adopted correction')}.`);
  if (orphanedPins) lines.push(`Without a place in this file: ${countOf(orphanedPins, 'pin')}.`);
  if (reidentified && !restoredFrom) lines.push(`Followed to a new GlobalId: ${countOf(reidentified, 'object')}.`);
  return lines;
}
