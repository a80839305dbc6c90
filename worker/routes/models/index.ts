import { Model, Named } from '../../../core/schemas/access.ts';
import { PageQuery, pageOf } from '../../../core/schemas/common.ts';
import { MODEL_PATH, PROJECT_PATH, type Route, route } from '../../http/route.ts';

export const modelRoutes: Route[] = [
  route({
    id: 'createModel',
    method: 'post',
    path: `${PROJECT_PATH}/models`,
    summary: 'Add a model',
    access: 'editor',
    body: Named,
    example: { name: 'Architecture' },
    reply: Model,
    handle: ({ project, body, operation }) => project.models.create(operation, body.name),
  }),
  route({
    id: 'listModels',
    method: 'get',
    path: `${PROJECT_PATH}/models`,
    summary: 'List the models',
    access: 'viewer',
    query: PageQuery,
    reply: pageOf(Model),
    handle: ({ project, query }) => project.models.list(query),
  }),
  route({
    id: 'getModel',
    method: 'get',
    path: MODEL_PATH,
    summary: 'Read a model',
    access: 'viewer',
    reply: Model,
    handle: ({ project, params }) => project.models.get(params.model),
  }),
  route({
    id: 'renameModel',
    method: 'patch',
    path: MODEL_PATH,
    summary: 'Rename a model',
    access: 'editor',
    body: Named,
    example: { name: 'Architecture and interiors' },
    reply: Model,
    handle: ({ project, params, body }) => project.models.rename(params.model, body.name),
  }),
  route({
    id: 'deleteModel',
    method: 'delete',
    path: MODEL_PATH,
    summary: 'Delete a model for good, with its files and edits; its issues stay',
    access: 'admin',
    reachesTrash: true,
    handle: ({ project, params }) => project.models.remove(params.model),
  }),
];
