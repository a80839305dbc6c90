import { expect, test } from 'vitest';
import { useService } from '../support/service.ts';
import { button, dialog, giveFile, textOf, useBrowser } from './support/browser.ts';
import { createSampleProject, FLOOR } from './support/sample-project.ts';

const service = useService();
const visit = useBrowser();

test('the preview of a sheet shows a disputed value, and settles it only when asked', async () => {
  const { model, link, idOf, edits, tokens } = await createSampleProject(service);
  const [object, [set, name]] = [idOf('0.02'), FLOOR];
  for (const [user, value] of Object.entries({ ana: 'Slate', ben: 'Rubber' }))
    await service.post(
      `${model.path}/edits`,
      { edits: [{ object, set, name, value, replaces: [] }] },
      tokens[user].token,
    );
  const page = await visit(link('ben', { panel: 'edits' }));
  await button(page, 'Import a sheet').click();
  await giveFile(page, button(page, 'Choose a file'), 'rooms.csv', `GlobalId,${set}.${name}\n${object},Sisal\n`);
  await textOf(dialog(page)).toMatch(/Stays disputed: Slate \(ana\), Rubber \(ben\)/i);
  await page.getByLabel('Settle disputed values with this sheet').click();
  await textOf(dialog(page)).toContain('Settles the conflict');
  await button(page, 'Apply 1 edit').click();
  await page.getByText('Settled 1 conflict.').waitFor();
  expect(await edits()).toMatchObject([{ value: 'Sisal', state: 'pending' }]);
});
