import { parseXml } from '@rgrove/parse-xml';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { Plan } from '../../../core/schemas/plans.ts';
import { areaOf, contains } from '../../../geometry/plans/flat/rings.ts';
import { sampleBuilding } from '../../../scripts/sample-building/index.ts';
import { rectangle, Scene } from '../../geometry/plans/scene.ts';
import { member } from '../../support/sdk-clients.ts';
import { useService } from '../../support/service.ts';
import { id, smallHouse } from '../../support/small-house.ts';

const service = useService();

const geometryOf = async (model) => (await service.get(`${model.path}/revisions/${model.revision}`)).geometry;
const planPath = (model, storey) => `${model.path}/storeys/${storey}/plan`;
const nameOf = (model) => `${model.project.id}/${model.id}/${model.revision}`;
const sql = (model, query, ...bindings) => service.sql('RevisionObject', nameOf(model), query, ...bindings);
const pinAt = (model, position) =>
  service.post(`${model.project.path}/issues`, { title: 'Here', pin: { model: model.id, position } });

async function uploadAndDraw(file) {
  const model = await service.model(file);
  await vi.waitUntil(async () => (await geometryOf(model)) === 'ready', { timeout: 100_000 });
  return model;
}

describe('the sample building', () => {
  let model;
  let nodes;
  const plan = (storey) => service.get(planPath(model, nodes[storey]));

  beforeAll(async () => {
    model = await uploadAndDraw(sampleBuilding());
    nodes = Object.fromEntries(
      (await service.get(`${model.path}/structure`)).nodes.map((node) => [node.name, node.id]),
    );
  });

  test('has plans that fit their schema', async () => {
    const ground = await plan('Ground floor');
    expect(Plan.parse(ground)).toEqual(ground);
    expect(ground).toMatchObject({
      revision: model.revision,
      elevation: 0,
      bounds: { min: [-0.18, -0.18], max: [19.38, 12.18] },
    });
    expect(areaOf(ground.outline)).toBeCloseTo(19.56 * 12.36);
    expect(ground.spaces.map(({ longName }) => longName).slice(0, 3)).toEqual(['Café', "Children's library", 'Foyer']);
    expect(new Set(ground.elements.map((element) => element.class))).toEqual(
      new Set(['IfcWall', 'IfcDoor', 'IfcWindow', 'IfcColumn']),
    );
    expect(ground.stairs).toHaveLength(1);
    expect(ground.stairs[0].walkingLine).toEqual([
      [6.75, 8],
      [6.75, 11.17],
      [8.25, 11.17],
      [8.25, 8],
    ]);
  });

  test("keeps a room's label off the stair in it", async () => {
    const { spaces, stairs } = await plan('First floor');
    const { point, height } = spaces.find(({ longName }) => longName === 'Stair').label;
    expect(stairs.map(({ arriving }) => arriving)).toEqual([true, undefined]);
    expect(contains(stairs[1].polygons, [point[0] - 0.5, point[1] + height / 2 - 0.01])).toBe(false);
  });

  test('shows both halves of the split level on its plan, and each on its own', async () => {
    const names = async (storey) => (await plan(storey)).spaces.map(({ longName }) => longName);
    expect(await names('Studio level')).toEqual(['Studio', 'Archive']);
    expect((await names('Second floor')).sort()).toEqual(
      [...(await names('Gallery level')), 'Studio', 'Archive'].sort(),
    );
  });

  test.each([
    ['in a room', [3, 3, 1], '0.02', 'Ground floor'],
    ['on its floor', [3, 3, 3.4], '1.01', 'First floor'],
    ['on its outline', [0.18, 3, 1], '0.02', 'Ground floor'],
    ['under the raised half of the split level', [16, 3, 7], '1.03', 'First floor'],
    ['on the raised half', [16, 3, 7.5], '2.03', 'Studio level'],
    ['in a wall of the lower half, above the floor of the other', [9, 10, 8], undefined, 'Gallery level'],
    ['in a slab', [3, 3, 3.3], undefined, 'Ground floor'],
    ['outside', [50, 50, 4], undefined, 'First floor'],
    ['deep under it', [3, 3, -20], undefined, undefined],
  ])('places a pin %s', async (_, position, space, storey) => {
    const { pin } = await pinAt(model, position);
    expect([pin.space, pin.storey]).toEqual([nodes[space], nodes[storey]]);
  });

  test('is served to a viewer through the SDK, also after the object has left memory', async () => {
    const { plans } = (await member(service, model, 'vera', 'viewer')).model;
    const before = await plan('Ground floor');
    await service.evict('RevisionObject', nameOf(model));
    expect(await plans.get(nodes['Ground floor'])).toEqual(before);
    const svg = parseXml(await plans.svg(nodes['Ground floor'])).root;
    expect(svg.attributes.viewBox).toBe('0 0 2156 1436');
    expect(svg.children.filter((child) => child.name === 'text').map(({ text }) => text)).toEqual(
      expect.arrayContaining(['Café', '0.02', '46.7 m²']),
    );
  });

  test('has no plan for what is not a storey', async () => {
    for (const other of [nodes['0.02'], 'nothing'])
      expect(await service.problem('GET', planPath(model, other))).toMatchObject({ status: 404 });
  });
});

test('a pin is in the smallest space that holds it, not in a hole, and a FootPrint reaches to the next storey', async () => {
  const scene = new Scene();
  const ground = scene.storey('Ground', 0);
  scene.storey('Upper', 3);
  scene.space(
    'Hall',
    ground,
    scene.shape('FootPrint', scene.ring(rectangle(0, 0, 10, 10)), scene.ring(rectangle(7, 7, 9, 9))),
  );
  scene.space('Booth', ground, scene.body(rectangle(1, 1, 3, 3), 0, 2));
  const model = await uploadAndDraw(scene.text);
  const places = [];
  for (const position of [
    [2, 2, 1],
    [2, 2, 2.9],
    [2, 2, 3.1],
    [8, 8, 1],
  ]) {
    const { pin } = await pinAt(model, position);
    places.push([pin.space, pin.storey]);
  }
  expect(places).toEqual([
    [id('Booth'), id('Ground')],
    [id('Hall'), id('Ground')],
    [undefined, id('Upper')],
    [undefined, id('Ground')],
  ]);
});

test("names stay text in the SVG, and an earlier revision's plan stays readable", async () => {
  const scene = new Scene();
  scene.space('Room', scene.storey('Ground', 0), scene.body(rectangle(0, 0, 40, 9), 0, 3));
  const name = '</text><script>alert("&")</script>';
  const model = await uploadAndDraw(scene.text.replace("'Room'", `'${name}\\X\\00'`).replace("'Ground'", `'${name}'`));
  await service.revise(model, smallHouse());
  const reply = await service.ok('GET', `${planPath(model, id('Ground'))}.svg?revision=${model.revision}`);
  expect(reply.headers.get('content-type')).toContain('image/svg+xml');
  expect(reply.headers.get('content-security-policy')).toContain("default-src 'none'");
  const { children } = parseXml(await reply.text()).root;
  expect(children.filter((child) => child.text.trim() === name).map((child) => child.name)).toEqual(['title', 'text']);
  expect(await service.get(planPath(model, id('Ground')))).toMatchObject({
    bounds: null,
    spaces: [],
    elements: [],
    stairs: [],
  });
});

describe('drawing that is cut off', () => {
  const scene = new Scene();
  const ground = scene.storey('Ground', 0);
  const rooms = ['A', 'B', 'C'].map((name, n) =>
    Number(scene.space(name, ground, scene.body(rectangle(n, 0, n + 1, 1), 0, 3)).ref.slice(1)),
  );
  const spacesOf = async (model) =>
    (await service.get(planPath(model, id('Ground')))).spaces.map(({ name }) => name).sort();

  /** Makes a model that is stored as if its object had died after the first room. */
  async function interruptedModel(trying = null) {
    const model = await uploadAndDraw(scene.text);
    await sql(model, 'DELETE FROM plan_spaces WHERE record > ?', rooms[0]);
    await sql(model, "UPDATE plan_progress SET state = 'pending', after = ?, trying = ?", rooms[0], trying);
    return model;
  }

  async function resume(model, failures) {
    await sql(model, "INSERT INTO jobs VALUES ('draw', '', 'null', 0, ?, '')", failures);
    // Any job sets the alarm again.
    await service.get(`${model.path}/changes?from=${model.revision}`);
  }

  test('resumes, answers a request that was waiting, and places the pins made meanwhile', async () => {
    const model = await interruptedModel();
    const issue = await pinAt(model, [2.5, 0.5, 1]);
    expect(issue.pin.space).toBeUndefined();
    await resume(model, 1);
    const { plans } = (await member(service, model, 'vera', 'viewer')).model;
    expect((await plans.get(id('Ground'))).spaces).toHaveLength(3);
    await expect
      .poll(async () => (await service.get(`${model.project.path}/issues/${issue.id}`)).pin)
      .toMatchObject({ space: id('C'), storey: id('Ground') });
  });

  test('passes over the object that it died on, with a finding', async () => {
    const model = await interruptedModel(rooms[1]);
    await resume(model, 3);
    await expect.poll(() => spacesOf(model)).toEqual(['A', 'C']);
    expect(await service.list(`${model.path}/findings?code=bad-geometry`)).toMatchObject([{ object: id('B') }]);
  });

  const isSearched = async (model) => (await sql(model, "SELECT 1 FROM reading WHERE status ->> 'audited'")).length;

  async function unsearched() {
    const model = await interruptedModel();
    await expect.poll(() => sql(model, 'SELECT kind FROM jobs')).toEqual([]);
    await sql(model, "UPDATE reading SET status = json_remove(status, '$.audited')");
    return model;
  }

  test('does not keep a request for findings waiting', async () => {
    const model = await unsearched();
    expect(await isSearched(model)).toBe(0);
    await service.get(`${model.path}/findings`);
    expect(await isSearched(model)).toBe(1);
    expect(await sql(model, 'SELECT state FROM plan_progress')).toEqual([{ state: 'pending' }]);
  });

  test.each([
    ['succeeds', 1],
    ['fails', 8],
  ])('is followed by the search for flaws, unasked, when it %s', async (_, failures) => {
    const model = await unsearched();
    await resume(model, failures);
    await expect.poll(() => isSearched(model)).toBe(1);
  });

  test('fails in the end, and leaves the revision ready', async () => {
    const model = await interruptedModel();
    await resume(model, 8);
    await expect
      .poll(() => service.get(`${model.path}/revisions/${model.revision}`))
      .toMatchObject({ status: 'ready', geometry: 'failed' });
    expect(await service.problem('GET', planPath(model, id('Ground')))).toMatchObject({
      status: 409,
      code: 'geometry-failed',
    });
  });
});
