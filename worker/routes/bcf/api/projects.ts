import { LIMITS } from '../../../../core/limits.ts';
import { allItems } from '../../../../core/paging.ts';
import { ignoreNotFound } from '../../../../core/problem.ts';
import { Named, type Project } from '../../../../core/schemas/access.ts';
import { directoryAt, projectAt } from '../../../../durable-objects/contracts/addresses.ts';
import { commentActions, projectActions, topicActions } from './actions.ts';
import { type BcfApiCall, type BcfEndpoint, get, PROJECT, put } from './endpoint.ts';
import { fileJson } from './shapes/topic.ts';

const projectJson = ({ id, name }: Project, { principal }: BcfApiCall): object => ({
  project_id: id,
  name,
  authorization: { project_actions: projectActions(principal) },
});

async function projectsOf({ env, principal: { project } }: BcfApiCall): Promise<Project[]> {
  if (project) {
    const own = await projectAt(env, { project }).details.get().catch(ignoreNotFound);
    return own ? [own] : [];
  }
  const pages = allItems((cursor) => directoryAt(env).projects.list({ limit: LIMITS.pageSize, cursor }));
  return (await Array.fromAsync(pages).catch(ignoreNotFound)) ?? [];
}

export const projectEndpoints: BcfEndpoint[] = [
  get('/projects', async (call) => (await projectsOf(call)).map((project) => projectJson(project, call))),
  get(PROJECT, async (call) => projectJson(await call.project.details.get(), call)),
  put(
    PROJECT,
    async (call) => projectJson(await call.project.details.rename((await call.body(Named)).name), call),
    'admin',
  ),
  get(`${PROJECT}/extensions`, async ({ project, principal, version }) => {
    const values = await project.vocabulary.extensions();
    return {
      topic_type: values.types,
      topic_status: values.statuses,
      topic_label: values.labels,
      snippet_type: values.snippetTypes,
      priority: values.priorities,
      [version === '3.0' ? 'users' : 'user_id_type']: values.users,
      stage: values.stages,
      project_actions: projectActions(principal),
      topic_actions: topicActions(principal),
      comment_actions: commentActions(principal),
    };
  }),
  get(`${PROJECT}/files_information`, async ({ project, version }) =>
    (await project.bcfTopics.modelFiles()).map(({ name, file }) => ({
      display_information: [{ field_display_name: 'Model', field_value: name }],
      file: fileJson(file, version),
    })),
  ),
];
