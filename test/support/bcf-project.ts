import { bcf, guid, topic } from './bcf.ts';

/** Returns a time just ahead, which an import takes as later than all that has happened, and not as misdated. */
export const soon = (ms = 60_000) => new Date(Date.now() + ms).toISOString();

/** Makes a project, with short ways to import into it and to work on the issue of topic 1. */
export async function bcfProject(service) {
  const project = await service.project();
  const path = `${project.path}/issues/${guid(1)}`;
  const send = (file, query = '', token?) => service.post(`${project.path}/bcf${query}`, file, token);
  return {
    project,
    path,
    send,
    one: async (options?) => (await send(bcf(topic(1, options)))).topics[0],
    issue: () => service.get(path),
    change: (fields) => service.patch(path, fields),
    export: (version = '2.1') => service.download(`${project.path}/bcf?version=${version}`),
    refusal: (body) => service.problem('POST', `${project.path}/bcf`, { body }),
  };
}
