import { expect, test } from 'vitest';
import { useService } from '../support/service.ts';
import { button, enter, field, isSaved, openPanel, shapeOf, textOf, useBrowser } from './support/browser.ts';
import { afterHeaders, startProxy } from './support/proxy.ts';
import { createSampleProject } from './support/sample-project.ts';

const service = useService();
const visit = useBrowser();

/** Opens a room through a proxy, and waits until the device has all that a reload needs. */
async function visitRoom() {
  const sample = await createSampleProject(service);
  const proxy = await startProxy(service);
  const link = sample.link('ben', { object: sample.idOf('0.02') }, proxy.url);
  const page = await visit(link);
  await field(page, 'NetFloorArea').waitFor();
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await page.waitForLoadState('networkidle');
  await isSaved(page);
  return { ...sample, proxy, page, link };
}

/** Moves the page's clock on until the text shows, since the time limits are long. */
const waitOut = (page, text) =>
  expect
    .poll(async () => {
      await page.clock.fastForward(60_000);
      return page.locator('body').innerText();
    })
    .toContain(text);

test.each([
  ['never answers', (proxy) => proxy.hang()],
  ['stops in a body', (proxy) => proxy.hangAt(/./, afterHeaders)],
  ['stops in the sync', (proxy) => proxy.hangAt(/sync$/, afterHeaders)],
])('on a connection that %s, a reload opens the kept copy, and its edits are sent later', async (_, hang) => {
  const { proxy, page, idOf, edits } = await visitRoom();
  hang(proxy);
  await page.reload();
  await shapeOf(page, idOf('0.02')).waitFor();
  await enter(field(page, 'NetFloorArea'), '47');
  await textOf(field(page, 'Connection')).toBe('Offline · 1 change to send');

  proxy.reconnect();
  await page.getByText('Online · saved').waitFor();
  expect(await edits()).toMatchObject([{ value: 47, by: 'ben' }]);
});

test('a link that was used before opens the kept copy while the server is still asked', async () => {
  const { proxy, page, link } = await visitRoom();
  await page.goto('about:blank');
  // No time limit can pass, so only the short waits for the kept copy can end.
  await page.addInitScript(() => {
    const { setTimeout: start } = window;
    window.setTimeout = (work, delay, ...rest) => (delay >= 5000 ? 0 : start(work, delay, ...rest));
  });
  proxy.hang();
  await page.goto(link);
  await field(page, 'NetFloorArea').waitFor();
});

test('a project that this device has not kept says so, and opens when the connection is back', async () => {
  const { linkTo } = await createSampleProject(service);
  const proxy = await startProxy(service);
  proxy.hangAt(/sync$/);
  const page = await visit(proxy.url);
  await page.clock.install();
  await page.goto(linkTo('ben', '').replace(service.url, proxy.url));
  await page.getByText('Opening the project').waitFor();
  await waitOut(page, 'Not available offline');
  proxy.reconnect();
  await page.getByRole('link', { name: 'Architecture' }).waitFor();
});

test('a download that stops in the middle says so', async () => {
  const { proxy, page } = await visitRoom();
  await enter(field(page, 'NetFloorArea'), '47');
  await isSaved(page);
  await openPanel(page, 'Edits');
  await page.clock.install();
  proxy.hangAt(/\/ifc/, afterHeaders);
  const begun = page.waitForResponse(/\/ifc/);
  await button(page, 'Download IFC with the edits').click();
  await button(page, 'Download').click();
  await begun;
  await page.clock.fastForward(60_000);
  await textOf(page.locator('body')).toContain('the server cannot be reached');
});

test('a token that the server refuses after the kept copy has opened leads to the sign-in', async () => {
  const { page, project, tokens } = await visitRoom();
  const address = page.url();
  await page.goto('about:blank');
  await service.delete(`${project.path}/tokens/${tokens.ben.id}`);
  const { promise: mayAnswer, resolve: answer } = Promise.withResolvers();
  await page.context().route('**/v1/**', (route) => mayAnswer.then(() => route.continue()));
  await page.goto(address);
  await button(page, 'Account of ben').waitFor();
  answer();
  await page.getByRole('heading', { name: 'Sign in to Storeyboard' }).waitFor();
});
