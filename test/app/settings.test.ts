import { once } from 'node:events';
import { createServer } from 'node:http';
import { unzipSync } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { useService } from '../support/service.ts';
import { button, contentOf, dialog, enter, field, takeFile, textOf, useBrowser } from './support/browser.ts';
import { createSampleProject } from './support/sample-project.ts';

const service = useService();
const visit = useBrowser();

/** Starts a loopback server that gives every request the same status. */
async function startEndpoint(status) {
  const endpoint = { status, url: '' };
  const server = createServer((_request, reply) => reply.writeHead(endpoint.status).end('{}'));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  endpoint.url = `http://127.0.0.1:${server.address().port}`;
  return endpoint;
}

test('a webhook shows its secret once, its deliveries, and that it has been disabled', async () => {
  const { linkTo, raise } = await createSampleProject(service);
  const endpoint = await startEndpoint(200);
  const page = await visit(linkTo('ana', '/settings/webhooks'));
  await button(page, 'Add a webhook').click();
  await enter(field(page, 'Address'), `${endpoint.url}/hook`);
  await contentOf(field(page, 'Secret')).toMatch(/^whsec_/);
  await button(dialog(page), 'Close').click();

  const card = page.getByRole('region', { name: '/hook' });
  await button(card, 'Send a test').click();
  await card.getByText('Deliveries').click();
  await textOf(card).toMatch(/Healthy[\s\S]*webhook\.test.*Delivered/);
  endpoint.status = 410;
  await raise('Anything');
  await textOf(card).toMatch(/Disabled[\s\S]*410/);
});

test('a tracker that refuses its credential asks for attention, and the project downloads as an archive', async () => {
  const { linkTo } = await createSampleProject(service);
  const page = await visit(linkTo('ana', '/settings/trackers'));
  await button(page, 'Connect a tracker').click();
  await field(page, 'API address (optional)').fill((await startEndpoint(401)).url);
  await field(page, 'Repository').fill('studio/library');
  await enter(field(page, 'Credential'), 'wrong');
  await contentOf(field(page, 'Webhook address')).toContain(service.url);
  await button(dialog(page), 'Close').click();
  await textOf(field(page, 'GitHub · studio/library')).toContain('Needs attention');

  await page.getByRole('link', { name: 'Project', exact: true }).click();
  const files = Object.values(unzipSync(await takeFile(page, button(page, 'Download archive'))));
  expect(files.some((bytes) => Buffer.from(bytes).includes('ISO-10303-21'))).toBe(true);
});
