import { expect, test } from 'vitest';
import { bcf, camera, comment, guid, PNG, topic, unzip } from '../../support/bcf.ts';
import { entity, idsFile, property, specification } from '../../support/ids-files.ts';
import { member } from '../../support/sdk-clients.ts';
import { useService } from '../../support/service.ts';
import { id, ratedWalls, smallHouse } from '../../support/small-house.ts';
import { addWebhook, DAY, IN_TRASH, raise, rating, routesWith } from './support.ts';

const service = useService();

/** Rita's issue, with a comment and a snapshot of someone else's. */
async function discussedIssue() {
  const model = await service.model(smallHouse());
  const { project } = model;
  const rita = await member(service, model, 'rita', 'reviewer');
  const issue = await raise(service, project, { pin: { model: model.id, space: id('Hall') } }, rita.grant.token);
  const comment = await service.post(`${issue.path}/comments`, { text: 'It is 80 cm' });
  const viewpoint = await service.post(`${issue.path}/viewpoints`, { snapshot: PNG.toString('base64') });
  const content = async () => ({
    issue: await service.get(issue.path),
    history: await service.list(`${issue.path}/history`),
    snapshot: await service.download(`${issue.path}/viewpoints/${viewpoint.id}/snapshot`),
  });
  return { model, project, rita, issue, comment, viewpoint, content };
}

test("its author trashes an issue, and an admin brings it back with everyone's work and its number", async () => {
  const { model, project, rita, issue, content } = await discussedIssue();
  const ana = await member(service, model, 'ana', 'admin');
  const board = await ana.board();
  const before = await content();

  const entry = await rita.project.issues.trash(issue.id);
  expect(entry).toMatchObject({ kind: 'issue', id: issue.id, number: 1, name: issue.title, trashedBy: { id: 'rita' } });
  expect(Date.parse(entry.expiresAt) - Date.parse(entry.trashedAt)).toBe(30 * DAY);
  expect(await Array.fromAsync(ana.project.listTrash())).toEqual([entry]);
  expect(await service.list(`${project.path}/issues`)).toEqual([]);
  await expect.poll(() => board.list()).toEqual([]);
  expect((await raise(service, project)).number).toBe(2);

  await service.evict('ProjectObject', project.id);
  await expect(rita.project.issues.restore(issue.id)).rejects.toMatchObject({ status: 403 });
  expect(await ana.project.issues.restore(issue.id)).toEqual(before.issue);
  expect(await content()).toEqual(before);
  expect(await service.list(`${project.path}/trash`)).toEqual([]);
  await expect.poll(() => board.list()).toMatchObject([{ number: 1, comments: [{ text: 'It is 80 cm' }] }, {}]);
});

test('only its author or an admin trashes an issue, or deletes it from the trash', async () => {
  const { model, project, rita, issue } = await discussedIssue();
  const { issues } = (await member(service, model, 'ben', 'editor')).project;
  await expect(issues.trash(issue.id)).rejects.toMatchObject({ status: 403 });
  await rita.project.issues.trash(issue.id);
  await expect(issues.delete(issue.id)).rejects.toMatchObject({ status: 403 });

  await rita.project.issues.delete(issue.id);
  expect(await service.list(`${project.path}/trash`)).toEqual([]);
  expect((await service.problem('POST', `${issue.path}/restore`)).status).toBe(404);
  await expect.poll(() => service.storedFiles(`v1/projects/${project.id}/issues/`)).toEqual([]);
  expect(await service.sql('ProjectObject', project.id, 'SELECT * FROM comments')).toEqual([]);
});

test('every route of a trashed issue answers 404, in the BCF API too', async () => {
  const { project, issue, comment, viewpoint } = await discussedIssue();
  const topics = `/bcf/3.0/projects/${project.id}/topics`;
  const view = `/viewpoints/${viewpoint.id}`;
  const bcfPaths = ['', '/files', '/related_topics', '/document_references', '/comments', `/comments/${comment.id}`]
    .concat('/viewpoints', view, `${view}/snapshot`, `${view}/selection`)
    .map((path) => `${topics}/${issue.id}${path}`);
  for (const path of bcfPaths) await service.download(path);
  await service.post(`${issue.path}/trash`);

  const ids = { project: project.id, issue: issue.id, comment: comment.id, viewpoint: viewpoint.id };
  for (const { name, method, path, body } of await routesWith(service, 'issue', ids))
    if (name !== 'deleteIssue' && name !== 'restoreIssue')
      expect(await service.problem(method, path, { body }), name).toMatchObject(IN_TRASH);
  for (const path of bcfPaths) expect((await service.send('GET', path)).status, path).toBe(404);
  expect(await service.get(topics)).toEqual([]);
  expect(Object.keys(unzip(await service.download(`${project.path}/bcf`))).join()).not.toContain(issue.id);
  const again = { title: 'Again' };
  expect((await service.send('POST', topics, { body: { ...again, guid: issue.id } })).status).toBe(409);
  expect((await service.problem('POST', `${project.path}/issues`, { body: { ...again, id: issue.id } })).code).toBe(
    'in-trash',
  );
});

test('webhooks hear of trashing and restoring once each, also if a request is repeated', async () => {
  const { project, issue } = await discussedIssue();
  const hook = await addWebhook(service, project, ['issue.created', 'issue.deleted', 'issue.restored']);
  const send = async (action, key) =>
    (await service.ok('POST', `${issue.path}/${action}`, { headers: { 'idempotency-key': key } })).json();
  expect(await send('trash', 'one')).toEqual(await send('trash', 'one'));
  await send('restore', 'two');
  await send('restore', 'three');
  await send('trash', 'one');
  await service.get(issue.path);
  await send('trash', 'four');
  await service.delete(issue.path);

  expect(await hook.queued()).toHaveLength(3);
  const data = { issue: { id: issue.id, number: 1 }, place: { storey: 'Ground', space: 'Hall' }, by: 'operator' };
  await expect
    .poll(() => hook.received)
    .toMatchObject([
      { type: 'issue.deleted', data: { ...data, trashed: true } },
      { type: 'issue.restored', data },
      { type: 'issue.deleted' },
    ]);
});

test('a restored issue catches up with the revisions that it missed', async () => {
  const model = await service.model(ratedWalls({ WallA: 'EI30' }));
  const pinned = await raise(service, model.project, { pin: { model: model.id, space: id('Hall') } });
  const expecting = await raise(service, model.project, { expects: rating('EI60') });
  for (const { path } of [pinned, expecting]) await service.post(`${path}/trash`);
  const walls = { WallA: { sets: { Pset_WallCommon: { FireRating: 'EI60' } } } };
  for (const guid of ['Hall2', 'Hall3'])
    await service.revise(model, smallHouse({ walls, spaces: { Hall: { storey: 'Ground', guid } } }));
  expect((await service.post(`${expecting.path}/restore`)).status).toBe('resolved');
  expect((await service.post(`${pinned.path}/restore`)).pin).toMatchObject({ space: id('Hall3'), orphaned: false });
});

test('a comment written offline on a trashed issue is refused with the reason, and its text is kept', async () => {
  const { rita, issue } = await discussedIssue();
  const board = await rita.board();
  board.disconnect();
  board.comment(issue.id, 'Measured on site: 78 cm');
  await service.post(`${issue.path}/trash`);
  board.connect();
  await expect(board.saved()).rejects.toThrow('Issue 1 is in the trash');
  expect(board.refused()).toMatchObject([{ record: { fields: { text: 'Measured on site: 78 cm' } } }]);
});

test('a BCF import treats a trashed issue as deleted, and destroys nothing of it', async () => {
  const project = await service.project();
  const { token } = await service.grant(project, 'rita', 'reviewer');
  const file = bcf(topic(1, { after: comment(2, 'From the file'), view: camera() }));
  const path = `${project.path}/issues/${guid(1)}`;
  await service.post(`${project.path}/bcf`, file);
  await service.post(`${path}/comments`, { text: 'Only here' });
  const before = await service.get(path);
  await service.post(`${path}/trash`);

  await service.post(`${project.path}/bcf`, file);
  const report = await service.post(`${project.path}/bcf?restore=true`, file, token);
  expect(JSON.stringify(report)).toContain('is in the trash');
  expect(await service.list(`${project.path}/issues`)).toEqual([]);

  await service.post(`${project.path}/bcf?restore=true`, file);
  expect(await service.list(`${project.path}/issues`)).toEqual([before]);
  expect(await service.download(`${path}/viewpoints/${before.viewpoints[0].id}/snapshot`)).toEqual(PNG);
  expect(await service.list(`${project.path}/trash`)).toEqual([]);
});

test('checks go on while an issue of theirs is in the trash, and resolve it only once it passes', async () => {
  const model = await service.model(ratedWalls({ WallA: 'EI30' }));
  const ana = await member(service, model, 'ana', 'admin');
  const file = idsFile(specification(entity('IFCWALL'), property('Pset_WallCommon', 'FireRating', 'EI60')));
  const check = () => ana.model.checks.raiseIssues({ file });
  const [first] = (await check()).created;
  await ana.project.issues.trash(first);
  await check();
  await ana.project.issues.restore(first);
  expect((await check()).resolved).toEqual([]);
  await service.revise(model, ratedWalls({ WallA: 'EI60' }));
  expect((await check()).resolved).toContain(first);
});

test('a restore counts against the limit on issues, and the trash does not', async () => {
  const { project, issue } = await discussedIssue();
  await service.post(`${issue.path}/trash`);
  await service.sql(
    'ProjectObject',
    project.id,
    `WITH RECURSIVE n(i) AS (SELECT 2 UNION ALL SELECT i + 1 FROM n WHERE i < 20000)
      INSERT INTO issues SELECT i, 'filler ' || i, '{}' FROM n`,
  );
  const last = await raise(service, project);
  expect(await service.problem('POST', `${issue.path}/restore`)).toMatchObject({
    status: 413,
    code: 'too-many-issues',
  });
  await service.delete(last.path);
  expect((await service.post(`${issue.path}/restore`)).comments).toHaveLength(1);
});

test('an issue whose comments no longer fit stays in the trash', async () => {
  const { project, issue } = await discussedIssue();
  await service.post(`${issue.path}/trash`);
  await service.sql(
    'ProjectObject',
    project.id,
    `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 770)
      INSERT INTO comments (id, issue, json) SELECT i, ?, json_object('id', '' || i, 'text', hex(zeroblob(32768))) FROM n`,
    issue.id,
  );
  expect(await service.problem('POST', `${issue.path}/restore`)).toMatchObject({ status: 413, code: 'document-full' });
  expect(await service.problem('GET', issue.path)).toMatchObject(IN_TRASH);
  expect(await service.list(`${project.path}/trash`)).toMatchObject([{ id: issue.id }]);
});
