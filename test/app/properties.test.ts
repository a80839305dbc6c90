import { expect, test } from 'vitest';
import { useService } from '../support/service.ts';
import {
  button,
  choose,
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
import { createSampleProject } from './support/sample-project.ts';

const service = useService();
const visit = useBrowser();

const row = (page, name) => page.locator('.property', { has: field(page, name) });

test('editors fit their types, and undo and history follow', async () => {
  const { link, idOf, edits } = await createSampleProject(service);
  const page = await visit(link('ben', { object: idOf('0.02') }));
  await textOf(row(page, 'NetFloorArea')).toContain('m²');

  for (const [typed, message] of [
    ['large', 'Enter a number'],
    ['1,234', 'Write 1234 or 1.234'],
  ]) {
    await enter(field(page, 'NetFloorArea'), typed);
    await textOf(page.getByRole('alert')).toContain(message);
  }
  await enter(field(page, 'NetFloorArea'), '47,5');
  await button(field(page, 'PubliclyAccessible'), 'No').click();
  await expect.poll(async () => (await edits()).map(({ value }) => value).sort()).toEqual([47.5, false]);
  await textOf(row(page, 'NetFloorArea')).toContain('Edited');

  await page.keyboard.press('Control+z');
  await field(page, 'PubliclyAccessible').getByRole('button', { name: 'Yes', pressed: true }).waitFor();
  await details(page).getByText('History').click();
  await textOf(field(page, 'History')).toMatch(
    /PubliclyAccessible: Yes → No[\s\S]*Withdrawn by ben[\s\S]*→ 47.5 m²\s+ben/,
  );
});

test('standard properties are added with their units and choices; a type’s value is marked and reaches its occurrences', async () => {
  const { link, idOf, edits } = await createSampleProject(service);
  const page = await visit(link('ben', { object: idOf('Column 0.1') }));
  await textOf(row(page, 'FireRating')).toContain('Type');

  const add = async (name, fill) => {
    await button(page, 'Add a property').click();
    await field(dialog(page), 'Property').selectOption(name);
    await fill(dialog(page).getByLabel(/^Value/));
    await button(dialog(page), 'Add').click();
  };
  await add('Slope', (value) => value.fill('0.1'));
  await textOf(row(page, 'Slope')).toContain('rad');
  await add('Status', (value) => value.selectOption('NEW'));
  await field(page, 'Status').selectOption('EXISTING');
  await isSaved(page);
  expect((await edits()).find(({ name }) => name === 'Status').value).toEqual(['EXISTING']);

  await choose(page, 'More for FireRating', 'Open its type');
  await textOf(details(page).getByRole('heading', { level: 2 })).toBe('Round column 300');
  await enter(field(page, 'FireRating'), 'R 120');
  await page.goBack();
  await textOf(row(page, 'FireRating')).toContain('Type edit');
  await contentOf(field(page, 'FireRating')).toBe('R 120');
});

test('many rooms are edited at once, as one step to undo, and the plan’s colours follow', async () => {
  const { link, idOf, edits } = await createSampleProject(service);
  const [cafe, foyer] = [idOf('0.02'), idOf('0.01')];
  const page = await visit(link('ben'));
  await field(page, 'Colour by').selectOption('Pset_SpaceCoveringRequirements.FloorCovering');
  const fills = () => Promise.all([cafe, foyer].map((id) => shapeOf(page, id).evaluate(({ style }) => style.fill)));
  await expect.poll(async () => new Set(await fills()).size).toBe(2);

  await page.mouse.click(...(await middleOf(page, cafe)));
  await page.keyboard.down('Shift');
  await page.mouse.click(...(await middleOf(page, foyer)));
  await page.keyboard.up('Shift');
  await enter(details(page).getByPlaceholder('Mixed').and(field(page, 'FloorCovering')), 'Slate');
  await field(page, 'Colours').getByTitle('Select 2 rooms').getByText('Slate').waitFor();
  expect(new Set(await fills()).size).toBe(1);

  await button(page, 'Undo your last edit').click();
  await expect.poll(edits).toEqual([]);
  await expect.poll(async () => new Set(await fills()).size).toBe(2);
});
