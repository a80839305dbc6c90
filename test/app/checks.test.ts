import { expect, test } from 'vitest';
import { entity, idsFile, property, specification } from '../support/ids-files.ts';
import { useService } from '../support/service.ts';
import { smallHouse } from '../support/small-house.ts';
import { button, dialog, field, giveFile, textOf, useBrowser } from './support/browser.ts';
import { createSampleProject } from './support/sample-project.ts';

const service = useService();
const visit = useBrowser();

const ROOMS = idsFile(specification(entity('IFCSPACE'), property('Review', 'Use'), { name: 'Use' }));

test('issues by room stay open when raised by storey, and are resolved once everything passes', async () => {
  const { link, issues, objects, edit } = await createSampleProject(service);
  const statuses = async () => [...new Set((await issues()).map(({ status }) => status))];
  const rooms = objects.filter((object) => object.class === 'IfcSpace');
  const page = await visit(link('rita', { panel: 'checks' }));
  await giveFile(page, button(page, 'Check an IDS file'), 'rooms.ids', ROOMS);
  await button(page, 'Turn failures into issues').click();
  await field(page, 'Grouping').selectOption('space');
  await button(page, 'Raise issues').click();
  await dialog(page).waitFor({ state: 'detached' });

  await button(page, 'Turn failures into issues').click();
  await button(page, 'Raise issues').click();
  await textOf(dialog(page)).toContain(`${rooms.length} issues. Still failing, and kept as they were grouped`);
  await button(page, 'Done').click();
  expect(await statuses()).toEqual(['open']);

  for (const { id } of rooms) await edit(id, 'Review', 'Use', 'Reading');
  await button(page, 'Check again').click();
  await button(page, 'Update raised issues').click();
  await button(page, 'Update issues').click();
  await expect.poll(statuses).toEqual(['resolved']);
});

test('the kept file says which issues a wrong upload left open, and they can be closed', async () => {
  const { model, project, link, issues } = await createSampleProject(service);
  await service.send('PUT', `${project.path}/requirements?issues=storey`, { body: ROOMS });
  await expect.poll(issues).not.toEqual([]);
  const { length } = await issues();
  await service.revise(model, smallHouse());
  const page = await visit(link('rita', { panel: 'checks' }));
  await page.getByText('Left open: this revision lacks their objects').waitFor();
  await button(page, `Close ${length} issues`).click();
  await expect.poll(async () => (await issues()).filter(({ status }) => status === 'closed')).toHaveLength(length);
  await page.getByRole('status').getByRole('button', { name: 'Undo' }).click();
  await button(page, `Close ${length} issues`).waitFor();
});
