import { isUuid } from '../../core/ids.ts';
import { ignoreNotFound } from '../../core/problem.ts';
import { inTrash } from '../../core/trash.ts';
import { projectAt } from '../../durable-objects/contracts/addresses.ts';
import type { Env } from '../../durable-objects/platform/env.ts';

/**
 * Throws 404 if the project or the model is in the trash. The Worker checks this, and the objects do not, so that work
 * that was under way between them, such as reading a file, goes on.
 */
export async function refuseTrashed(env: Env, { project, model }: { project?: string; model?: string }): Promise<void> {
  if (!project || !isUuid(project)) return;
  const trashed = await projectAt(env, { project }).trash.whichIsTrashed(model).catch(ignoreNotFound);
  if (trashed) throw inTrash(`The ${trashed}`);
}
