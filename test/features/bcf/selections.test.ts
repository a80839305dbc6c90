import { describe, expect, test } from 'vitest';
import {
  bcf,
  canValidateXml,
  components,
  edited,
  expectValidXml,
  guid,
  resaved,
  stripped,
  topic,
  unzip,
} from '../../support/bcf.ts';
import { useService } from '../../support/service.ts';
import { id, smallHouse } from '../../support/small-house.ts';

const service = useService();

const house = () => smallHouse({ walls: { WallA: {}, WallB: {}, WallC: { storey: 'Upper' }, WallD: {} } });
const CAMERA = { kind: 'perspective', position: [9, -9, 5], direction: [0, 1, 0], up: [0, 0, 1], fieldOfView: 50 };

const objectsIn = (model, names) => names.map((name) => ({ model: model.id, object: id(name) }));
const selecting = (...names) => `<Components><Selection>${components(...names.map(id))}</Selection></Components>`;
const send = (project, file, query = '') => service.post(`${project.path}/bcf${query}`, file);

const CASES = [
  { pin: { object: id('WallA') }, saved: [] },
  { pin: { object: id('WallA') }, saved: ['WallC', 'WallA'] },
  { pin: { space: id('Hall') }, saved: ['WallC'] },
  { pin: { storey: id('Ground') }, saved: ['WallC', 'WallB'] },
  { pin: { object: id('WallA') }, objects: ['WallA', 'WallB', 'WallC'] },
  { pin: { object: id('WallA') }, objects: ['WallC'], saved: ['WallB', 'WallD'] },
  { pin: { space: id('Hall') }, objects: ['WallB', 'WallC'] },
  { objects: ['WallB', 'WallC'], saved: ['WallD'] },
];

/** Raises an issue for each case. `saved` lists what a saved camera selects. */
async function raiseCases() {
  const model = await service.model(house());
  for (const [n, { pin, objects = [], saved }] of CASES.entries()) {
    const issues = `${model.project.path}/issues`;
    const where = { pin: pin && { model: model.id, ...pin }, objects: objectsIn(model, objects) };
    await service.post(issues, { id: guid(n), title: `Case ${n}`, ...where });
    const selection = saved?.map((name) => ({ id: id(name) }));
    if (saved) await service.post(`${issues}/${guid(n)}/viewpoints`, { camera: CAMERA, selection });
  }
  return model;
}

const placesIn = async ({ project }) =>
  (await service.list(`${project.path}/issues`)).map(({ pin, objects, viewpointCount }) => ({
    pin: pin && [pin.storey, pin.space, pin.object],
    objects: objects.map(({ object }) => object),
    viewpoints: Math.max(viewpointCount, 1),
  }));

describe.each(['2.1', '3.0'])('in %s', (version) => {
  const exported = ({ project }) => service.download(`${project.path}/bcf?version=${version}`);

  test('one viewpoint selects the pinned object and all the objects, in a file and through the API', async () => {
    const model = await raiseCases();
    const file = await exported(model);
    if (canValidateXml) expectValidXml(file, version);
    for (const [n, { pin, objects = [] }] of CASES.entries()) {
      const wanted = [...new Set([pin?.object ?? [], objects.map(id)].flat())];
      if (!wanted.length) continue;
      const views = Object.entries(unzip(file)).filter(([name]) => name.startsWith(guid(n)) && name.endsWith('.bcfv'));
      expect(views.map(([, view]) => String(view).match(/(?<=IfcGuid=")[^"]+/g))).toContainEqual(wanted);

      const path = `/bcf/${version}/projects/${model.project.id}/topics/${guid(n)}/viewpoints`;
      const last = `${path}/${(await service.get(path)).at(-1).guid}`;
      expect((await service.get(`${last}/selection`)).selection.map(({ ifc_guid }) => ifc_guid)).toEqual(wanted);
      await service.download(`${last}/snapshot`);
    }
  });

  test.each([
    ['keeps the companion file', edited],
    ['drops the companion file', resaved],
    ['drops the link too', stripped],
  ])('pins and objects come back from a tool that %s, and a round trip adds nothing', async (_, tool) => {
    const [model, other] = await Promise.all([raiseCases(), service.model(house())]);
    const places = await placesIn(model);
    const file = tool(await exported(model));
    const expectNothingAdded = async ({ project }, returned) =>
      expect((await send(project, returned)).topics).toMatchObject(
        CASES.map(() => ({ outcome: 'unchanged', warnings: [] })),
      );

    await send(other.project, file);
    expect(await placesIn(other)).toEqual(places);
    for (const returned of [file, tool(await exported(other))])
      for (const target of [model, other]) await expectNothingAdded(target, returned);

    for (const n of CASES.keys()) await service.delete(`${model.project.path}/issues/${guid(n)}`);
    await send(model.project, file, '?restore=true');
    expect(await placesIn(model)).toEqual(places);
  });
});

test('a selection of several becomes the objects, across models, and what no model has is reported', async () => {
  const model = await service.model(house());
  const second = await service.model(smallHouse({ walls: { WallB: {}, Duct: {} } }), model.project);
  const file = bcf({
    ...topic(1, { view: selecting('WallA', 'WallB', 'Duct', 'Unknown') }),
    ...topic(2, { view: selecting('WallA') }),
  });
  expect((await send(model.project, file)).topics).toMatchObject([
    { warnings: [{ code: 'objects-not-found', detail: expect.stringContaining('1 of') }] },
    { warnings: [] },
  ]);
  expect(await service.list(`${model.project.path}/issues`)).toMatchObject([
    {
      pin: { object: id('WallA') },
      objects: [...objectsIn(model, ['WallA', 'WallB']), ...objectsIn(second, ['Duct'])],
    },
    { pin: { object: id('WallA') }, objects: [] },
  ]);
});

test('objects arrive with their model, and those taken away here stay away', async () => {
  const project = await service.project();
  const path = `${project.path}/issues/${guid(1)}`;
  const file = bcf(topic(1, { view: selecting('WallA', 'WallB') }));
  await send(project, file);
  const model = await service.model(house(), project);
  expect((await send(project, file)).topics).toMatchObject([{ changed: ['pin', 'objects'] }]);
  const exported = resaved(await service.download(`${project.path}/bcf`));
  const objects = objectsIn(model, ['WallB']);
  await service.patch(path, { objects });
  for (const old of [file, exported]) expect((await send(project, old)).unchanged).toBe(1);
  expect((await service.get(path)).objects).toEqual(objects);
});

test('a viewpoint that another tool has added brings its objects', async () => {
  const model = await service.model(house());
  const issue = { id: guid(1), title: 'Topic 1', objects: objectsIn(model, ['WallA']) };
  await service.post(`${model.project.path}/issues`, issue);
  await send(model.project, bcf(topic(1, { view: selecting('WallB', 'WallC') })));
  const { objects } = await service.get(`${model.project.path}/issues/${guid(1)}`);
  expect(objects).toEqual(objectsIn(model, ['WallA', 'WallB', 'WallC']));
});

test('a pin that was moved travels, though the topic still has what it was first pinned by', async () => {
  const [model, other] = await Promise.all([service.model(house()), service.model(house())]);
  const header = `<Header><File IfcSpatialStructureElement="${id('Hall')}"/></Header>`;
  await send(model.project, bcf(topic(1, { header, view: selecting('WallA') })));
  await service.patch(`${model.project.path}/issues/${guid(1)}`, { pin: { model: model.id, object: id('WallC') } });
  await send(other.project, stripped(await service.download(`${model.project.path}/bcf`)));
  expect((await placesIn(other))[0].pin).toEqual([id('Upper'), undefined, id('WallC')]);
});

test('a pinned object that the other project lacks is reported, and stays in its viewpoint', async () => {
  const [model, other] = await Promise.all([raiseCases(), service.model(smallHouse({ walls: { WallC: {} } }))]);
  const { topics } = await send(other.project, await service.download(`${model.project.path}/bcf`));
  expect(topics[1]).toMatchObject({ viewpointsAdded: 2, warnings: [{ code: 'objects-not-found' }] });
});

test('an issue with 10,000 objects travels whole', async () => {
  const names = Array.from({ length: 10_000 }, (_, n) => `W${n}x`);
  const file = smallHouse({ walls: Object.fromEntries(names.map((name) => [name, {}])) });
  const [model, other] = await Promise.all([service.model(file), service.model(file)]);
  const issue = { id: guid(1), title: 'All', pin: { model: model.id, object: id('Building') } };
  await service.post(`${model.project.path}/issues`, { ...issue, objects: objectsIn(model, names) });
  const report = await send(other.project, resaved(await service.download(`${model.project.path}/bcf`)));
  expect(report.topics).toMatchObject([{ warnings: [] }]);
  expect((await service.get(`${other.project.path}/issues/${guid(1)}`)).objects).toEqual(objectsIn(other, names));
});
