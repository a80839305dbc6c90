import { expect, test } from 'vitest';
import { sampleBuilding } from '../../scripts/sample-building/index.ts';
import { ADMIN_TOKEN } from '../support/api.ts';
import { useService } from '../support/service.ts';
import { button, details, dialog, enter, field, giveFile, openPanel, textOf, useBrowser } from './support/browser.ts';
import { createSampleProject, FLOOR } from './support/sample-project.ts';

const service = useService();
const visit = useBrowser();

test('the operator creates a project, drops in a file, invites someone and revokes the link', async () => {
  const page = await visit(`${service.url}/#token=${ADMIN_TOKEN}`);
  await button(page, 'New project').click();
  expect(page.url()).toBe(`${service.url}/`);
  await enter(field(page, 'Name'), 'Town hall');

  await page.getByText('No models yet').waitFor();
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(['Dear all,'], 'Structure.ifc'));
    return transfer;
  });
  await page.getByRole('main').dispatchEvent('drop', { dataTransfer });
  await textOf(page.getByRole('alert')).toMatch(/IFC/);
  await giveFile(page, button(page, 'Choose an IFC file'), 'library.ifc', sampleBuilding());
  await page.locator('.room-label', { hasText: 'Café' }).waitFor();
  await button(page, 'Model: Structure').waitFor();

  await button(page, 'Invite').click();
  await page.getByRole('radio', { name: 'Editor' }).check();
  await enter(field(page, 'Name'), 'Guest');
  const link = new URL(await field(page, 'Invitation link').inputValue());
  expect([link.search, link.hash]).toEqual(['', expect.stringMatching(/^#token=.+/)]);
  await button(dialog(page), 'Close').click();

  const guest = await visit(link.href);
  await button(guest, 'Add a property').waitFor();
  expect(guest.url()).not.toContain('token');
  expect(await button(guest, 'Invite').count()).toBe(0);

  await page.getByRole('link', { name: 'Settings' }).click();
  await button(page, 'Revoke the link of Guest').click();
  await button(dialog(page), 'Revoke').click();
  await textOf(guest.getByRole('alert')).toContain('revoked');
  await guest.reload();
  await guest.getByRole('heading', { name: 'Sign in to Storeyboard' }).waitFor();
});

test('a wrong link and a missing model each say what happened', async () => {
  const { linkTo } = await createSampleProject(service);
  const page = await visit(`${service.url}/#token=cut-short`);
  await page.getByText('This link did not sign you in').waitFor();
  await page.goto(linkTo('val', `/models/${crypto.randomUUID()}`));
  await page.getByRole('link', { name: 'Back to the project' }).click();
  await page.getByRole('link', { name: 'Architecture' }).waitFor();
});

test('each role gets the controls that it may use', async () => {
  const { link, idOf } = await createSampleProject(service);
  const controls = {};
  for (const user of ['val', 'rita', 'ben', 'ana']) {
    const page = await visit(link(user, { object: idOf('0.02'), panel: 'revisions' }));
    await details(page).getByText('Oak boards').waitFor();
    const found = [
      button(page, 'Drop a pin'),
      field(page, 'FloorCovering'),
      button(page, 'Upload'),
      button(page, 'Invite'),
    ];
    controls[user] = await Promise.all(found.map((control) => control.count()));
    await page.close();
  }
  expect(controls).toEqual({ val: [0, 0, 0, 0], rita: [1, 0, 0, 0], ben: [1, 1, 1, 0], ana: [1, 1, 1, 1] });
});

test('text from files and users stays text, under a strict policy', async () => {
  const markup = '<img src=x onerror=alert(1)>';
  const { link, idOf, edit, raise, model } = await createSampleProject(service);
  await service.revise(model, sampleBuilding().replace("'Foyer'", `'${markup}'`));
  await edit(idOf('0.01'), ...FLOOR, markup);
  await raise(markup, { space: idOf('0.01') });

  const page = await visit(link('val', { object: idOf('0.01') }));
  await page.locator('.room-label', { hasText: '<img' }).waitFor();
  await page.locator('.property', { hasText: markup }).waitFor();
  await openPanel(page, 'Issues');
  await field(page, 'Issues').getByText(markup, { exact: true }).waitFor();
  expect(await page.locator('img[onerror]').count()).toBe(0);

  const policy = (await page.reload()).headers()['content-security-policy'];
  expect(policy).toContain("default-src 'none'");
  expect(policy).not.toMatch(/'unsafe-|\*|data:/);
});

test('at a tablet’s width all fits, and every control has a name', async () => {
  const { link, idOf, raise } = await createSampleProject(service);
  await raise('Too dark', { space: idOf('0.02') });
  const page = await visit(link('ana', { object: idOf('0.02') }), {
    viewport: { width: 768, height: 1024 },
    hasTouch: true,
  });
  await button(page, 'Pin #1 Too dark').waitFor();
  await field(page, 'FloorCovering').waitFor();
  const check = async () => {
    expect(await page.locator('body').ariaSnapshot()).not.toMatch(
      /- (button|link|textbox|searchbox|combobox|checkbox)(:| \[|$)/m,
    );
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(768);
  };
  for (const panel of ['Model', 'Issues', 'Edits', 'Findings', 'Checks', 'Revisions']) {
    await openPanel(page, panel);
    await check();
  }
  await button(page, 'Pin #1 Too dark').tap();
  await field(page, 'Status').waitFor();
  await check();
});
