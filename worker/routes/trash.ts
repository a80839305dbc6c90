import { Model, Project } from '../../core/schemas/access.ts';
import { PageQuery, pageOf } from '../../core/schemas/common.ts';
import { Issue } from '../../core/schemas/issues.ts';
import { TrashEntry, TrashedProject } from '../../core/schemas/trash.ts';
import { TRASH_DAYS } from '../../core/trash.ts';
import { MODEL_PATH, PROJECT_PATH, type Route, route } from '../http/route.ts';

export const trashRoutes: Route[] = [
  route({
    id: 'listTrash',
    method: 'get',
    path: `${PROJECT_PATH}/trash`,
    summary: 'List the models and issues in the trash, the last to be trashed first',
    access: 'admin',
    query: PageQuery,
    reply: pageOf(TrashEntry),
    handle: ({ project, query }) => project.trash.list(query),
  }),
  route({
    id: 'trashProject',
    method: 'post',
    path: `${PROJECT_PATH}/trash`,
    summary: `Move a project to the trash, for ${TRASH_DAYS} days`,
    access: 'admin',
    reachesTrash: true,
    status: 200,
    reply: TrashedProject,
    handle: ({ project, principal, operation }) => project.details.trash(principal.user, operation),
  }),
  route({
    id: 'restoreProject',
    method: 'post',
    path: `${PROJECT_PATH}/restore`,
    summary: 'Restore a project from the trash',
    access: 'admin',
    reachesTrash: true,
    status: 200,
    reply: Project,
    handle: ({ project, operation }) => project.details.restore(operation),
  }),
  route({
    id: 'trashModel',
    method: 'post',
    path: `${MODEL_PATH}/trash`,
    summary: `Move a model to the trash, for ${TRASH_DAYS} days; its issues stay`,
    access: 'admin',
    reachesTrash: true,
    status: 200,
    reply: TrashEntry,
    handle: ({ project, params, principal, operation }) => project.trash.addModel(params.model, principal, operation),
  }),
  route({
    id: 'restoreModel',
    method: 'post',
    path: `${MODEL_PATH}/restore`,
    summary: 'Restore a model from the trash',
    access: 'admin',
    reachesTrash: true,
    status: 200,
    reply: Model,
    handle: ({ project, params, operation }) => project.trash.restoreModel(params.model, operation),
  }),
  route({
    id: 'trashIssue',
    method: 'post',
    path: `${PROJECT_PATH}/issues/{issue}/trash`,
    summary: `Move an issue to the trash, for ${TRASH_DAYS} days, as its author or an admin`,
    access: 'reviewer',
    status: 200,
    reply: TrashEntry,
    handle: ({ project, params, principal, operation }) => project.trash.addIssue(params.issue, principal, operation),
  }),
  route({
    id: 'restoreIssue',
    method: 'post',
    path: `${PROJECT_PATH}/issues/{issue}/restore`,
    summary: 'Restore an issue from the trash',
    access: 'admin',
    status: 200,
    reply: Issue,
    async handle({ project, params, principal, operation }) {
      await project.trash.restoreIssue(params.issue, principal, operation);
      return project.issues.get(params.issue);
    },
  }),
];
