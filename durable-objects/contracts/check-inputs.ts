// The Worker and a project's object both run checks, and reach what they need through these.

import type { CheckTarget } from '../../formats/ids/check-revision.ts';
import type { ModelAddress, ProjectAddress } from '../platform/address.ts';
import type { Env } from '../platform/env.ts';
import { fromR2 } from '../platform/r2.ts';
import { modelAt, revisionAt } from './addresses.ts';
import { noRequirements, type StoredCheckIssue } from './checks.ts';
import { fileKey } from './files.ts';

export async function openRequirements(env: Env, address: ProjectAddress, id: string): Promise<R2ObjectBody> {
  const stored = await fromR2(env.FILES.get(fileKey('requirements', { ...address, id })));
  if (!stored) throw noRequirements();
  return stored;
}

/**
 * Returns a model's current revision and live edits as the target of a check. The revision's object does the work, in
 * calls that each have their own CPU time, so the caller only waits.
 */
export async function checkTargetAt(
  env: Env,
  address: ModelAddress,
  issues: StoredCheckIssue[] = [],
): Promise<CheckTarget> {
  const { revision, edits, tracked } = await modelAt(env, address).checks.input(issues);
  const { checks } = revisionAt(env, { ...address, revision: revision.id });
  return { revision, tracked, advance: (slice) => checks.advance({ ...slice, edits }) };
}
