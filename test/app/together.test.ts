import { expect, test } from 'vitest';
import { useService } from '../support/service.ts';
import {
  button,
  contentOf,
  details,
  dialog,
  enter,
  field,
  isSaved,
  middleOf,
  shapeOf,
  textOf,
  useBrowser,
} from './support/browser.ts';
import { startProxy } from './support/proxy.ts';
import { createSampleProject, FLOOR } from './support/sample-project.ts';

const service = useService();
const visit = useBrowser();

test('two users see each other, their cursors, edits, pins and comments', async () => {
  const { link, idOf, issues } = await createSampleProject(service);
  const [cafe, foyer] = [idOf('0.02'), idOf('0.01')];
  const ana = await visit(link('ana'));
  const ben = await visit(link('ben', { object: cafe }));

  await button(ana, 'Also here: ben').click();
  await textOf(ana.getByRole('menuitem', { name: 'ben' })).toContain('Architecture · Ground floor');
  await ana.keyboard.press('Escape');

  await ana.mouse.click(...(await middleOf(ana, cafe)));
  await textOf(ben.locator('.cursor')).toBe('ana');
  await enter(field(ana, 'FloorCovering'), 'Polished concrete');
  await contentOf(field(ben, 'FloorCovering')).toBe('Polished concrete');

  await button(ben, 'Drop a pin').click();
  await ben.mouse.click(...(await middleOf(ben, foyer)));
  await enter(field(ben, 'Title'), 'No mat well');
  await button(ana, 'Pin #1 No mat well').click();
  await ana.getByRole('treeitem', { name: '0.01 Foyer, 1 open issue' }).waitFor();
  await field(ana, 'Write a comment').fill('Agreed');
  await button(ana, 'Comment').click();
  await textOf(ben.getByRole('region', { name: 'Comments' })).toContain('Agreed');

  const [{ pin }] = await issues();
  expect(pin).toMatchObject({ space: foyer, storey: idOf('Ground floor') });
  expect(pin.position).toEqual([expect.closeTo(9.9, 0), expect.closeTo(4.2, 0), 1.2]);

  await field(ana, 'Status').selectOption('resolved');
  await ben.getByRole('treeitem', { name: '0.01 Foyer', exact: true }).waitFor();
});

test('one goes offline, edits, reloads, returns, and settles the conflict', async () => {
  const { link, idOf, edits, issues } = await createSampleProject(service);
  const proxy = await startProxy(service);
  const object = idOf('0.02');
  const ana = await visit(link('ana', { object }));
  const ben = await visit(link('ben', { object }, proxy.url));
  await shapeOf(ben, object).waitFor();
  await contentOf(field(ben, 'FloorCovering')).toBe('Oak boards');
  await ben.waitForFunction(() => navigator.serviceWorker.controller);

  proxy.disconnect();
  await textOf(field(ben, 'Connection')).toBe('Offline');
  await enter(field(ben, 'FloorCovering'), 'Rubber');
  await button(ben, 'New issue on this').click();
  await enter(field(ben, 'Title'), 'Written on site');
  await textOf(field(ben, 'Connection')).toBe('Offline · 2 changes to send');
  await enter(field(ana, 'FloorCovering'), 'Slate');
  await isSaved(ana);

  await ben.reload();
  await textOf(field(ben, 'Connection')).toBe('Offline · 2 changes to send');
  await button(ben, 'Pin New Written on site').waitFor();
  await ben.mouse.click(...(await middleOf(ben, object)));
  await contentOf(field(ben, 'FloorCovering')).toBe('Rubber');

  proxy.reconnect();
  for (const page of [ana, ben]) {
    const conflict = textOf(details(page).getByRole('region', { name: 'Conflict on FloorCovering' }));
    await conflict.toMatch(/Slate\s+ana/);
    await conflict.toMatch(/Rubber\s+ben/);
  }
  await button(ben, 'Keep Slate, from ana').click();
  await ana.getByRole('region', { name: 'Conflict on FloorCovering' }).waitFor({ state: 'detached' });
  await isSaved(ben);
  expect(await edits()).toMatchObject([{ value: 'Slate', state: 'pending', by: 'ben' }]);
  expect(await issues()).toMatchObject([{ title: 'Written on site', number: 1, pin: { space: object } }]);
});

test('an edit made offline is sent even after its model has been left', async () => {
  const { link, idOf, edits } = await createSampleProject(service);
  const proxy = await startProxy(service);
  const ben = await visit(link('ben', { object: idOf('0.02') }, proxy.url));
  const project = ben.getByRole('link', { name: 'Test', exact: true });
  for (const loaded of [field(ben, 'FloorCovering'), button(ben, 'Model: Architecture'), project])
    await loaded.waitFor();
  proxy.disconnect();
  await enter(field(ben, 'FloorCovering'), 'Rubber');
  await project.click();
  await ben.getByText('1 edit of Architecture will be sent when you are online.').waitFor();
  proxy.reconnect();
  await expect.poll(edits).toMatchObject([{ value: 'Rubber' }]);
});

test('a value that changes while it is being typed over is not replaced unseen', async () => {
  const { link, idOf, edit, edits } = await createSampleProject(service);
  const ben = await visit(link('ben', { object: idOf('0.02') }));
  await field(ben, 'FloorCovering').fill('Rubber');
  await edit(idOf('0.02'), ...FLOOR, 'Slate');
  await textOf(ben.getByRole('alert')).toContain('Changed to “Slate” while you were typing');
  await field(ben, 'FloorCovering').blur();
  await isSaved(ben);
  expect(await edits()).toMatchObject([{ value: 'Slate' }]);

  await field(ben, 'FloorCovering').press('Enter');
  await expect.poll(edits).toMatchObject([{ value: 'Rubber' }]);
});

test('a refused change stays in sight, with its content, until it is discarded', async () => {
  const { link, idOf } = await createSampleProject(service);
  const ben = await visit(link('ben', { object: idOf('0.02') }));
  const tooLong = 'terrazzo '.repeat(30).trim();
  await enter(field(ben, 'FloorCovering'), tooLong);
  await textOf(ben.getByRole('alert')).toMatch(/1 change was not saved.*255/);
  await contentOf(field(ben, 'FloorCovering')).toBe('Oak boards');

  await ben.reload();
  await button(ben, 'Review').click();
  await textOf(dialog(ben)).toContain(tooLong);
  await button(ben, 'Discard').click();
  await ben.getByRole('alert').waitFor({ state: 'detached' });
});
