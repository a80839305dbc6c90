import { expect, test } from 'vitest';
import { sampleBuilding } from '../../scripts/sample-building/index.ts';
import { useService } from '../support/service.ts';
import { smallHouse } from '../support/small-house.ts';
import { button, choose, dialog, field, giveFile, textOf, useBrowser } from './support/browser.ts';
import { createSampleProject, OCCUPANTS } from './support/sample-project.ts';

const service = useService();
const visit = useBrowser();

test('a wrong file is pointed out, and going back brings back edits and pins', async () => {
  const { link, idOf, edit, edits, raise, issues } = await createSampleProject(service);
  await edit(idOf('0.02'), ...OCCUPANTS, 40);
  const { pin } = await raise('Too small', { space: idOf('0.02') });
  const page = await visit(link('ben'));
  await button(page.getByRole('navigation', { name: 'Panels' }), 'Revisions').click();
  await giveFile(page, button(page, 'Upload'), 'other.ifc', smallHouse());

  const notice = field(page, 'New revision');
  await textOf(notice).toMatch(/Is this the right file\?.*of revision 1[\s\S]*1 pin has lost its place/);
  await button(notice, 'Go back to revision 1').click();
  await button(dialog(page), 'Restore it').click();
  await textOf(notice).toMatch(/Revision 3 is now current[\s\S]*the file of revision 1, restored/);
  await expect.poll(() => page.getByText('Is this the right file?').count()).toBe(0);
  expect((await edits()).map(({ state }) => state)).toEqual(['pending']);
  expect((await issues())[0].pin).toEqual(pin);
});

test('a lost correction is reported; an editor restores a revision, and an admin deletes one', async () => {
  const { link, model, idOf, edit } = await createSampleProject(service);
  await edit(idOf('0.02'), ...OCCUPANTS, 28);
  for (const revision of [2, 2, 1]) await service.revise(model, sampleBuilding({ revision }));
  const editor = await visit(link('ben', { panel: 'revisions' }));
  await textOf(field(editor, 'Revisions').locator('li').first()).toContain('has lost 1 correction');

  await button(editor, 'More for revision 2').click();
  expect(await editor.getByRole('menuitem').allInnerTexts()).toEqual(['Restore']);
  await editor.getByRole('menuitem').click();
  await button(dialog(editor), 'Restore it').click();
  await textOf(field(editor, 'New revision')).toMatch(/Revision 5 is now current[\s\S]*Adopted\s+1/);

  const admin = await visit(link('ana', { panel: 'revisions' }));
  await choose(admin, 'More for revision 4', 'Delete');
  await button(dialog(admin), 'Delete for good').click();
  await expect
    .poll(() => admin.getByRole('heading', { name: /^Revision \d/ }).allInnerTexts())
    .toEqual([5, 3, 2, 1].map((number) => `Revision ${number}`));
  expect(await button(admin, 'More for revision 5').count()).toBe(0);
});
