import { expect, test } from 'vitest';
import { sampleBuilding } from '../../scripts/sample-building/index.ts';
import { useService } from '../support/service.ts';
import {
  button,
  contentOf,
  details,
  enter,
  field,
  middleOf,
  openPanel,
  shapeOf,
  textOf,
  useBrowser,
} from './support/browser.ts';
import { createSampleProject } from './support/sample-project.ts';

const service = useService();
const visit = useBrowser();

const subjectOf = (page) => textOf(details(page).getByRole('heading', { level: 2 }));

test('an issue’s address opens its pin on its plan, and the list filters', async () => {
  const { linkTo, idOf, raise, project } = await createSampleProject(service);
  const { id } = await raise('Handrail stops short', { space: idOf('1.10') });
  await raise('Door sticks', { space: idOf('0.02') });
  const loose = await raise('Agree on room numbers');
  await service.patch(`${project.path}/issues/${loose.id}`, { status: 'closed' });

  const page = await visit(linkTo('rita', `/issues/${id}`));
  await button(page, 'Pin #1 Handrail stops short').waitFor();
  await contentOf(field(page, 'Storey')).toBe(idOf('First floor'));
  const titles = expect.poll(() => page.locator('.issue-title').allInnerTexts());
  await titles.toEqual(['Door sticks', 'Handrail stops short']);
  await field(page, 'Filter by place').selectOption('This storey');
  await titles.toEqual(['Handrail stops short']);
  await field(page, 'Search issues').fill('no such words');
  await button(page, 'Show all').click();
  await titles.toHaveLength(3);

  await page.goto(linkTo('rita', `/issues/${loose.id}`));
  await contentOf(field(page, 'Status')).toBe('closed');
});

test('the plan pans and zooms about the pointer', async () => {
  const { link, idOf } = await createSampleProject(service);
  const page = await visit(link('val'));
  const cafe = idOf('0.02');
  const [x, y] = await middleOf(page, cafe);
  const { width } = await shapeOf(page, cafe).boundingBox();
  const isAt = (...pixel) =>
    expect.poll(() => middleOf(page, cafe)).toEqual(pixel.map((value) => expect.closeTo(value, -0.7)));

  await page.mouse.move(x, y);
  await page.mouse.wheel(0, -200);
  await expect.poll(async () => (await shapeOf(page, cafe).boundingBox()).width).toBeGreaterThan(width * 1.3);
  await isAt(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 80, y + 30, { steps: 3 });
  await page.mouse.up();
  await isAt(x + 80, y + 30);
  expect(page.url()).not.toContain('object=');
  await page.keyboard.press('f');
  await isAt(x, y);
});

test('the keyboard alone finds a room and raises an issue on it', async () => {
  const { link, idOf, issues } = await createSampleProject(service);
  const page = await visit(link('rita'));
  await field(page, 'Plan of Ground floor').waitFor();
  await page.keyboard.press('PageUp');
  await field(page, 'Plan of First floor').waitFor();

  await page.keyboard.press('/');
  await page.locator('#model-search:focus').waitFor();
  await page.keyboard.type('0.03');
  await button(page, 'Select all').waitFor();
  for (const key of ['Tab', 'Tab', 'End', 'Enter']) await page.keyboard.press(key);
  await subjectOf(page).toBe('0.03 Kitchen');
  await field(page, 'Plan of Ground floor').waitFor();

  await page.keyboard.press('n');
  await page.keyboard.type('No extract fan\n');
  await expect.poll(issues).toMatchObject([{ title: 'No extract fan', pin: { space: idOf('0.03') } }]);
});

test('with 20,000 objects the tree renders only what is in sight, and a finding leads to its object', async () => {
  const { link, model } = await createSampleProject(service);
  const bolts = Array.from(
    { length: 20_000 },
    (_, i) =>
      `#${1_000_000 + i}=IFCMECHANICALFASTENER('${String(i).padStart(22, '0')}',$,'Bolt ${i}',$,$,$,$,$,$,$,$);\n`,
  );
  await service.revise(
    model,
    sampleBuilding().replace(/ENDSEC;\s*END-ISO/, (end) => bolts.join('') + end),
  );

  const page = await visit(link('val', { object: '19999'.padStart(22, '0') }));
  await page.getByRole('treeitem', { name: 'Bolt 19999', selected: true }).waitFor();
  expect(await page.getByRole('treeitem').count()).toBeLessThan(80);
  await enter(field(page, 'Search the model'), 'bolt 1234');
  await page.getByText('12 objects').waitFor();

  await openPanel(page, 'Findings');
  const finding = field(page, 'Findings').getByRole('button').first();
  await finding.click();
  await subjectOf(page).toBe(await finding.locator('.link').innerText());
});
