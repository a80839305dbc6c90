import { Storeyboard } from '@storeyboard/sdk';
import { expect, test } from 'vitest';
import { ADMIN_TOKEN } from '../../support/api.ts';
import { PNG } from '../../support/bcf.ts';
import { member } from '../../support/sdk-clients.ts';
import { useService } from '../../support/service.ts';
import { id, smallHouse } from '../../support/small-house.ts';
import { addWebhook, DAY, IN_TRASH, raise, rating } from './support.ts';

const service = useService();

const sql = (project, ...query) => service.sql('ProjectObject', project.id, ...query);
const trashOf = (project) => service.list(`${project.path}/trash`);

/** Moves the expiry of the project's present trash, and its jobs, back by some days. */
async function age(project, days) {
  await sql(
    project,
    `UPDATE trash SET json = json_set(json, '$.expiresAt', strftime('%Y-%m-%dT%H:%M:%fZ', json ->> 'expiresAt', ?))`,
    `-${days} days`,
  );
  await sql(project, 'UPDATE jobs SET due = due - ?', days * DAY);
}

/** Makes the object look at its jobs again, by giving it another. */
const wake = (project) => service.patch(project.path, { name: 'Renamed' });

/** A project with a trashed model that has an edit, and a trashed issue that has a comment and a snapshot. */
async function projectWithTrash() {
  const model = await service.model(smallHouse());
  await service.post(`${model.path}/edits`, { edits: [rating('EI60')] });
  const issue = await raise(service, model.project, { pin: { model: model.id, space: id('Hall') } });
  await service.post(`${issue.path}/comments`, { text: 'Seen' });
  const viewpoint = await service.post(`${issue.path}/viewpoints`, { snapshot: PNG.toString('base64') });
  for (const { path } of [model, issue]) await service.post(`${path}/trash`);
  return { project: model.project, model, issue, viewpoint };
}

async function copyOf(project) {
  const client = new Storeyboard({ url: service.url, token: ADMIN_TOKEN, storage: false });
  const { id } = await client.projects.import(await service.download(`${project.path}/archive`));
  return { id, path: `/v1/projects/${id}` };
}

test('models and issues are deleted for good after 30 days, each at its own time', async () => {
  const { project, model, issue } = await projectWithTrash();
  const [restored, later] = [await raise(service, project), await raise(service, project)];
  await service.post(`${restored.path}/trash`);
  await age(project, 29);
  await service.post(`${restored.path}/restore`);
  await service.post(`${later.path}/trash`);
  expect((await service.list(`${project.path}/trash`, 1)).map(({ id }) => id)).toEqual([later.id, issue.id, model.id]);

  await age(project, 1);
  await wake(project);
  await expect.poll(() => trashOf(project)).toMatchObject([{ id: later.id }]);
  await expect.poll(() => service.storedFiles(`v1/projects/${project.id}/`)).toEqual([]);
  for (const { path } of [model, issue]) expect((await service.send('POST', `${path}/restore`)).status).toBe(404);
  expect(await service.list(`${project.path}/issues`)).toMatchObject([{ id: restored.id }]);
});

test('a project is deleted for good after 30 days, unless it was restored', async () => {
  const [{ project }, kept] = [await service.model(smallHouse()), await service.project()];
  // A trashed project takes no request, so the end of a delivery is what makes it look at its jobs again.
  const hook = await addWebhook(service, project, ['issue.created']);
  const delivery = Promise.withResolvers();
  hook.answer = () => delivery.promise;
  await raise(service, project);
  await expect.poll(() => hook.received).toHaveLength(1);
  for (const { path } of [project, kept]) await service.post(`${path}/trash`);
  await service.post(`${kept.path}/restore`);
  expect(await sql(kept, "SELECT 1 FROM jobs WHERE kind = 'purge-project'")).toEqual([]);

  await age(project, 30);
  delivery.resolve({ status: 204 });
  await expect.poll(() => service.list('/v1/projects?trashed=true')).toEqual([]);
  await expect.poll(() => service.storedFiles(`v1/projects/${project.id}/`)).toEqual([]);
});

test('an archive carries the trash, which stays trashed and can be restored in the copy', async () => {
  const { project, model, issue, viewpoint } = await projectWithTrash();
  const copy = await copyOf(project);
  const [modelPath, issuePath] = [`${copy.path}/models/${model.id}`, `${copy.path}/issues/${issue.id}`];
  const board = await (await member(service, { project: copy, id: model.id }, 'ben')).board();
  expect(await trashOf(copy)).toEqual(await trashOf(project));
  expect(board.list()).toEqual([]);
  for (const path of [`${modelPath}/edits`, issuePath])
    expect(await service.problem('GET', path)).toMatchObject(IN_TRASH);

  for (const path of [issuePath, modelPath]) await service.post(`${path}/restore`);
  expect(String(await service.download(`${modelPath}/ifc`))).toContain("'EI60'");
  expect(await service.download(`${issuePath}/viewpoints/${viewpoint.id}/snapshot`)).toEqual(PNG);
  await expect.poll(() => board.list()).toMatchObject([{ pin: { orphaned: false }, comments: [{ text: 'Seen' }] }]);
});

test("an old archive's trash gets its 30 days again, and then expires", async () => {
  const { project } = await projectWithTrash();
  await sql(project, `UPDATE trash SET json = json_set(json, '$.expiresAt', '2020-01-01T00:00:00.000Z')`);
  const copy = await copyOf(project);
  const daysLeft = (await trashOf(copy)).map(({ expiresAt }) => Math.round((Date.parse(expiresAt) - Date.now()) / DAY));
  expect(daysLeft).toEqual([30, 30]);
  await age(copy, 30);
  await wake(copy);
  await expect.poll(() => trashOf(copy)).toEqual([]);
});
