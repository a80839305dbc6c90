import { test } from 'vitest';
import { useService } from '../support/service.ts';
import { details, textOf, useBrowser } from './support/browser.ts';
import { createSampleProject } from './support/sample-project.ts';

const service = useService();
const visit = useBrowser();

test('the history words a change to a field that the page does not know', async () => {
  const { linkTo, raise, project } = await createSampleProject(service);
  const { id } = await raise('Too dark');
  await service.patch(`${project.path}/issues/${id}`, { priority: 'high' });
  const page = await visit(linkTo('val', `/issues/${id}`), { serviceWorkers: 'block' });
  await page.route('**/history*', async (route) => {
    const json = await (await route.fetch()).json();
    Object.assign(json.items.at(-1).changes, {
      costCode: { from: null, to: 'A-12' },
      isBlocking: { from: false, to: true },
      trades: { from: [], to: ['Joinery', 'Glazing'] },
    });
    await route.fulfill({ json });
  });
  await details(page).getByText('History').click();
  await textOf(details(page).getByRole('list')).toMatch(
    /Priority: Not set → High\s+Cost code: Not set → A-12\s+Is blocking: No → Yes\s+Trades: Not set → Joinery, Glazing/,
  );
});
