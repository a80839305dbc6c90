import { expect, test } from 'vitest';
import { useService } from '../support/service.ts';
import { button, choose, details, field, openPanel, shapeOf, useBrowser } from './support/browser.ts';
import { startProxy } from './support/proxy.ts';
import { createSampleProject } from './support/sample-project.ts';

const service = useService();
const visit = useBrowser();

// Released pages store their replies in this cache, so its name, its keys and their JSON are spelled out here.
const CACHE = 'storeyboard-seen-1';

const storedKeys = (page) =>
  page.evaluate(async (name) => {
    const requests = await (await caches.open(name)).keys();
    return requests.map(({ url }) => decodeURIComponent(new URL(url).pathname.replace('/seen/', '')));
  }, CACHE);

const store = (page, key, reply) =>
  page.evaluate(
    async ([name, key, reply]) =>
      (await caches.open(name)).put(`/seen/${encodeURIComponent(key)}`, Response.json(reply)),
    [CACHE, key, reply],
  );

test('what was seen shows after a reload with no network, and the rest loads when it returns', async () => {
  const { link, model, project, idOf } = await createSampleProject(service);
  const proxy = await startProxy(service);
  const page = await visit(link('ben', { object: idOf('0.02'), panel: 'findings' }, proxy.url));
  await page.getByRole('heading', { name: /^Findings \d/ }).waitFor();
  await openPanel(page, 'Revisions');
  await expect
    .poll(() => storedKeys(page))
    .toEqual(
      expect.arrayContaining([
        ...['details', 'models', 'members'].map((name) => `${project.id}/${name}`),
        ...['outlines', 'findings', 'revisions'].map((name) => `${model.id}/${name}`),
        `${model.id}/plan/${idOf('Ground floor')}`,
        `${model.id}/plan/${idOf('First floor')}`,
        `${model.id}/rooms/${idOf('Ground floor')}`,
        expect.stringContaining(`${model.id}/templates/IfcSpace/`),
      ]),
    );
  await page.waitForFunction(() => navigator.serviceWorker.controller);

  proxy.disconnect();
  await page.reload();
  // The browser now also tells the page that it is offline, which by default would pause every query.
  await page.context().setOffline(true);
  await button(page, 'Model: Architecture').waitFor();
  await page.getByRole('heading', { name: 'Revision 1' }).waitFor();
  await field(page, 'Storey').selectOption(idOf('First floor'));
  await shapeOf(page, idOf('1.10')).waitFor();
  await openPanel(page, 'Findings');
  await page.getByRole('heading', { name: /^Findings \d/ }).waitFor();
  await details(page).getByText('History').click();
  await details(page).getByText('Not available offline').waitFor();
  await button(page, '3D').click();
  await page.getByText('The 3D view could not start').waitFor();

  proxy.reconnect();
  await page.context().setOffline(false);
  await details(page).getByText('Nobody has edited it.').waitFor();
});

test('a stored plan is used as it is for its revision, and stands in for a later one until that arrives', async () => {
  const { link, linkTo, model, idOf } = await createSampleProject(service);
  const storey = idOf('Ground floor');
  const page = await visit(linkTo('val', ''), { serviceWorkers: 'block' });
  await page.getByRole('link', { name: 'Architecture' }).waitFor();
  await page.goto(link('val'));
  await shapeOf(page, idOf('0.02')).waitFor();
  const plan = await service.get(`${model.path}/storeys/${storey}/plan`);
  plan.spaces.find(({ id }) => id === idOf('0.02')).longName = 'Stored';

  await store(page, `${model.id}/plan/${storey}`, { version: model.revision, value: plan });
  const { promise: mayAnswer, resolve: answer } = Promise.withResolvers();
  let requests = 0;
  await page.route(`**/storeys/${encodeURIComponent(storey)}/plan*`, async (route) => {
    requests++;
    await mayAnswer;
    await route.continue();
  });
  await page.reload();
  await page.locator('.room-label', { hasText: 'Stored' }).waitFor();
  expect(requests).toBe(0);

  const revision = crypto.randomUUID();
  await store(page, `${model.id}/plan/${storey}`, { version: revision, value: { ...plan, revision } });
  await page.reload();
  await page.locator('.room-label', { hasText: 'Stored' }).waitFor();
  await page.getByText('Drawing the plan of revision 1').waitFor();
  answer();
  await page.locator('.room-label', { hasText: 'Café' }).waitFor();
});

test('signing out removes the stored replies', async () => {
  const { linkTo, project } = await createSampleProject(service);
  const page = await visit(linkTo('ben', ''));
  await page.getByText('Revision 1').waitFor();
  await expect.poll(() => storedKeys(page)).toContain(`${project.id}/members`);
  await choose(page, 'Account of ben', 'Sign out');
  await page.getByRole('heading', { name: 'Sign in to Storeyboard' }).waitFor();
  expect(await storedKeys(page)).toEqual([]);
});

test('a link that signs another user in keeps what the device has stored for offline work', async () => {
  const { linkTo, project, tokens } = await createSampleProject(service);
  const page = await visit(linkTo('ana', ''), { serviceWorkers: 'block' });
  await page.getByText('Revision 1').waitFor();
  await expect.poll(() => storedKeys(page)).toContain(`${project.id}/models`);

  await page.route(`**${project.path}/models*`, (route) => route.abort());
  await page.evaluate((token) => location.assign(`#token=${token}`), tokens.val.token);
  await button(page, 'Account of val').waitFor();
  await page.getByRole('link', { name: 'Architecture' }).waitFor();
});

test('a list that the server comes to refuse leaves the screen', async () => {
  const { linkTo, tokens, project } = await createSampleProject(service);
  const page = await visit(linkTo('ana', '/settings/webhooks'));
  await page.getByText('No webhooks yet').waitFor();
  await service.delete(`${project.path}/tokens/${tokens.ana.id}`);
  await page.getByText('This could not be loaded').waitFor();
});
