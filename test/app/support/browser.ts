import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';

const FLAGS = [
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  // These flags give WebGL without a graphics card. The rest of the page is drawn far faster without the emulated one.
  '--disable-gpu-compositing',
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
];

function launchChromium() {
  const executablePath = process.env.PATH.split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)))
    .find(existsSync);
  if (!executablePath)
    throw new Error('The browser tests need chromium on the PATH. On Debian: apt-get install chromium');
  return chromium.launch({ executablePath, args: FLAGS });
}

/**
 * Returns `visit`, which opens a URL in a browser profile of its own.
 * An uncaught error or a violation of the Content-Security-Policy goes into `visit.problems`, and fails the test.
 */
export function useBrowser() {
  let browser;
  const problems = [];
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    expect(problems.splice(0)).toEqual([]);
  });
  afterAll(() => browser?.close());

  const visit = async (url, options = {}) => {
    const context = await browser.newContext({ viewport: { width: 1360, height: 860 }, ...options });
    context.setDefaultTimeout(60_000);
    context.on('weberror', (failure) => problems.push(failure.error().stack));
    context.on('console', (message) => {
      if (/Content.Security.Policy|WebGLProgram/i.test(message.text())) problems.push(message.text());
    });
    // The browser logs nothing for some violations, such as an `eval` whose error is caught.
    await context.addInitScript(() =>
      addEventListener('securitypolicyviolation', ({ effectiveDirective, blockedURI }) =>
        console.error(`Content-Security-Policy: ${effectiveDirective} blocked ${blockedURI}`),
      ),
    );
    const page = await context.newPage();
    await page.goto(url);
    return page;
  };
  return Object.assign(visit, { problems });
}

export const button = (scope, name) => scope.getByRole('button', { name, exact: true });
export const field = (scope, name) => scope.getByLabel(name, { exact: true });
export const details = (page) => page.getByRole('complementary', { name: 'Details' });
export const dialog = (page) => page.getByRole('dialog');
export const textOf = (locator) => expect.poll(() => locator.innerText());
export const contentOf = (locator) => expect.poll(() => locator.inputValue());
export const hasFocus = (locator) =>
  expect.poll(() => locator.evaluate((element) => element === document.activeElement)).toBe(true);
export const isSaved = (page) => textOf(field(page, 'Connection')).toBe('Online · saved');

export const openPanel = (page, name) =>
  page
    .getByRole('navigation', { name: 'Panels' })
    .getByRole('button', { name: new RegExp(`^${name}`) })
    .click();

export async function enter(locator, text) {
  await locator.fill(text);
  await locator.press('Enter');
}

export async function choose(page, menu, item) {
  await button(page, menu).click();
  await page.getByRole('menuitem', { name: item }).click();
}

export async function giveFile(page, opener, name, content) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), opener.click()]);
  await chooser.setFiles({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(content) });
}

export async function takeFile(page, opener) {
  const [download] = await Promise.all([page.waitForEvent('download'), opener.click()]);
  return Buffer.concat(await Array.fromAsync(await download.createReadStream()));
}

export const shapeOf = (page, id) => page.locator(`.plan [data-id="${id}"]`).first();

/** Returns the middle of a shape on the plan, in the window's pixels. */
export async function middleOf(page, id) {
  const { x, y, width, height } = await shapeOf(page, id).boundingBox();
  return [x + width / 2, y + height / 2];
}
