import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { useService } from '../support/service.ts';
import { button, choose, details, dialog, enter, field, hasFocus, isSaved, useBrowser } from './support/browser.ts';
import { createSampleProject } from './support/sample-project.ts';

const service = useService();
const visit = useBrowser();

const PHONE = { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true };

const menu = (page) => page.getByRole('menu');
const item = (page, name) => page.getByRole('menuitem', { name });

/** Opens the service's own HTML, under its own policy, with another script and style sheet in place of the page's. */
async function visitWithEntry(entry) {
  const { outputFiles } = await build({
    entryPoints: [join(import.meta.dirname, entry)],
    bundle: true,
    jsx: 'automatic',
    external: ['*.svg'],
    outdir: 'unused',
    write: false,
  });
  const page = await visit('about:blank');
  for (const [ending, contentType] of [
    ['.js', 'text/javascript'],
    ['.css', 'text/css'],
  ]) {
    const body = outputFiles.find(({ path }) => path.endsWith(ending)).text;
    await page.route(`**/assets/*${ending}`, (route) => route.fulfill({ body, contentType }));
  }
  await page.goto(service.url);
  return page;
}

test('a menu works by keyboard, holds back the shortcuts, and Escape gives the focus back', async () => {
  const { link, idOf, edits } = await createSampleProject(service);
  const page = await visit(link('ben', { object: idOf('0.02') }));
  await enter(field(page, 'FloorCovering'), 'Slate');
  await isSaved(page);
  const url = page.url();
  const trigger = button(page, 'More for FloorCovering');

  await trigger.press('Enter');
  await hasFocus(item(page, 'Expect this value'));
  await page.keyboard.press('ArrowUp');
  await hasFocus(item(page, 'Remove the property'));
  await page.keyboard.press('t');
  await hasFocus(item(page, 'Take back my edit'));
  for (const key of ['n', 'p', '3', '/', 'PageUp', 'Control+z', 'Escape']) await page.keyboard.press(key);
  await menu(page).waitFor({ state: 'detached' });
  await hasFocus(trigger);
  expect(page.url()).toBe(url);
  expect(await button(page, 'Drop a pin').getAttribute('aria-pressed')).toBe('false');
  await isSaved(page);
  expect(await edits()).toMatchObject([{ value: 'Slate' }]);

  await page.keyboard.press('ArrowDown');
  await hasFocus(item(page, 'Expect this value'));
  await page.keyboard.press('ArrowDown');
  await hasFocus(item(page, 'Colour rooms by this'));
  await page.keyboard.press('Enter');
  await page.waitForURL(/colour=Pset_SpaceCoveringRequirements.FloorCovering/);
  await hasFocus(trigger);
});

test('what a menu item opens takes the focus, and a dialog gives it back to the menu’s button', async () => {
  const { link, linkTo, idOf, issues } = await createSampleProject(service);
  const page = await visit(linkTo('ben', ''));
  await choose(page, 'Actions for Architecture', 'Rename');
  await hasFocus(field(dialog(page), 'Name'));
  await page.keyboard.press('Escape');
  await hasFocus(button(page, 'Actions for Architecture'));

  await choose(page, 'Actions for Architecture', 'Rename');
  await enter(field(page, 'Name'), 'Shell');
  await hasFocus(button(page, 'Actions for Shell'));

  await page.goto(link('ben', { object: idOf('0.02') }));
  await choose(page, 'More for FloorCovering', 'Expect this value');
  await hasFocus(field(page, 'Title'));
  await page.keyboard.press('Enter');
  await expect.poll(issues).toMatchObject([{ expects: { value: 'Oak boards' }, pin: { space: idOf('0.02') } }]);
});

test('on a phone a menu stays on the screen, and a tap beside it closes it', async () => {
  const { link, idOf } = await createSampleProject(service);
  const page = await visit(link('ben', { object: idOf('0.02') }), PHONE);
  for (const name of ['More for FloorCovering', 'Model: Architecture', 'Account of ben']) {
    await button(page, name).tap();
    await expect
      .poll(async () => {
        const { x, y, width, height } = await menu(page).boundingBox();
        return x >= 0 && y >= 0 && x + width <= PHONE.viewport.width && y + height <= PHONE.viewport.height;
      })
      .toBe(true);
    await page.touchscreen.tap(4, PHONE.viewport.height - 4);
    await menu(page).waitFor({ state: 'detached' });
  }
  await button(page, 'More for FloorCovering').tap();
  await item(page, 'Clear the value').tap();
  await details(page).getByText('Edited', { exact: true }).waitFor();
});

test('in a dialog a menu takes clicks and keys, and Escape closes the menu before the dialog', async () => {
  const page = await visitWithEntry('support/menu-in-dialog.tsx');
  await choose(page, 'Storeys', 'Cellar');
  await page.getByRole('heading', { name: 'Cellar chosen' }).waitFor();

  await page.keyboard.press('Enter');
  await hasFocus(item(page, 'Roof'));
  await page.keyboard.press('Escape');
  await hasFocus(button(dialog(page), 'Storeys'));
  await page.keyboard.press('Escape');
  await dialog(page).waitFor({ state: 'detached' });
});

test('these tests notice a style element, such as a modal menu would add', async () => {
  const page = await visit(service.url);
  await page.evaluate(() => document.head.append(Object.assign(document.createElement('style'), { innerText: 'a{}' })));
  await expect.poll(() => visit.problems).toContain('Content-Security-Policy: style-src-elem blocked inline');
  await page.close();
  visit.problems.length = 0;
});
