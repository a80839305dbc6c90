import { expect, test } from 'vitest';
import { useService } from '../support/service.ts';
import { button, details, enter, field, isSaved, textOf, useBrowser } from './support/browser.ts';
import { startProxy } from './support/proxy.ts';
import { createSampleProject } from './support/sample-project.ts';

const service = useService();
const visit = useBrowser();

const highlighted = (page) => expect.poll(() => page.locator('.plan .highlight:not(.peer) > g').count());

test('an issue raised offline on many doors names them all, highlights them, and is found by each', async () => {
  const { link, objects, idOf, issues } = await createSampleProject(service);
  const doors = objects.filter((object) => object.class === 'IfcDoor');
  const onThisStorey = doors.filter(({ storey }) => storey === idOf('Ground floor'));
  const proxy = await startProxy(service);
  const rita = await visit(link('rita', {}, proxy.url));
  await field(rita, 'Search the model').fill('IfcDoor');
  await button(rita, 'Select all').click();
  await field(rita, 'Storey').selectOption(idOf('Ground floor'));
  await highlighted(rita).toBe(onThisStorey.length);
  proxy.disconnect();
  await button(rita, 'New issue on these').click();
  await enter(field(rita, 'Title'), 'No fire rating');
  await button(rita, `Select ${doors.length} objects`).waitFor();
  await highlighted(rita).toBe(onThisStorey.length);
  proxy.reconnect();
  await isSaved(rita);
  const [issue] = await issues();
  expect(issue.objects.map(({ object }) => object).sort()).toEqual(doors.map(({ id }) => id).sort());
  expect(issue.pin.storey).toBe(idOf('Ground floor'));

  const val = await visit(link('val', { object: doors.find(({ id }) => id !== issue.pin.object).id }));
  await details(val).getByRole('button', { name: 'No fire rating' }).click();
  await highlighted(val).toBe(onThisStorey.length);
  await button(val, `Select ${doors.length} objects`).click();
  await textOf(details(val).getByRole('heading', { level: 2 })).toBe(`${doors.length} objects`);
});

test('an issue without a pin leads to its objects, and counts those that the revision lacks', async () => {
  const { linkTo, idOf, model, project } = await createSampleProject(service);
  const objects = [idOf('1.10'), '0Gone00000000000000000'].map((object) => ({ model: model.id, object }));
  const { id } = await service.post(`${project.path}/issues`, { title: 'Rooms', objects });
  const page = await visit(linkTo('val', `/issues/${id}`));
  await page.getByRole('link', { name: '2 objects in Architecture' }).click();
  await textOf(details(page)).toContain('Select 1 object · 1 object is not in this revision');
  await highlighted(page).toBe(1);
});
