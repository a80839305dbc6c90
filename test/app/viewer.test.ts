import { expect, test } from 'vitest';
import { useService } from '../support/service.ts';
import { button, details, enter, field, textOf, useBrowser } from './support/browser.ts';
import { createSampleProject } from './support/sample-project.ts';

const service = useService();
const visit = useBrowser();

/** Measures the shares of the canvas that show the model and the selection's blue. */
async function measureCoverage(page) {
  const image = await page.locator('canvas').screenshot();
  return page.evaluate(async (base64) => {
    const bitmap = await createImageBitmap(
      new Blob([Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))]),
    );
    const context = new OffscreenCanvas(100, 100).getContext('2d');
    context.drawImage(bitmap, 0, 0, 100, 100);
    const { data } = context.getImageData(0, 0, 100, 100);
    const pixels = Array.from({ length: 10_000 }, (_, i) => data.subarray(i * 4, i * 4 + 3));
    const share = (matches) => pixels.filter(matches).length / pixels.length;
    return { model: share(([red]) => red < 235), selected: share(([red, , blue]) => blue - red > 90) };
  }, image.toString('base64'));
}

test('the 3D view loads on demand, draws, shares the selection and isolates a storey', async () => {
  const { link, objects, idOf, raise } = await createSampleProject(service);
  await raise('Downstairs', { space: idOf('0.02') });
  await raise('Upstairs', { space: idOf('1.10') });
  const page = await visit(link('ana'));
  await button(page, 'Pin #1 Downstairs').waitFor();
  expect(
    await page.evaluate(
      () => performance.getEntriesByType('resource').filter(({ name }) => /\.(js|wasm)$/.test(name)).length,
    ),
  ).toBe(1);

  await button(page, '3D').click();
  await button(page, 'Pin #2 Upstairs').waitFor();
  await expect.poll(async () => (await measureCoverage(page)).model).toBeGreaterThan(0.2);
  expect((await measureCoverage(page)).selected).toBe(0);

  await field(page, '3D view').press('Enter');
  await page.waitForURL(/object=/);
  const picked = objects.find(({ id }) => id === new URL(page.url()).searchParams.get('object'));
  await textOf(details(page).getByRole('heading', { level: 2 })).toBe(picked.name);
  await textOf(page.getByRole('treeitem', { selected: true })).toContain(picked.name);
  await expect.poll(async () => (await measureCoverage(page)).selected).toBeGreaterThan(0);

  await page.keyboard.press('Escape');
  await field(page, 'Isolate storey').check();
  await button(page, 'Pin #2 Upstairs').waitFor({ state: 'detached' });
  const { width, height } = await page.locator('canvas').boundingBox();
  await page.locator('canvas').click({ position: { x: width / 2, y: height / 2 } });
  await page.waitForURL(/object=/);
  expect(objects.find(({ id }) => id === new URL(page.url()).searchParams.get('object')).storey).toBe(
    idOf('Ground floor'),
  );
});

test("the open issue's objects are highlighted", async () => {
  const { link, objects, model, project } = await createSampleProject(service);
  const walls = objects
    .filter((object) => object.class === 'IfcWall')
    .map(({ id }) => ({ model: model.id, object: id }));
  const { id } = await service.post(`${project.path}/issues`, { title: 'Walls', objects: walls });
  const page = await visit(link('val', { view: '3d', issue: id }));
  await expect.poll(async () => (await measureCoverage(page)).selected).toBeGreaterThan(0.02);
  await button(page, 'Close the issue’s details').click();
  await expect.poll(async () => (await measureCoverage(page)).selected).toBe(0);
});

test('a pin dropped in 3D keeps its viewpoint and snapshot, and another user restores it', async () => {
  const { link, linkTo, issues, project } = await createSampleProject(service);
  const ana = await visit(link('ana', { view: '3d', isolate: '1' }));
  await button(ana, 'Zoom in').click();
  await button(ana, 'Drop a pin').click();
  await field(ana, '3D view').press('Enter');
  await enter(field(ana, 'Title'), 'Seen in 3D');
  await ana.getByRole('img', { name: 'Snapshot of viewpoint 1' }).waitFor();

  const [{ id, pin, viewpoints }] = await issues();
  const { camera, visibility } = viewpoints[0];
  const towardsPin = pin.position.map((metres, axis) => metres - camera.position[axis]);
  expect(towardsPin.map((metres) => metres / Math.hypot(...towardsPin))).toEqual(
    camera.direction.map((part) => expect.closeTo(part, 2)),
  );
  expect(pin.position).toEqual([expect.closeTo(9.6, -1), expect.closeTo(6, -1), expect.closeTo(1.5, -0.6)]);
  expect(visibility.exceptions.length).toBeGreaterThan(20);
  expect(
    (await service.download(`${project.path}/issues/${id}/viewpoints/${viewpoints[0].id}/snapshot`)).length,
  ).toBeGreaterThan(10_000);

  const ben = await visit(linkTo('ben', `/issues/${id}`));
  await button(ben, 'Restore viewpoint 1').click();
  await button(ben, 'Save this view').click();
  await button(ben, 'Restore viewpoint 2').waitFor();
  const restored = (await issues())[0].viewpoints[1];
  for (const part of ['position', 'direction', 'up'])
    expect(restored.camera[part]).toEqual(camera[part].map((value) => expect.closeTo(value, 3)));
  expect(restored.visibility).toEqual(visibility);
});
