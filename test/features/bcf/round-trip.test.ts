import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { sampleBuilding } from '../../../scripts/sample-building/index.ts';
import {
  bcf,
  canValidateXml,
  components,
  expectValidXml,
  guid,
  JPEG,
  OFFICIAL_FILES,
  PNG,
  resaved,
  topic,
  unzip,
} from '../../support/bcf.ts';
import { fullTopic } from '../../support/bcf-full-topic.ts';
import { member } from '../../support/sdk-clients.ts';
import { useService } from '../../support/service.ts';
import { id, smallHouse } from '../../support/small-house.ts';

const service = useService();
const VERSIONS = ['2.1', '3.0'];

async function importedInto(project, file, query = '') {
  project ??= await service.project();
  return { ...project, report: await service.post(`${project.path}/bcf${query}`, file) };
}
const exported = (project, version, filter = '') => service.download(`${project.path}/bcf?version=${version}${filter}`);
const issuesOf = (project) => service.list(`${project.path}/issues`);

/** Returns all that BCF can carry of a project, with each stored file as its content. */
async function contentOf(project) {
  const api = `/bcf/3.0/projects/${project.id}`;
  const content = [];
  for (const { viewpoints, ...issue } of await issuesOf(project)) {
    const path = `${api}/topics/${issue.id}`;
    const { stage, index, reference_links, bim_snippet } = await service.get(path);
    const [files, related, documents] = await Promise.all(
      ['files', 'related_topics', 'document_references'].map((part) => service.get(`${path}/${part}`)),
    );
    for (const document of documents)
      if (document.document_guid)
        document.text = String(await service.download(`${api}/documents/${document.document_guid}`));
    for (const viewpoint of viewpoints) {
      viewpoint.createdAt = undefined;
      if (viewpoint.snapshot)
        viewpoint.snapshot = (await service.download(`${path}/viewpoints/${viewpoint.id}/snapshot`)).toString('base64');
    }
    content.push({ ...issue, viewpoints, stage, index, reference_links, bim_snippet, files, related, documents });
  }
  return content;
}

describe('a topic with all that BCF has', () => {
  test('is read', async () => {
    const project = await importedInto(undefined, fullTopic);
    expect(project.report).toMatchObject({
      version: '3.0',
      added: 1,
      warnings: [],
      topics: [{ id: guid(1), commentsAdded: 2, viewpointsAdded: 3 }],
    });
    expect(await contentOf(project)).toMatchObject([
      {
        title: 'Tür <3> & 壁',
        description: '  Two lines,\nindented. ',
        status: 'Awaiting client',
        type: 'Clash',
        priority: 'Urgent',
        labels: ['Fire', 'MEP'],
        author: 'eve@example.com',
        external: true,
        assignee: 'kim@example.com',
        assigneeExternal: true,
        createdAt: '2020-01-01T08:00:00.000Z',
        updatedAt: '2020-02-01T00:00:00.000Z',
        updatedBy: 'joe@example.com',
        due: '2020-03-01T12:00:00.000Z',
        stage: 'Design',
        index: 7,
        reference_links: ['https://example.com/?a=1&b=2'],
        bim_snippet: { snippet_type: 'JSON', is_external: false },
        files: [{ filename: 'far.ifc', reference: 'https://example.com/far.ifc' }, { filename: 'near.ifc' }],
        related: [{ related_topic_guid: guid(2) }],
        documents: [{ description: 'The brief', text: 'the brief' }, { url: 'https://example.com/code.pdf' }],
        comments: [
          {
            author: 'joe@example.com',
            external: true,
            text: 'Agreed',
            createdAt: '2020-01-02T00:00:00.000Z',
            updatedBy: 'kim@example.com',
            viewpoint: guid(21),
          },
          { text: '', viewpoint: guid(22) },
        ],
        viewpoints: [
          {
            camera: {
              kind: 'perspective',
              position: [1.5, -2, 3],
              direction: [0, 1, 0],
              up: [0, 0, 1],
              fieldOfView: 35,
              aspectRatio: 1.5,
            },
            selection: [{ id: id('WallA'), originatingSystem: 'Modeller', authoringToolId: '42' }],
            visibility: {
              default: false,
              exceptions: [{ id: id('WallA') }, { id: id('WallB') }],
              spaces: true,
              openings: true,
            },
            coloring: [{ color: '80FF0000', components: [{ id: id('WallB') }] }],
            lines: [{ start: [0, 0, 0], end: [1, 1e-9, 1] }],
            clippingPlanes: [{ location: [0, 0, 2], direction: [0, 0, 1] }],
            bitmaps: [{ image: { type: 'image/jpeg' }, height: 2 }],
            snapshot: PNG.toString('base64'),
          },
          { camera: { kind: 'orthogonal', scale: 12 }, snapshot: JPEG.toString('base64') },
          { snapshot: PNG.toString('base64') },
        ],
      },
    ]);
  });

  test.each(VERSIONS)('comes back the same through %s, and changes nothing at home', async (version) => {
    const project = await importedInto(undefined, fullTopic);
    const file = await exported(project, version);
    const copy = await importedInto(undefined, file);
    expect(await contentOf(copy)).toEqual(await contentOf(project));
    expect(await service.get(`${copy.path}/vocabulary`)).toMatchObject({
      statuses: ['open', 'in-progress', 'resolved', 'closed', 'On hold', 'Awaiting client'],
      labels: ['Acoustics', 'Fire', 'MEP'],
    });
    const again = Object.values(unzip(await exported(copy, version))).map(String);
    expect(again).toEqual(
      expect.arrayContaining(['the brief', 'a model', '{"a":1}', expect.stringMatching(/[">]OPEN["<]/)]),
    );
    expect(Object.keys(unzip(file))).toEqual(
      expect.arrayContaining(['', 'markup.bcf', 'viewpoint.bcfv', 'snapshot.png'].map((name) => `${guid(1)}/${name}`)),
    );
    expect((await importedInto(project, file)).report.topics).toMatchObject([{ outcome: 'unchanged', warnings: [] }]);
  });
});

describe('issues that were made here', () => {
  async function awkwardIssues() {
    const project = await service.project('A "quoted" <name>');
    const issue = await service.post(`${project.path}/issues`, {
      title: ' <b>]]>\x01 ',
      description: ' \n',
      due: '2027-03-31',
      labels: ['a"b'],
    });
    const path = `${project.path}/issues/${issue.id}`;
    await service.post(`${path}/comments`, { text: 'one\r\ntwo' });
    await service.post(`${path}/viewpoints`, {
      selection: [{ id: 'abc~2' }],
      coloring: [{ color: 'ff0000', components: [] }],
      lines: [],
    });
    await service.post(`${path}/viewpoints`, {
      camera: { kind: 'perspective', position: [0, 0, 0], direction: [1, 0, 0], up: [0, 0, 1], fieldOfView: 100 },
    });
    await service.post(`${path}/viewpoints`, { snapshot: JPEG.toString('base64') });
    return importedInto(project, fullTopic);
  }

  test.skipIf(!canValidateXml).each(VERSIONS)('fit the official schemas of %s, however awkward', async (version) => {
    expectValidXml(await exported(await awkwardIssues(), version), version);
  });

  test.each(VERSIONS)('keep what %s has to bend', async (version) => {
    const project = await awkwardIssues();
    const file = await exported(project, version);
    const [copy] = await issuesOf(await importedInto(undefined, file));
    expect(copy).toMatchObject({ type: null, due: '2027-03-31', status: 'open', comments: [{ text: 'one\r\ntwo' }] });
    expect(copy.viewpoints.map(({ camera }) => camera?.fieldOfView)).toEqual([undefined, 100, undefined]);
    expect((await importedInto(project, resaved(file))).report).toMatchObject({
      unchanged: 2,
      topics: [{ warnings: [] }, { warnings: [] }],
    });
  });

  test('are exported by the filters of the issue list, and imported, through the SDK', async () => {
    const { project } = await member(service, { project: await awkwardIssues() }, 'ann', 'reviewer');
    const reply = await project.bcf.export({ label: 'Fire', version: '3.0' });
    expect(reply.headers.get('content-disposition')).toContain('.bcf"');
    expect(await project.bcf.import(await reply.blob())).toMatchObject({ version: '3.0', topics: [{ id: guid(1) }] });
    expect((await project.bcf.vocabulary()).users).toContain('ann');
  });
});

describe('pins', () => {
  const selecting = (n, ...ids) =>
    topic(n, { view: `<Components><Selection>${components(...ids)}</Selection></Components>` });

  test('come from the selection or the header, in the model that has the object', async () => {
    const { project } = await service.model(smallHouse());
    const model = await service.model(smallHouse({ walls: { WallC: { storey: 'Upper' } } }), project);
    const header = `<Header><File IfcSpatialStructureElement="${id('Upper')}"/></Header>`;
    const file = bcf({
      ...selecting(1, id('Unknown'), id('WallC')),
      ...selecting(2, id('Hall')),
      ...topic(3, { header }),
      ...selecting(4, id('Unknown')),
    });
    const { report } = await importedInto(project, file, `?model=${model.id}`);
    expect((await issuesOf(project)).map(({ pin }) => pin)).toMatchObject([
      { model: model.id, object: id('WallC'), storey: id('Upper') },
      { model: model.id, space: id('Hall'), storey: id('Ground') },
      { storey: id('Upper') },
      null,
    ]);
    expect(report.topics[3].warnings).toMatchObject([{ code: 'not-pinned' }]);
  });

  test('are made by a second import once the model is there, unless someone took the pin away', async () => {
    const file = bcf(selecting(1, id('WallA')));
    const project = await importedInto(undefined, file);
    await service.model(smallHouse(), project);
    expect((await importedInto(project, file)).report.topics).toMatchObject([{ outcome: 'updated', changed: ['pin'] }]);
    await service.patch(`${project.path}/issues/${guid(1)}`, { pin: null });
    expect((await importedInto(project, file)).report.unchanged).toBe(1);
  });

  test('without a position are looked at from above, through a section', async () => {
    const model = await service.model(sampleBuilding());
    await expect
      .poll(async () => (await service.get(`${model.path}/revisions/${model.revision}`)).geometry)
      .toBe('ready');
    const [{ id: space, parent }] = await service.list(`${model.path}/objects?class=IfcSpace`);
    await service.post(`${model.project.path}/issues`, { title: 'Room', pin: { model: model.id, space } });
    const room = (await service.get(`${model.path}/storeys/${parent}/plan`)).spaces.find(({ id }) => id === space);
    const [{ viewpoints }] = await issuesOf(await importedInto(undefined, await exported(model.project, '3.0')));
    const [{ camera, clippingPlanes, visibility }] = viewpoints;
    const distance = ((room.bottom + room.top) / 2 - camera.position[2]) / camera.direction[2];
    for (const axis of [0, 1]) {
      const along = room.polygons.flat(2).map((point) => point[axis]);
      expect(camera.position[axis] + camera.direction[axis] * distance).toBeCloseTo(
        (Math.min(...along) + Math.max(...along)) / 2,
      );
    }
    expect(clippingPlanes[0].location[2]).toSatisfy((z) => z > room.bottom && z < room.top);
    expect(visibility.spaces).toBe(true);
  });

  test.each(VERSIONS)('travel through %s as a viewpoint, and come back', async (version) => {
    const [model, other, third] = await Promise.all([1, 2, 3].map(() => service.model(smallHouse())));
    const places = [
      { space: id('Hall'), object: id('WallA'), position: [100, 200, 1] },
      { space: id('Attic') },
      { storey: id('Upper') },
    ];
    for (const pin of places)
      await service.post(`${model.project.path}/issues`, { title: 'Here', pin: { model: model.id, ...pin } });
    const pins = (await issuesOf(model.project)).map(({ pin }) => pin);
    const file = await exported(model.project, version);
    if (canValidateXml) expectValidXml(file, version);

    const copies = await issuesOf(await importedInto(other.project, file));
    expect(copies.map(({ pin }) => pin)).toEqual(pins.map((pin) => ({ ...pin, model: other.id })));
    const [{ camera, selection, snapshot }] = copies[0].viewpoints;
    const distance = (1 - camera.position[2]) / camera.direction[2];
    expect(distance).toBeGreaterThan(1);
    expect([0, 1].map((axis) => camera.position[axis] + camera.direction[axis] * distance)).toEqual([
      expect.closeTo(100),
      expect.closeTo(200),
    ]);
    expect([selection, snapshot.type]).toEqual([[{ id: id('WallA') }], 'image/png']);

    const throughAnotherTool = await issuesOf(await importedInto(third.project, resaved(file)));
    expect(throughAnotherTool.map(({ pin }) => pin)).toEqual(
      pins.map(({ position: _, ...pin }) => ({ ...pin, model: third.id })),
    );
    for (const returned of [file, resaved(file)])
      expect((await importedInto(model.project, returned)).report.unchanged).toBe(3);
  });
});

test.skipIf(!existsSync(OFFICIAL_FILES))("buildingSMART's fullest test files come back the same", async () => {
  const names = readdirSync(OFFICIAL_FILES).filter((name) =>
    /(maximum|bitmap|pdf|snippet|labels|clipping).*\.bcf$/.test(name),
  );
  expect(names).not.toEqual([]);
  for (const [n, name] of names.entries()) {
    const project = await importedInto(undefined, readFileSync(`${OFFICIAL_FILES}/${name}`));
    const copy = await importedInto(undefined, await exported(project, VERSIONS[n % 2]));
    expect(await contentOf(copy), name).toEqual(await contentOf(project));
  }
});
