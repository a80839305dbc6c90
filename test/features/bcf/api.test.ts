import { BcfApi, Configuration } from '@bimdata/typescript-fetch-api-client';
import { describe, expect, test } from 'vitest';
import { canValidateJson, expectValidJson, guid, JPEG, PNG } from '../../support/bcf.ts';
import { fullTopic } from '../../support/bcf-full-topic.ts';
import { member } from '../../support/sdk-clients.ts';
import { useService } from '../../support/service.ts';
import { id, smallHouse } from '../../support/small-house.ts';
import { GitHub } from '../../support/stand-ins/github.ts';
import { connected } from '../../support/stand-ins/mirrored.ts';

const service = useService();

async function signedIn(version, project?, user = 'ann', role = 'reviewer') {
  project ??= await service.project();
  const { token } = await service.grant(project, user, role);
  const base = `/bcf/${version}/projects/${project.id}`;
  const send = (method, path, body?, headers?) => service.send(method, base + path, { body, token, headers });
  const json = (method) => async (path, body?) => (await service.ok(method, base + path, { body, token })).json();
  const status = async (...request) => (await send(...request)).status;
  return { project, token, send, status, get: json('GET'), post: json('POST'), put: json('PUT') };
}

const point = (x, y, z) => ({ x, y, z });
const VIEW = {
  perspective_camera: {
    camera_view_point: point(1, 2, 3),
    camera_direction: point(0, 1, 0),
    camera_up_vector: point(0, 0, 1),
    field_of_view: 70,
  },
  lines: [{ start_point: point(0, 0, 0), end_point: point(1, 1, 1) }],
  clipping_planes: [{ location: point(0, 0, 2), direction: point(0, 0, 1) }],
};
const COMPONENTS = {
  selection: [{ ifc_guid: id('WallA'), authoring_tool_id: '42' }],
  coloring: [{ color: 'FF0000', components: [{ ifc_guid: id('WallB') }] }],
  visibility: { exceptions: [{ ifc_guid: id('WallA') }], view_setup_hints: { spaces_visible: true } },
};

describe.each(['2.1', '3.0'])('BCF API %s', (version) => {
  test('a topic and its comment appear live, pinned by the viewpoint that follows', async () => {
    const model = await service.model(smallHouse());
    const board = await (await member(service, model, 'bob')).board();
    const { post, get, send } = await signedIn(version, model.project);
    const topic = await post('/topics', {
      title: 'Clash',
      topic_status: 'In Progress',
      labels: ['Fire', null],
      priority: '',
      unknown: 1,
    });
    const path = `/topics/${topic.guid.toUpperCase()}`;
    const bitmaps = [
      {
        bitmap_data: JPEG.toString('base64'),
        location: point(0, 0, 0),
        normal: point(0, 1, 0),
        up: point(0, 0, 1),
        height: 1,
      },
    ];
    const view = await post(`${path}/viewpoints`, {
      ...VIEW,
      bitmaps,
      components: COMPONENTS,
      snapshot: { snapshot_data: PNG.toString('base64') },
    });
    await post(`${path}/comments`, { comment: 'See here', viewpoint_guid: view.guid });
    await expect
      .poll(() => board.list())
      .toMatchObject([
        {
          id: topic.guid,
          author: 'ann',
          external: false,
          status: 'in-progress',
          labels: ['Fire'],
          priority: null,
          pin: { object: id('WallA'), storey: id('Ground') },
        },
      ]);
    expect((await service.get(`${model.project.path}/issues/${topic.guid}`)).comments).toMatchObject([
      { text: 'See here', viewpoint: view.guid },
    ]);

    const viewpoint = `${path}/viewpoints/${view.guid}`;
    expect(await get(viewpoint)).toMatchObject({ ...VIEW, snapshot: { snapshot_type: 'png' } });
    for (const part of Object.keys(COMPONENTS))
      expect(await get(`${viewpoint}/${part}`)).toMatchObject({ [part]: COMPONENTS[part] });
    expect((await get(`${viewpoint}/visibility`)).visibility.default_visibility).toBe(false);
    const bytes = async (part) => Buffer.from(await (await send('GET', `${viewpoint}/${part}`)).arrayBuffer());
    expect([await bytes('snapshot'), await bytes(`bitmaps/${view.bitmaps[0].guid}`)]).toEqual([PNG, JPEG]);
  });

  test('a PUT changes only the fields that differ', async () => {
    const model = await service.model(smallHouse());
    const { get, put } = await signedIn(version, model.project);
    const fields = {
      title: 'Door',
      due: '2027-03-31',
      assignee: 'bob',
      labels: ['a', 'b'],
      pin: { model: model.id, space: id('Hall') },
    };
    const issue = await service.post(`${model.project.path}/issues`, fields);
    const [path, own] = [`/topics/${issue.id}`, `${model.project.path}/issues/${issue.id}`];
    const topic = await get(path);
    expect(await put(path, topic)).toEqual(topic);
    await put(`${path}/files`, await get(`${path}/files`));
    expect(await get(path)).toEqual(topic);
    expect(
      await put(path, { ...topic, topic_status: 'Closed', assigned_to: undefined, stage: 'Design' }),
    ).toMatchObject({ stage: 'Design' });
    expect(await service.get(own)).toMatchObject({ ...fields, status: 'closed', assignee: null });
    const [, ...changes] = await service.list(`${own}/history`);
    expect(changes.map(({ changes }) => Object.keys(changes))).toEqual([['status', 'assignee']]);
  });

  test.skipIf(!canValidateJson)('replies fit the official schemas', async () => {
    const model = await service.model(smallHouse());
    const { get, post, send } = await signedIn(version, model.project, 'ann', 'admin');
    await service.post(`${model.project.path}/bcf`, fullTopic);
    await post('/topics', { title: 'Bare' });
    const [topic, view] = [`/topics/${guid(1)}`, `/topics/${guid(1)}/viewpoints/${guid(21)}`];
    const replies = {
      '': 'Project/project',
      '/extensions': 'Project/extensions',
      '/topics': 'Collaboration/Topic/topic',
      '/documents': 'Collaboration/Document/document',
      [`${topic}/comments`]: 'Collaboration/Comment/comment',
      [`${topic}/viewpoints`]: 'Collaboration/Viewpoint/viewpoint',
      [`${topic}/files`]: 'Collaboration/File/file',
      [`${topic}/related_topics`]: 'Collaboration/RelatedTopic/related_topic',
      [`${topic}/document_references`]: 'Collaboration/DocumentReference/document_reference',
      ...Object.fromEntries(
        Object.keys(COMPONENTS).map((part) => [`${view}/${part}`, `Collaboration/Viewpoint/${part}`]),
      ),
    };
    for (const [path, schema] of Object.entries(replies)) {
      const items = [await get(`${path}?includeAuthorization=true`)].flat();
      expect(items, path).not.toEqual([]);
      for (const item of items) expectValidJson(item, `${version}/${schema}_GET`);
    }
    expectValidJson({ message: (await (await send('GET', `/topics/${guid(9)}`)).json()).message }, `${version}/error`);
    const discovery = {
      '2.1': {
        '/bcf/versions': '2.1/Public/versions',
        '/bcf/2.1/auth': '2.1/Authentication/auth',
        '/bcf/2.1/current-user': '2.1/User/user',
      },
      '3.0': {
        '/foundation/versions': 'foundation-1.0/versions',
        '/foundation/1.0/auth': 'foundation-1.0/auth',
        '/foundation/1.0/current-user': 'foundation-1.0/user',
      },
    };
    for (const [path, schema] of Object.entries(discovery[version]))
      expectValidJson(await service.get(path), `${schema}_GET`);
    if (version === '3.0')
      expectValidJson(await get('/files_information'), '3.0/Collaboration/File/project_files_information_GET');
  });
});

test('roles hold, and the actions listed say so', async () => {
  const ann = await signedIn('3.0');
  const [bob, viewer, admin] = await Promise.all(
    [
      ['bob', 'reviewer'],
      ['vic', 'viewer'],
      ['ada', 'admin'],
    ].map((who) => signedIn('3.0', ann.project, ...who)),
  );
  const path = `/topics/${(await ann.post('/topics', { title: 'Mine' })).guid}`;
  const comment = `${path}/comments/${(await ann.post(`${path}/comments`, { comment: 'Mine' })).guid}`;
  const view = `${path}/viewpoints/${(await ann.post(`${path}/viewpoints`, VIEW)).guid}`;
  const body = { title: 'x', comment: 'x', name: 'x' };
  for (const request of [
    ['POST', '/topics'],
    ['PUT', path],
    ['POST', `${path}/comments`],
    ['POST', `${path}/viewpoints`],
    ['PUT', `${path}/files`],
    ['POST', '/documents'],
  ])
    expect(await viewer.status(...request, body), request.join()).toBe(403);
  for (const request of [
    ['DELETE', path],
    ['DELETE', view],
    ['DELETE', comment],
    ['PUT', comment, body],
    ['PUT', '', body],
  ])
    expect(await bob.status(...request), request.join()).toBe(403);
  const actions = async (caller) => (await caller.get(`${path}?includeAuthorization=true`)).authorization.topic_actions;
  expect([
    await actions(viewer),
    (await actions(bob)).includes('delete'),
    (await actions(ann)).includes('delete'),
  ]).toEqual([[], false, true]);
  expect(await ann.put(comment, body)).toMatchObject({ comment: 'x', modified_author: 'ann' });
  expect([
    await ann.status('DELETE', comment),
    await ann.status('DELETE', view),
    await admin.status('DELETE', path),
    await ann.status('GET', path),
  ]).toEqual([200, 200, 200, 404]);

  const stranger = await signedIn('3.0');
  expect((await service.get('/bcf/3.0/projects', stranger.token)).map(({ project_id }) => project_id)).toEqual([
    stranger.project.id,
  ]);
  const statusWith = async (token) =>
    (await service.send('GET', `/bcf/3.0/projects/${ann.project.id}/topics`, { token })).status;
  expect([await statusWith(stranger.token), await statusWith(null)]).toEqual([404, 401]);
});

test('a GUID is used once, an Idempotency-Key has one effect, and errors are messages', async () => {
  const { send, status, get } = await signedIn('3.0');
  const topic = { guid: guid(1), title: 'Once' };
  const key = { 'idempotency-key': 'k' };
  expect([
    await status('POST', '/topics', topic, key),
    await status('POST', '/topics', topic, key),
    await status('POST', '/topics', topic),
  ]).toEqual([201, 201, 409]);
  for (const [part, body] of [
    ['comments', { comment: 'x' }],
    ['viewpoints', VIEW],
    ['document_references', { url: 'https://example.com' }],
  ]) {
    const path = `/topics/${guid(1)}/${part}`;
    const twice = async (...request) => [
      await status('POST', path, ...request),
      await status('POST', path, ...request),
    ];
    expect([...(await twice(body, key)), ...(await twice({ ...body, guid: guid(2) }))]).toEqual([201, 201, 201, 409]);
    expect(await get(path)).toHaveLength(2);
  }
  for (const [request, code, message] of [
    [['POST', '/topics', { title: ' ' }], 400, /title/],
    [['POST', `/topics/${guid(1)}/viewpoints`, { snapshot: { snapshot_data: 'AAAA' } }], 400, /PNG or JPEG/],
    [['POST', `/topics/${guid(1)}/comments`, { comment: 'x', viewpoint_guid: guid(9) }], 404, /no viewpoint/],
    [['GET', '/topics?$filter=colour eq 1'], 400, /colour/],
    [['POST', `/topics/${guid(1)}/viewpoints`, { components: COMPONENTS }], 400, /needs a camera/],
    [['GET', '/nowhere'], 404, /no such route/],
  ]) {
    const reply = await send(...request);
    expect([reply.status, (await reply.json()).message]).toEqual([code, expect.stringMatching(message)]);
  }
});

test('lists are filtered and sorted, and a comment makes its topic count as modified', async () => {
  const { get, post, send, status } = await signedIn('3.0');
  const first = await post('/topics', { title: 'A', labels: ['Fire'], stage: 'Design' });
  const second = await post('/topics', { title: 'B', topic_status: 'closed' });
  const titles = async (query) => (await get(`/topics?${query}`)).map(({ title }) => title);
  expect(await titles("$filter=labels/any(l: l eq 'Fire') and stage eq 'Design'")).toEqual(['A']);
  expect(await titles("$filter=topic_status eq 'Closed'")).toEqual(['B']);
  expect(await titles('$orderby=server_assigned_id desc&$top=1')).toEqual(['B']);

  const etag = { 'if-none-match': (await send('GET', '/topics')).headers.get('etag') };
  expect(await status('GET', '/topics', undefined, etag)).toBe(304);
  await post(`/topics/${first.guid}/comments`, { comment: 'Later' });
  expect(await status('GET', '/topics', undefined, etag)).toBe(200);
  expect(await titles(`$filter=modified_date gt ${second.modified_date.replace('Z', '+00:00')}`)).toEqual(['A']);
  expect(await get(`/topics/${first.guid}/comments?$filter=author eq 'bob'`)).toEqual([]);
});

test('a pin shows as a viewpoint and a file, and is kept once a comment refers to it', async () => {
  const model = await service.model(smallHouse());
  const { get, post, send } = await signedIn('3.0', model.project);
  const issue = await service.post(`${model.project.path}/issues`, {
    title: 'Here',
    pin: { model: model.id, space: id('Hall') },
  });
  const path = `/topics/${issue.id}`;
  const [view] = await get(`${path}/viewpoints`);
  const snapshotType = async () =>
    (await send('GET', `${path}/viewpoints/${view.guid}/snapshot`)).headers.get('content-type');
  expect(await get(`${path}/viewpoints/${view.guid}/selection`)).toEqual({ selection: [{ ifc_guid: id('Hall') }] });
  expect(await get(`${path}/files`)).toMatchObject([
    { ifc_project: id('Project'), ifc_spatial_structure_element: id('Hall'), filename: 'model.ifc' },
  ]);
  expect(await snapshotType()).toBe('image/png');
  await post(`${path}/comments`, { comment: 'This one', viewpoint_guid: view.guid });
  await service.patch(`${model.project.path}/issues/${issue.id}`, { pin: null });
  expect([await get(`${path}/viewpoints`), await snapshotType()]).toEqual([[view], 'image/png']);
});

test('a topic is mirrored to the tracker, and closed there by a PUT', async () => {
  const { project, remote, idle } = await connected(service, GitHub);
  const { post, put } = await signedIn('2.1', project);
  const topic = await post('/topics', { title: 'From a desktop tool' });
  await put(`/topics/${topic.guid}`, { ...topic, topic_status: 'Closed' });
  await idle();
  expect(remote.issues).toMatchObject([{ title: expect.stringContaining('From a desktop tool'), closed: true }]);
});

test('documents and related topics are kept', async () => {
  const { get, post, put, send } = await signedIn('3.0');
  const path = `/topics/${(await post('/topics', { title: 'Papers' })).guid}`;
  const document = await (
    await send('POST', '/documents', 'the text', { 'content-disposition': "attachment; filename*=UTF-8''a+%C3%BC.txt" })
  ).json();
  const reference = await post(`${path}/document_references`, { document_guid: document.guid });
  await put(`${path}/document_references/${reference.guid}`, {
    document_guid: document.guid,
    description: 'Read this',
  });
  await put(`${path}/related_topics`, [{ related_topic_guid: guid(2) }]);
  expect([document.filename, await (await send('GET', `/documents/${document.guid}`)).text()]).toEqual([
    'a+ü.txt',
    'the text',
  ]);
  expect(await get(`${path}/document_references`)).toEqual([{ ...reference, description: 'Read this' }]);
  expect(await get(`${path}/related_topics`)).toEqual([{ related_topic_guid: guid(2) }]);
});

test("BIMData's client creates, changes, lists and deletes topics", async () => {
  const { project, token } = await signedIn('2.1');
  const client = new BcfApi(
    new Configuration({ basePath: service.url, headers: { authorization: `Bearer ${token}` } }),
  );
  const due_date = new Date('2027-03-31T10:00:00Z');
  const { guid: topic } = await client.createTopic(project.id, { title: 'From outside', labels: ['Fire'], due_date });
  await client.fullUpdateTopic(topic, project.id, { title: 'Renamed', labels: ['Fire'], due_date });
  await client.createComment(project.id, topic, { comment: 'Hello' });
  await client.createViewpoint(project.id, topic, undefined, VIEW);
  expect(await client.getTopics(project.id, "contains(labels, 'Fire')")).toMatchObject([
    { title: 'Renamed', creation_author: 'ann', due_date },
  ]);
  expect(await client.getComments(project.id, topic)).toMatchObject([{ comment: 'Hello' }]);
  expect(await client.getViewpoints(project.id, topic)).toMatchObject([VIEW]);
  await client.deleteTopic(topic, project.id);
  expect(await client.getTopics(project.id)).toEqual([]);
});
