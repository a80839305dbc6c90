import { expect, test } from 'vitest';
import { sampleBuilding } from '../../scripts/sample-building/index.ts';
import { useService } from '../support/service.ts';
import {
  button,
  choose,
  contentOf,
  dialog,
  enter,
  field,
  giveFile,
  isSaved,
  openPanel,
  shapeOf,
  takeFile,
  textOf,
  useBrowser,
} from './support/browser.ts';
import { createSampleProject, FLOOR, OCCUPANTS } from './support/sample-project.ts';

const service = useService();
const visit = useBrowser();

const LABELLED_ROOMS = `<ids xmlns="http://standards.buildingsmart.org/IDS"><info><title>Room data</title></info><specifications>
  <specification name="Rooms state their occupancy" ifcVersion="IFC4">
    <applicability><entity><name><simpleValue>IFCSPACE</simpleValue></name></entity></applicability>
    <requirements><property>
      <propertySet><simpleValue>${OCCUPANTS[0]}</simpleValue></propertySet><baseName><simpleValue>${OCCUPANTS[1]}</simpleValue></baseName>
    </property></requirements>
  </specification></specifications></ids>`;

test('a new revision is summed up, resolves what was expected, and shows its changes on the plan', async () => {
  const { link, idOf, edit, edits } = await createSampleProject(service);
  const [cafe, children] = [idOf('0.02'), idOf('0.05')];
  await edit(cafe, ...OCCUPANTS, 28);
  await edit(cafe, ...FLOOR, 'Slate');
  await edit(children, ...FLOOR, 'Rubber');
  const page = await visit(link('ben', { object: cafe, panel: 'revisions' }));
  await choose(page, 'More for OccupancyNumber', 'Expect this value');
  await contentOf(field(page, 'Expected OccupancyNumber')).toBe('28');
  await button(page, 'Create issue').click();
  await isSaved(page);

  await giveFile(page, button(page, 'Upload'), 'library-2.ifc', sampleBuilding({ revision: 2 }));
  const notice = field(page, 'New revision');
  await textOf(notice).toMatch(/Adopted\s+1\s+Ignored\s+1\s+Contradicted\s+1\s+Removed\s+0/);
  await contentOf(field(page, 'Status')).toBe('resolved');

  await button(notice, 'Show changes').click();
  await textOf(field(page, 'Changes')).toContain('Changed');
  await expect.poll(() => shapeOf(page, idOf('Store partition')).evaluate(({ style }) => style.fill)).not.toBe('');
  expect(await shapeOf(page, idOf('0.01')).evaluate(({ style }) => style.fill)).toBe('');

  await openPanel(page, 'Edits');
  await button(page, 'Download IFC with the edits').click();
  const written = String(await takeFile(page, button(page, 'Download without them')));
  expect([written.includes("'Slate'"), written.includes("'Rubber'")]).toEqual([true, false]);

  await button(page, 'Keep Cork, from The file, revision 2').click();
  await expect.poll(async () => (await edits()).map(({ state }) => state)).not.toContain('conflict');
});

test('an edit whose unit a new revision has changed is entered again, not kept', async () => {
  const { link, idOf, edit, edits, model } = await createSampleProject(service);
  await edit(idOf('0.02'), 'Qto_SpaceBaseQuantities', 'Height', 2900);
  await service.revise(model, sampleBuilding().replace('.MILLI.', '.CENTI.'));
  const page = await visit(link('ben', { object: idOf('0.02') }));
  await textOf(field(page, 'Conflict on Height')).toContain('2900 mm');
  await button(page, 'Enter again').click();
  await enter(field(page, 'Value (cm)'), '290');
  await expect.poll(edits).toMatchObject([{ value: 290, unit: 'cm', state: 'pending' }]);
});

test('a sheet goes out, and comes back only after its preview', async () => {
  const { link, idOf, edits } = await createSampleProject(service);
  const page = await visit(link('ben', { panel: 'edits' }));
  await button(page, 'Export a sheet').click();
  await field(page, 'Objects').selectOption('IfcSpace');
  await field(page, 'Format').selectOption('CSV');
  const sheet = String(await takeFile(page, button(page, 'Download')));

  await button(page, 'Import a sheet').click();
  await giveFile(
    page,
    button(page, 'Choose a file'),
    'bad.csv',
    `GlobalId,${OCCUPANTS.join('.')}\n${idOf('0.02')},plenty\n`,
  );
  await textOf(dialog(page).getByRole('table')).toMatch(/2\s+Pset_SpaceOccupancyRequirements.OccupancyNumber/);
  await giveFile(page, button(page, 'Choose another file'), 'rooms.csv', sheet.replace('Carpet', 'Sisal'));
  await textOf(dialog(page).getByRole('table')).toMatch(/Carpet\s+Sisal/);
  expect(await edits()).toEqual([]);
  await button(page, 'Apply 1 edit').click();
  await textOf(page.getByRole('list', { name: 'Edits' })).toContain('FloorCovering: Sisal');
});

test('an IDS file is checked and kept, its failures become issues, and those travel as BCF', async () => {
  const { link, issues } = await createSampleProject(service);
  const page = await visit(link('ben', { panel: 'checks' }));
  await giveFile(page, button(page, 'Check an IDS file'), 'rooms.ids', LABELLED_ROOMS);
  await page.getByText('Rooms state their occupancy').click();
  await button(page, '0.04 Store').waitFor();
  await button(page, 'Keep for every new revision').click();
  await button(page, 'Keep').click();
  await page.getByText('Kept by the project').waitFor();
  await button(page, 'Turn failures into issues').click();
  await button(page, 'Raise issues').click();
  await dialog(page).waitFor({ state: 'detached' });
  const { length } = await issues();
  expect(length).toBeGreaterThan(2);

  await openPanel(page, 'Issues');
  await choose(page, 'Import and export', 'Export BCF');
  const file = await takeFile(page, button(page, 'Download'));
  const other = await createSampleProject(service);
  await page.goto(other.linkTo('rita', '/issues'));
  await choose(page, 'Import and export', 'Import BCF');
  await giveFile(page, button(page, 'Choose a file'), 'issues.bcf', file);
  await textOf(dialog(page)).toMatch(new RegExp(`Added\\s+${length}`));
  expect(await other.issues()).toHaveLength(length);
});
