import { expect, test } from 'vitest';
import { useService } from '../support/service.ts';
import { id, ratedWalls, smallHouse } from '../support/small-house.ts';
import {
  button,
  contentOf,
  details,
  dialog,
  enter,
  field,
  giveFile,
  isSaved,
  textOf,
  useBrowser,
} from './support/browser.ts';
import { createSampleProject, FLOOR } from './support/sample-project.ts';

const service = useService();
const visit = useBrowser();

const row = (page, name) => page.locator('.property', { has: field(page, name) });
const toast = (page, text) => page.getByRole('status').getByText(text).waitFor();
const valuesOf = (edits) => expect.poll(async () => (await edits()).map(({ value }) => value).sort());

test('an undone edit is gone, a second undo does not bring it back, and redo does, offline too', async () => {
  const { link, idOf, edits } = await createSampleProject(service);
  const page = await visit(link('ben', { object: idOf('0.02'), panel: 'edits' }));
  const original = await field(page, 'FloorCovering').inputValue();
  await enter(field(page, 'FloorCovering'), 'Slate');
  await isSaved(page);

  await page.keyboard.press('Control+z');
  await toast(page, 'Undid FloorCovering.');
  await page.keyboard.press('Control+z');
  await toast(page, 'There is nothing to undo');
  await contentOf(field(page, 'FloorCovering')).toBe(original);
  await textOf(row(page, 'FloorCovering')).not.toContain('Edited');
  await page.getByText('No edits yet').waitFor();
  await valuesOf(edits).toEqual([]);

  await page.context().setOffline(true);
  await page.keyboard.press('Control+Shift+z');
  await contentOf(field(page, 'FloorCovering')).toBe('Slate');
  await enter(field(page, 'FloorCovering'), 'Cork');
  await button(details(page), 'Undo your last edit').click();
  await contentOf(field(page, 'FloorCovering')).toBe('Slate');
  await page.context().setOffline(false);
  await isSaved(page);
  await valuesOf(edits).toEqual(['Slate']);
});

test('undoing a settlement brings the conflict back, and the history says what happened', async () => {
  const { link, idOf, edits, model, tokens } = await createSampleProject(service);
  const [set, name] = FLOOR;
  for (const [user, value] of Object.entries({ ana: 'Slate', ben: 'Cork' })) {
    const edit = { object: idOf('0.02'), set, name, value, replaces: [] };
    await service.post(`${model.path}/edits`, { edits: [edit] }, tokens[user].token);
  }
  const page = await visit(link('ben', { object: idOf('0.02') }));
  await button(page, 'Keep Slate, from ana').click();
  await valuesOf(edits).toEqual(['Slate']);

  await button(page, 'Undo your last edit').click();
  await textOf(field(page, 'Conflict on FloorCovering')).toMatch(/Slate[\s\S]*Cork|Cork[\s\S]*Slate/);
  await valuesOf(edits).toEqual(['Cork', 'Slate']);
  await details(page).getByText('History').click();
  await textOf(field(page, 'History')).toMatch(
    /Settled a conflict\s+Withdrawn by ben[\s\S]*In conflict → Replaced by ben → Came back[\s\S]*In conflict → Kept by ben → Came back/,
  );
});

test('a sheet import is one step: for Undo, after a reload, and for an admin', async () => {
  const { link, idOf, edits } = await createSampleProject(service);
  const page = await visit(link('ben', { object: idOf('0.02'), panel: 'edits' }));
  const importSheet = async () => {
    const rows = ['0.01', '0.02', '0.05'].map((room) => `${idOf(room)},Resin`);
    await button(page, 'Import a sheet').click();
    await giveFile(
      page,
      button(page, 'Choose a file'),
      'floors.csv',
      [`GlobalId,${FLOOR.join('.')}`, ...rows].join('\n'),
    );
    await button(dialog(page), 'Apply 3 edits').click();
    await contentOf(field(page, 'FloorCovering')).toBe('Resin');
  };
  await enter(field(page, 'FloorCovering'), 'Slate');
  await isSaved(page);

  await importSheet();
  await button(details(page), 'Undo your last edit').click();
  await toast(page, 'Undid the import of 3 edits.');
  await valuesOf(edits).toEqual(['Slate']);

  await importSheet();
  await page.reload();
  await button(page, 'Take back the import of 3 edits').click();
  await valuesOf(edits).toEqual(['Slate']);

  await importSheet();
  const admin = await visit(link('ana', { object: idOf('0.02'), panel: 'edits' }));
  await button(admin, 'Take back the import of 3 edits').click();
  await contentOf(field(page, 'FloorCovering')).toBe('Slate');
  await details(admin).getByText('History').click();
  await textOf(field(admin, 'History')).toMatch(/Resin\s+ben.*Imported\s+Withdrawn by ana/);
});

async function visitHouse(file, query) {
  const model = await service.model(file);
  const tokens = {};
  for (const user of ['ana', 'ben']) tokens[user] = (await service.grant(model.project, user, 'editor')).token;
  const path = `/projects/${model.project.id}/models/${model.id}?${new URLSearchParams(query)}`;
  const page = await visit(`${service.url}${path}#token=${tokens.ben}`);
  return { model, tokens, page, edits: () => service.list(`${model.path}/edits`) };
}

test('orphaned edits are taken back singly or all at once, and those of others are left with a word', async () => {
  const walls = { A: 'EI30', B: 'EI30', C: 'EI30', D: 'EI30' };
  const { model, tokens, page, edits } = await visitHouse(ratedWalls(walls), { panel: 'edits' });
  for (const [wall, user] of Object.entries({ A: 'ben', B: 'ben', C: 'ben', D: 'ana' })) {
    const edit = { object: id(wall), set: 'Pset_WallCommon', name: 'FireRating', value: `for ${wall}` };
    await service.post(`${model.path}/edits`, { edits: [edit] }, tokens[user]);
  }
  await service.revise(model, ratedWalls({ E: 'EI30' }));
  await page.getByText('4 edits are on objects that this revision lacks.').waitFor();

  await button(page, 'Take back FireRating: for A').click();
  await valuesOf(edits).toEqual(['for B', 'for C', 'for D']);
  await button(page, 'Take back all').click();
  await button(dialog(page), 'Take them back').click();
  await toast(page, 'Left 1 edit');
  await valuesOf(edits).toEqual(['for D']);
});

test("a property whose type in the file is not the standard's is set on an object that lacks it, and undone", async () => {
  // The standard makes Reference an IfcIdentifier and FireRating an IfcLabel; the file has a label and a number.
  const sets = { Pset_WallCommon: { Reference: 'W1', FireRating: 30 }, Survey: { Crack: 0.5 } };
  const file = smallHouse({ walls: { Has: { sets }, Lacks: {} } });
  const { model, page, edits } = await visitHouse(file, { object: id('Has') });
  await page.getByRole('treeitem', { name: 'Lacks' }).click({ modifiers: ['Control'] });
  for (const [name, text] of Object.entries({ Reference: 'W2', FireRating: '60', Crack: '2' }))
    await enter(field(page, name), text);
  await isSaved(page);
  const lacking = await service.get(`${model.path}/objects/${id('Lacks')}`);
  expect(lacking.sets).toMatchObject({
    Pset_WallCommon: {
      Reference: { type: 'IfcIdentifier', value: 'W2' },
      FireRating: { type: 'IfcLabel', value: '60' },
    },
    Survey: { Crack: { type: 'IfcReal', value: 2 } },
  });

  for (let step = 0; step < 3; step++) await button(page, 'Undo your last edit').click();
  await valuesOf(edits).toEqual([]);
  expect(await page.getByRole('alert').count()).toBe(0);
});
