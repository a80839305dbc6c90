import { id } from '../../support/small-house.ts';

export const rating = (object, value, rest?) => ({
  object: id(object),
  set: 'Pset_WallCommon',
  name: 'FireRating',
  value,
  ...rest,
});

/** Uploads a file as a new model, and adds short forms of the calls that tests of edits and revisions make. */
export async function openModel(service, file) {
  return withCalls(service, await service.model(file));
}

export function withCalls(service, model) {
  const { path, project } = model;
  const tokens = new Map();
  /** The user `boss` is an admin, and all others are editors. */
  const tokenOf = async (user) => {
    if (!tokens.has(user)) tokens.set(user, await service.grant(project, user, user === 'boss' ? 'admin' : 'editor'));
    return tokens.get(user).token;
  };
  return {
    ...model,
    tokenOf,
    /** Resolves with the ids of the edits. */
    submit: async (user, ...edits) =>
      (await service.post(`${path}/edits`, { edits }, await tokenOf(user))).edits.map((edit) => edit.id),
    withdraw: async (user, body) => service.post(`${path}/edits/withdraw`, body, await tokenOf(user)),
    live: async () => (await service.list(`${path}/edits`)).map(({ value, by, state }) => `${value} ${by} ${state}`),
    revise: (file) => service.revise(model, file),
    restore: async (revision) =>
      service.settled(model, (await service.post(`${path}/revisions/${revision}/restore`)).id),
    /** Resolves with the path of the issue. */
    raise: async (fields) =>
      `${project.path}/issues/${(await service.post(`${project.path}/issues`, { title: 'Look', ...fields })).id}`,
  };
}
