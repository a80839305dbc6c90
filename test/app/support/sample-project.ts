import { sampleBuilding } from '../../../scripts/sample-building/index.ts';

const PEOPLE = { ana: 'admin', ben: 'editor', rita: 'reviewer', val: 'viewer' };

/** Creates a project with the sample building, and a user of each role. */
export async function createSampleProject(service) {
  const model = await service.model(sampleBuilding());
  const { project } = model;
  const tokens = {};
  for (const [user, role] of Object.entries(PEOPLE)) tokens[user] = await service.grant(project, user, role);
  const objects = await service.list(`${model.path}/objects`);
  return {
    model,
    project,
    tokens,
    objects,
    idOf: (name) => objects.find((object) => object.name === name).id,
    link: (user, query = {}, origin = service.url) =>
      `${origin}/projects/${project.id}/models/${model.id}?${new URLSearchParams(query)}#token=${tokens[user].token}`,
    linkTo: (user, path) => `${service.url}/projects/${project.id}${path}#token=${tokens[user].token}`,
    edits: () => service.list(`${model.path}/edits`),
    issues: () => service.list(`${project.path}/issues`),
    raise: (title, pin) => service.post(`${project.path}/issues`, { title, pin: pin && { model: model.id, ...pin } }),
    edit: (object, set, name, value) =>
      service.post(`${model.path}/edits`, { edits: [{ object, set, name, value }] }, tokens.ana.token),
  };
}

export const FLOOR = ['Pset_SpaceCoveringRequirements', 'FloorCovering'] as const;
export const OCCUPANTS = ['Pset_SpaceOccupancyRequirements', 'OccupancyNumber'] as const;
