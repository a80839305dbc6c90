import { expect, test } from 'vitest';
import { useService } from '../support/service.ts';
import { button, choose, contentOf, details, field, middleOf, textOf, useBrowser } from './support/browser.ts';
import { createSampleProject } from './support/sample-project.ts';

const service = useService();
const visit = useBrowser();

test('each URL opens its page, with a token in its fragment or without', async () => {
  const { model, project, tokens } = await createSampleProject(service);
  const base = `/projects/${project.id}`;
  const page = await visit('about:blank');
  for (const [path, heading] of [
    [`${base}/settings/webhooks#token=${tokens.ana.token}`, 'Webhooks'],
    ['/', 'Models'],
    ['/projects', 'Models'],
    [`${base}/`, 'Models'],
    [`${base}/models/${model.id}`, 'Ground floor'],
    [`${base}//models/${model.id}/more`, 'Ground floor'],
    [`${base}/issues`, 'Issues 0'],
    [`${base}/settings`, 'People'],
    [`${base}/settings/unknown`, 'People'],
    [`/projects/${crypto.randomUUID()}`, 'Sign in to Storeyboard'],
  ]) {
    await page.goto(service.url + path);
    await page.getByRole('heading', { name: heading, exact: true }).waitFor();
    expect(page.url()).not.toContain('token');
  }
  for (const path of ['/elsewhere', `${base}/models`, `${base}/elsewhere`]) {
    await page.goto(service.url + path);
    await page.getByText('There is no such page').waitFor();
  }
});

test('back and forward restore pages and whole selections, and skip redirects and repeats', async () => {
  const { linkTo, idOf, raise } = await createSampleProject(service);
  await raise('Too dark', { space: idOf('0.02') });
  const page = await visit(linkTo('ben', ''));
  const subject = textOf(details(page).getByRole('heading', { level: 2 }));
  const overview = page.getByRole('heading', { name: 'Models' });

  await page.getByRole('link', { name: 'Test', exact: true }).click();
  await page.getByText('Too dark').click();
  await subject.toBe('Too dark');
  const pick = async (name) => page.mouse.click(...(await middleOf(page, idOf(name))));
  await pick('0.01');
  await pick('0.01');
  await page.keyboard.down('Shift');
  await pick('0.03');
  await page.keyboard.up('Shift');
  await subject.toBe('2 objects');
  await choose(page, 'Model: Architecture', 'All issues');
  await page.getByText('Choose an issue').waitFor();

  for (const expected of ['2 objects', 'Too dark']) {
    await page.goBack();
    await subject.toBe(expected);
  }
  await page.goBack();
  await overview.waitFor();
  await page.goBack();
  expect(page.url()).toBe('about:blank');

  for (let i = 0; i < 3; i++) await page.goForward();
  await page.reload();
  await subject.toBe('2 objects');
});

test('a percent sign in a parameter is decoded once', async () => {
  const { link, idOf, edit } = await createSampleProject(service);
  await edit(idOf('0.02'), 'Glazing', 'Over %20', 'Most');
  const page = await visit(link('val', { colour: 'Glazing.Over %20' }));
  await button(field(page, 'Colours'), 'Most').click();
  await page.waitForURL(/object=/);
  await contentOf(field(page, 'Colour by')).toBe('Glazing.Over %20');
});
