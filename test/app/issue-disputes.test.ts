import { expect, test } from 'vitest';
import { useService } from '../support/service.ts';
import { button, contentOf, details, dialog, enter, field, isSaved, textOf, useBrowser } from './support/browser.ts';
import { startProxy } from './support/proxy.ts';
import { createSampleProject } from './support/sample-project.ts';

const service = useService();
const visit = useBrowser();

const conflictOn = (page, name) => details(page).getByRole('region', { name: `Conflict on ${name}` });
const rowOf = (page, title) => page.locator('.issue-row', { hasText: title });

async function visitAndGoOffline(url) {
  const proxy = await startProxy(service);
  const page = await visit(url.replace(service.url, proxy.url));
  await isSaved(page);
  await details(page).getByRole('heading', { level: 2 }).waitFor({ state: 'attached' });
  proxy.disconnect();
  await textOf(field(page, 'Connection')).toBe('Offline');
  return { page, proxy };
}

test("an offline change leaves a colleague's newer one in place, tells its author, and one click settles it", async () => {
  const { linkTo, raise, issues } = await createSampleProject(service);
  const { id } = await raise('Crack');
  const ben = await visit(linkTo('ben', `/issues?issue=${id}`));
  const { page: rita, proxy } = await visitAndGoOffline(linkTo('rita', `/issues?issue=${id}`));
  for (const [page, description, label, status] of [
    [rita, 'Written on site', 'fire', 'closed'],
    [ben, 'Written at the desk', 'sound', 'in-progress'],
  ]) {
    await field(page, 'Description').fill(description);
    await enter(field(page, 'Labels'), label);
    await field(page, 'Status').selectOption(status);
  }
  await isSaved(ben);
  proxy.reconnect();

  const notice = (page) => page.getByText('Your change to #1 is in conflict.');
  await notice(rita).waitFor();
  for (const page of [rita, ben]) {
    await textOf(conflictOn(page, 'description')).toMatch(/Written at the desk\s+ben.*Written on site\s+rita/s);
    await textOf(rowOf(page, 'Crack')).toContain('Conflict');
    await contentOf(field(page, 'Labels')).toBe('sound, fire');
  }
  expect(await notice(ben).count()).toBe(0);

  await button(ben, 'Keep Written on site, from rita').click();
  await button(rita, 'Keep In progress, from ben, current value').click();
  await notice(rita).waitFor({ state: 'detached' });
  await expect.poll(issues).toMatchObject([{ description: 'Written on site', status: 'in-progress', disputes: [] }]);
  await details(ben).getByText('History').click();
  await textOf(details(ben).getByRole('list')).toMatch(/rita settled a conflict.*rita made a conflicting.*Closed/s);
});

test('a change that arrives during typing is kept, and so is the text, even if its issue is closed', async () => {
  const { linkTo, raise, issues, project, tokens } = await createSampleProject(service);
  const { id } = await raise('Crack');
  const page = await visit(linkTo('rita', `/issues?issue=${id}`));
  const typeWhileBenChanges = async (name, text, changes) => {
    await field(page, name).fill(text);
    await service.patch(`${project.path}/issues/${id}`, changes, tokens.ben.token);
    await textOf(page.getByRole('alert')).toContain('while you were typing');
  };
  await typeWhileBenChanges('Labels', 'fire', { labels: ['sound'] });
  await page.keyboard.press('Enter');
  await typeWhileBenChanges('Description', 'Slowly typed', { description: 'Quick' });
  await page.keyboard.type(' to its end');
  await button(page, 'Close the issue’s details').click();
  await expect
    .poll(issues)
    .toMatchObject([
      { description: 'Quick', labels: ['sound', 'fire'], disputes: [{ value: 'Slowly typed to its end', by: 'rita' }] },
    ]);
});

test('an issue raised offline shows although its model has been deleted', async () => {
  const { link, linkTo, idOf, issues, model } = await createSampleProject(service);
  const { page, proxy } = await visitAndGoOffline(link('rita', { object: idOf('0.02') }));
  await button(page, 'New issue on this').click();
  await enter(field(page, 'Title'), 'Damp');
  await service.delete(model.path);
  proxy.reconnect();
  await expect.poll(issues).toMatchObject([{ title: 'Damp' }]);

  const ben = await visit(linkTo('ben', `/issues/${(await issues())[0].id}`));
  await textOf(details(ben)).toContain('The model that this issue is pinned to has been deleted.');
  await textOf(rowOf(ben, 'Damp')).toContain('Model deleted');
  expect(await details(ben).getByRole('link').count()).toBe(0);
});

test('a comment on an issue that went to the trash meanwhile can be sent again once it is back', async () => {
  const { linkTo, raise, issues, project } = await createSampleProject(service);
  const { id } = await raise('Crack');
  const { page, proxy } = await visitAndGoOffline(linkTo('rita', `/issues?issue=${id}`));
  await field(page, 'Write a comment').fill('About 2 mm wide');
  await button(page, 'Comment').click();
  await service.post(`${project.path}/issues/${id}/trash`, {});
  proxy.reconnect();
  await button(page, 'Review').click();
  await textOf(dialog(page)).toContain('About 2 mm wide');

  await service.post(`${project.path}/issues/${id}/restore`, {});
  await textOf(dialog(page)).toContain('Comment: #1 Crack');
  await button(page, 'Send again').click();
  await expect.poll(issues).toMatchObject([{ comments: [{ text: 'About 2 mm wide', author: 'rita' }] }]);
  await page.getByRole('alert').waitFor({ state: 'detached' });
});
