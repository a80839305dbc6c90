import * as z from 'zod';
import { ignoreNotFound } from '../../core/problem.ts';
import { allows } from '../../core/roles.ts';
import { Named, Project } from '../../core/schemas/access.ts';
import { PageQuery, pageOf } from '../../core/schemas/common.ts';
import { ListedProject } from '../../core/schemas/trash.ts';
import { directoryAt, projectAt } from '../../durable-objects/contracts/addresses.ts';
import { PROJECT_PATH, type Route, route } from '../http/route.ts';

export const projectRoutes: Route[] = [
  route({
    id: 'createProject',
    method: 'post',
    path: '/v1/projects',
    summary: 'Create a project',
    access: 'operator',
    body: Named,
    example: { name: 'Library' },
    reply: Project,
    async handle({ env, body, operation }) {
      const project = projectAt(env, { project: operation });
      await project.create();
      return project.details.initialize(body.name);
    },
  }),
  route({
    id: 'listProjects',
    method: 'get',
    path: '/v1/projects',
    summary: 'List the projects that the token reaches',
    access: 'token',
    query: PageQuery.extend({
      trashed: z.stringbool().optional().meta({ description: 'Lists those in the trash that the token may restore.' }),
    }),
    reply: pageOf(ListedProject),
    async handle({ env, query, principal: { project, role } }) {
      const none = { items: [], next: null };
      if (!project) return (await directoryAt(env).projects.list(query).catch(ignoreNotFound)) ?? none;
      if (query.trashed && !allows(role, 'admin')) return none;
      const { details } = projectAt(env, { project });
      const own = await (query.trashed ? details.findTrashed() : details.get().catch(ignoreNotFound));
      return own ? { items: [own], next: null } : none;
    },
  }),
  route({
    id: 'getProject',
    method: 'get',
    path: PROJECT_PATH,
    summary: 'Read a project',
    access: 'viewer',
    reply: Project,
    handle: ({ project }) => project.details.get(),
  }),
  route({
    id: 'renameProject',
    method: 'patch',
    path: PROJECT_PATH,
    summary: 'Rename a project',
    access: 'admin',
    body: Named,
    example: { name: 'Town library' },
    reply: Project,
    handle: ({ project, body }) => project.details.rename(body.name),
  }),
  route({
    id: 'deleteProject',
    method: 'delete',
    path: PROJECT_PATH,
    summary: 'Delete a project for good, with all its data',
    access: 'admin',
    reachesTrash: true,
    handle: ({ project }) => project.details.remove(),
  }),
];
