import { expect, test } from 'vitest';
import { ADMIN_TOKEN } from '../support/api.ts';
import { useService } from '../support/service.ts';
import { button, choose, details, dialog, enter, field, isSaved, textOf, useBrowser } from './support/browser.ts';
import { createSampleProject } from './support/sample-project.ts';

const service = useService();
const visit = useBrowser();

const toast = (page) => page.getByRole('status').filter({ hasText: /trash|restored|for good/ });
const row = (page, text) => page.getByRole('listitem').filter({ hasText: text });

async function deleteProject(page) {
  await button(page, 'Delete project').click();
  await button(dialog(page), 'Delete the project').click();
}

test("a reviewer's Delete keeps everyone's comments, and an admin restores the issue from Settings", async () => {
  const { project, tokens, linkTo, issues } = await createSampleProject(service);
  const { id } = await service.post(`${project.path}/issues`, { title: 'Door too narrow' }, tokens.rita.token);
  await service.post(`${project.path}/issues/${id}/comments`, { text: 'It is 80 cm' }, tokens.ben.token);
  const rita = await visit(linkTo('rita', `/issues?issue=${id}`));
  await choose(rita, 'More for this issue', 'Delete');
  await textOf(dialog(rita)).toContain('an admin can restore it for 30 days');
  await button(dialog(rita), 'Delete the issue').click();
  await textOf(toast(rita)).toBe('Issue #1 is in the trash.');
  expect(await issues()).toEqual([]);

  const ana = await visit(linkTo('ana', ''), { viewport: { width: 390, height: 800 } });
  for (const name of ['Settings', 'Trash']) await ana.getByRole('link', { name }).click();
  await textOf(row(ana, '#1 Door too narrow')).toMatch(/Deleted by rita, .* · 30 days left/);
  await button(ana, 'Restore').click();
  await ana.getByText('The trash is empty').waitFor();
  await rita.getByText('Door too narrow').click();
  await textOf(details(rita)).toContain('It is 80 cm');
});

test('an admin undoes the deletion of an issue and of a model, and deletes from the trash for good', async () => {
  const { project, model, linkTo, raise, issues } = await createSampleProject(service);
  const { id } = await raise('Door too narrow');
  const page = await visit(linkTo('ana', `/issues?issue=${id}`));
  await choose(page, 'More for this issue', 'Delete');
  await button(dialog(page), 'Delete the issue').click();
  await button(toast(page), 'Undo').click();
  await expect.poll(issues).toHaveLength(1);

  await page.getByRole('link', { name: 'Test', exact: true }).click();
  const deleteModel = async () => {
    await choose(page, 'Actions for Architecture', 'Delete');
    await button(dialog(page), 'Delete the model').click();
    await page.getByText('No models yet').waitFor();
  };
  await deleteModel();
  await button(toast(page), 'Undo').click();
  await deleteModel();

  await page.goto(linkTo('ana', '/settings/trash'));
  await button(row(page, 'Architecture'), 'Delete for good').click();
  await button(dialog(page), 'Delete for good').click();
  await page.getByText('The trash is empty').waitFor();
  expect(await service.storedFiles(`v1/projects/${project.id}/models/${model.id}/`)).toEqual([]);
});

test('an admin who deletes their only project has a way back, and is never told that their access has expired', async () => {
  const { linkTo } = await createSampleProject(service);
  const [ana, ben] = [await visit(linkTo('ana', '/settings/project')), await visit(linkTo('ben', ''))];
  await isSaved(ben);
  await deleteProject(ana);
  await ben.getByText('This is in the trash').waitFor();
  await ben.reload();
  await ben.getByText('This project is in the trash').waitFor();
  expect(await button(ben, 'Restore').count()).toBe(0);

  await button(row(ana, 'Deleted by ana'), 'Restore').click();
  await ana.getByRole('link', { name: 'Architecture' }).waitFor();
  await ana.goto(linkTo('ana', '/settings/project'));
  await deleteProject(ana);
  await button(ana, 'Delete for good').click();
  await enter(field(ana, 'Type the project’s name to confirm'), 'Test');
  await textOf(toast(ana).last()).toBe('Test is deleted for good.');
  await ana.getByRole('heading', { name: 'Sign in to Storeyboard' }).waitFor();
  expect(await ana.getByText('expired').count()).toBe(0);
});

test('a device that has a copy of a trashed project offers to restore it, and does not show the copy', async () => {
  const { project, linkTo } = await createSampleProject(service);
  const page = await visit(linkTo('ana', ''));
  await isSaved(page);
  // Losing the connection makes the page store its copy at once.
  await page.context().setOffline(true);
  await textOf(field(page, 'Connection')).toBe('Offline');
  await service.post(`${project.path}/trash`);
  await page.goto('about:blank');
  await page.context().setOffline(false);
  await page.goto(linkTo('ana', ''));
  await textOf(page.getByRole('main')).toMatch(/This project is in the trash[\s\S]*Restore/);
});

test("the operator's home page lists trashed projects, and restores them", async () => {
  const project = await service.project('Old school');
  const page = await visit(`${service.url}/projects/${project.id}/settings/project#token=${ADMIN_TOKEN}`);
  await deleteProject(page);
  const trash = page.getByRole('region', { name: 'Trash' });
  await button(row(trash, 'Old school'), 'Restore').click();
  await page.getByRole('link', { name: 'Old school' }).waitFor();
  await expect.poll(() => row(trash, 'Old school').count()).toBe(0);
});

test('edits made offline on a model that is trashed meanwhile are named, kept, and sent after the restore', async () => {
  const { model, link, linkTo, idOf, edits } = await createSampleProject(service);
  const page = await visit(link('ben', { object: idOf('0.02') }));
  const area = field(page, 'NetFloorArea');
  await area.waitFor();
  await isSaved(page);
  await page.context().setOffline(true);
  await textOf(field(page, 'Connection')).toBe('Offline');
  await enter(area, '47');
  await service.post(`${model.path}/trash`);
  await page.context().setOffline(false);
  await page.getByText('1 change is kept on this device').waitFor();
  await page.goto(linkTo('ben', ''));
  await page.getByText('some of your edits of it were not saved').waitFor();

  await service.post(`${model.path}/restore`);
  await page.reload();
  await expect.poll(edits).toMatchObject([{ value: 47, by: 'ben' }]);
});
