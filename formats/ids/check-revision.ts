import type { CurrentRevision } from '../../core/protocol/documents.ts';
import type { CheckReport, RaiseQuery } from '../../core/schemas/checks.ts';
import type { ParsedIds } from './ids.ts';
import type { IssuePlan } from './issues.ts';
import { checkInSlices } from './run.ts';
import type { TrackedIssue } from './tracked-issues.ts';

/** Parses an IDS file. The parsers are loaded only when they are first needed, which keeps start-up short. */
export async function parseIds(bytes: Uint8Array): Promise<ParsedIds> {
  const { readIds } = await import('./read/index.ts');
  return readIds(bytes);
}

/** A check runs on one revision, wherever its file is. */
export interface CheckTarget {
  revision: CurrentRevision;
  /** Earlier checks have raised these issues in the model. */
  tracked: TrackedIssue[];
  advance: Parameters<typeof checkInSlices>[2];
}

/** Checks a revision. With `groupBy`, the failures are also made into a plan for issues. */
export async function runCheck(
  ids: ParsedIds,
  { revision, tracked, advance }: CheckTarget,
  options: Partial<RaiseQuery> = {},
): Promise<{ report: CheckReport; plan: IssuePlan | undefined }> {
  const { report, plan } = await checkInSlices(ids, { ...options, tracked }, advance);
  return { report: { ...report, revision: revision.id }, plan: plan && { ...plan, revision: revision.number } };
}
