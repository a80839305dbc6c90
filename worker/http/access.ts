import { isUuid } from '../../core/ids.ts';
import { notFound, Problem } from '../../core/problem.ts';
import { type Principal, requireRole } from '../../core/roles.ts';
import type { Access } from './route.ts';

/**
 * Throws unless the principal may call a route with these ids. Another project's resources answer 404, not 403, so
 * that a token cannot tell which exist.
 */
export function authorize(
  principal: Principal,
  access: Exclude<Access, 'public'>,
  { project, model }: { project?: string; model?: string },
): void {
  if (project !== undefined && (!isUuid(project) || (principal.project ?? project) !== project))
    throw notFound('project', project);
  if (model !== undefined && !isUuid(model)) throw notFound('model', model);
  if (access === 'operator') {
    if (principal.project !== null) throw new Problem(403, 'forbidden', "This needs the operator's token.");
  } else if (access !== 'token') requireRole(principal.role, access);
}
