// The Worker and a project's object both draw the snapshots of pins, and reach the plans through these functions.

import { Problem } from '../../core/problem.ts';
import type { PlanReader } from '../../formats/bcf/write/pin-snapshots.ts';
import type { ProjectAddress } from '../platform/address.ts';
import type { Env } from '../platform/env.ts';
import { describeError, log } from '../platform/log.ts';
import { revisionAt } from './addresses.ts';

/** Pass this to `.catch`, so that an export goes on without geometry that is pending, has failed or is gone. */
export function ignoreMissingGeometry(error: unknown): undefined {
  if (!(error instanceof Problem)) log('warn', 'bcf.geometry-failed', { error: describeError(error) });
  return undefined;
}

export const planReaderAt =
  (env: Env, { project }: ProjectAddress): PlanReader =>
  ({ model, revision, storey }) =>
    revisionAt(env, { project, model, revision }).plans.json(storey).catch(ignoreMissingGeometry);
