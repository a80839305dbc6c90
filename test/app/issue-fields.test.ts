import { expect, test } from 'vitest';
import { useService } from '../support/service.ts';
import { button, details, textOf, useBrowser } from './support/browser.ts';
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

test("the history marks a name that came from a file, even if it is a member's", async () => {
  const { linkTo, project } = await createSampleProject(service);
  const elsewhere = await service.project();
  const { token } = await service.grant(elsewhere, 'ana', 'reviewer');
  const { id } = await service.post(`${elsewhere.path}/issues`, { title: 'Too dark' }, token);
  await service.post(`${project.path}/bcf`, await service.download(`${elsewhere.path}/bcf`));
  const page = await visit(linkTo('val', `/issues/${id}`));
  await details(page).getByText('History').click();
  await textOf(details(page).getByRole('list')).toContain('ana (external) raised it');
});

test("on a phone an issue's details take the place of the project's list", async () => {
  const { linkTo, raise } = await createSampleProject(service);
  await raise('Too dark');
  const page = await visit(linkTo('rita', '/issues'), { viewport: { width: 390, height: 800 } });
  await button(page, /Too dark/).click();
  await expect.poll(async () => (await details(page).boundingBox())?.width).toBeGreaterThan(350);
  await button(page, 'Close the issue’s details').click();
  await button(page, /Too dark/).waitFor();
});
