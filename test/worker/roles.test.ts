import { randomUUID } from 'node:crypto';
import { beforeAll, describe, expect, test } from 'vitest';
import { ADMIN_TOKEN } from '../support/api.ts';
import { useService } from '../support/service.ts';
import { smallHouse } from '../support/small-house.ts';
import { editRecord, rawClient } from '../support/sockets.ts';

const service = useService();
const ACCESS_LEVELS = ['public', 'viewer', 'reviewer', 'editor', 'admin', 'operator'];

/** This lists the lowest access that each route needs. A route that is missing here fails the test. */
const NEEDS = {
  public: 'getHealth getOpenApi receiveTrackerEvent',
  viewer: `getMe listProjects getProject listMembers listModels getModel listRevisions getRevision getStructure listObjects
    listOutlines getObject listTemplates listTypes listFindings listEdits listHistory listIssues getIssue listIssueHistory
    getSnapshot syncModel syncProject downloadIfc downloadRevision exportBcf getVocabulary getPlan getPlanSvg
    listChanges summariseChanges exportSheet runCheck getLatestCheck getRequirements downloadRequirements listCheckRuns`,
  reviewer: `createIssue updateIssue deleteIssue createComment updateComment deleteComment createViewpoint deleteViewpoint
    importBcf raiseCheckIssues rerunCheck trashIssue`,
  editor: `createModel renameModel createRevision createUpload getUpload putUploadPart completeUpload abortUpload createEdits
    withdrawEdits restoreRevision
    importSheet setRequirements deleteRequirements`,
  admin: `renameProject deleteProject createToken listTokens revokeToken deleteModel deleteRevision exportArchive
    createWebhook listWebhooks getWebhook updateWebhook deleteWebhook rotateWebhookSecret testWebhook listDeliveries
    getDelivery redeliver createTracker listTrackers getTracker updateTracker deleteTracker rotateTrackerSecret
    syncTracker listTrackerTasks dropTrackerTask listTrash trashProject restoreProject trashModel restoreModel
    restoreIssue`,
  operator: 'createProject createImport putImportPart completeImport getImport',
};
const needs = new Map(
  Object.entries(NEEDS).flatMap(([level, names]) => names.split(/\s+/).map((name) => [name, level])),
);

async function tokensOf(project) {
  const roles = await Promise.all(
    ACCESS_LEVELS.slice(1, -1).map(async (role) => [role, (await service.grant(project, role, role)).token]),
  );
  return { public: null, ...Object.fromEntries(roles), operator: ADMIN_TOKEN };
}

describe('every route', () => {
  let routes;
  beforeAll(async () => {
    const { paths } = await service.get('/v1/openapi.json');
    routes = Object.entries(paths).flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, { operationId }]) => ({
        path,
        method: method.toUpperCase(),
        name: operationId,
      })),
    );
  });

  const statusOf = async ({ method, path }, model, token) => {
    const filled = path
      .replace('{project}', model.project.id)
      .replace('{model}', model.id)
      .replace(/{\w+}/g, randomUUID());
    const reply = await service.send(method, filled, { token });
    await reply.body?.cancel();
    return reply.status;
  };

  test('is in the table', () => {
    expect(routes.map(({ name }) => name).sort()).toEqual([...needs.keys()].sort());
  });

  test.each(ACCESS_LEVELS)('answers %s as the table says', async (level) => {
    const model = await service.emptyModel();
    const token = (await tokensOf(model.project))[level];
    const last = ['trashModel', 'restoreModel', 'deleteModel', 'trashProject', 'restoreProject', 'deleteProject'];
    for (const route of routes.toSorted((a, b) => last.indexOf(a.name) - last.indexOf(b.name))) {
      const status = await statusOf(route, model, token);
      if (ACCESS_LEVELS.indexOf(level) < ACCESS_LEVELS.indexOf(needs.get(route.name)))
        expect(status, route.name).toBe(token ? 403 : 401);
      else expect([200, 201, 202, 204, 404, 409, 422, 426], route.name).toContain(status);
    }
  });

  test("of a project is unknown to another project's admin", async () => {
    const model = await service.emptyModel();
    const { token } = await service.grant(await service.project(), 'outsider', 'admin');
    for (const route of routes.filter(({ path, name }) => path.includes('{project}') && needs.get(name) !== 'public'))
      expect(await statusOf(route, model, token), route.name).toBe(404);
  });

  test("of a model is unknown under another project's path", async () => {
    const [model, project] = [await service.model(smallHouse()), await service.project()];
    const { token } = await service.grant(project, 'outsider', 'admin');
    for (const route of routes.filter(
      ({ path, method }) => path.includes('{model}') && method === 'GET' && !path.endsWith('/sync'),
    ))
      expect([404, 422], route.name).toContain(await statusOf(route, { ...model, project }, token));
  });
});

describe('every write on a socket', () => {
  const addAction =
    (kind) =>
    (doc, { user, issue }) => {
      const id = randomUUID();
      const fields = kind === 'comment' ? { text: 'Seen' } : { title: 'Changed' };
      doc.getMap('actions').set(id, { id, kind, issue: kind === 'create' ? randomUUID() : issue, fields, by: user });
    };
  const firstKey = (doc, map) => [...doc.getMap(map).keys()][0];
  const WRITES = [
    ['model', 'add an edit', 'editor', (doc, { record }) => doc.getMap('edits').set(record.id, record)],
    ['model', 'delete an edit', null, (doc) => doc.getMap('edits').delete(firstKey(doc, 'edits'))],
    ['model', 'change an edit', null, (doc, { record }) => doc.getMap('edits').set(firstKey(doc, 'edits'), record)],
    ['model', 'add a node', null, (doc) => doc.getMap('structure').set('node', {})],
    ['model', 'delete a node', null, (doc) => doc.getMap('structure').delete(firstKey(doc, 'structure'))],
    ['model', 'set a state', null, (doc) => doc.getMap('states').set(firstKey(doc, 'edits'), { state: 'applied' })],
    ['model', 'add an action', null, addAction('create')],
    ['project', 'raise an issue', 'reviewer', addAction('create')],
    ['project', 'change an issue', 'reviewer', addAction('update')],
    ['project', 'comment', 'reviewer', addAction('comment')],
    ['project', 'write an issue', null, (doc, { issue }) => doc.getMap('issues').set(issue, {})],
    ['project', 'delete an issue', null, (doc, { issue }) => doc.getMap('issues').delete(issue)],
    ['project', 'write a comment', null, (doc) => doc.getMap('comments').set('comment', {})],
  ];
  let [model, tokens, issue] = [];
  beforeAll(async () => {
    model = await service.model(smallHouse());
    tokens = await tokensOf(model.project);
    issue = (await service.post(`${model.project.path}/issues`, { title: 'First' })).id;
    await service.post(`${model.path}/edits`, { edits: [editRecord(model)] });
  });

  test.each(WRITES)('%s: %s needs %s', async (document, _, needed, write) => {
    const path = document === 'model' ? model.path : model.project.path;
    const witness = await rawClient(service, path, tokens.viewer);
    const updates = () => witness.messages.filter(({ kind }) => kind === 'update').length;
    for (const user of ACCESS_LEVELS.slice(1)) {
      const before = updates();
      const client = await rawClient(service, path, tokens[user]);
      client.write((doc) => write(doc, { user, issue, record: editRecord(model, user) }));
      await client.settle();
      await witness.settle();
      const allowed = needed !== null && ACCESS_LEVELS.indexOf(user) >= ACCESS_LEVELS.indexOf(needed);
      expect({ user, code: client.closeCode, saved: client.saved.length, seen: updates() > before }).toEqual(
        allowed ? { user, code: undefined, saved: 1, seen: true } : { user, code: 4403, saved: 0, seen: false },
      );
    }
  });

  test('needs a valid token of the project to begin with', async () => {
    const outsider = await service.grant(await service.project(), 'outsider', 'admin');
    await expect(rawClient(service, model.path, 'no-token')).rejects.toThrow('401');
    await expect(rawClient(service, model.path, outsider.token)).rejects.toThrow('404');
  });
});
