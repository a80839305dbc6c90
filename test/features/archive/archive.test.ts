import { Storeyboard } from '@storeyboard/sdk';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { beforeAll, expect, test } from 'vitest';
import { fileKindOf } from '../../../durable-objects/contracts/files.ts';
import { ADMIN_TOKEN } from '../../support/api.ts';
import { member } from '../../support/sdk-clients.ts';
import { useService } from '../../support/service.ts';
import { id, ratedWalls } from '../../support/small-house.ts';

const [home, away] = [useService(), useService({ STOREYBOARD_SECRET_KEY: 'another key' })];
const operatorOf = (service) => new Storeyboard({ url: service.url, token: ADMIN_TOKEN, storage: false });
const rating = (object, value, rest) => ({
  object: id(object),
  set: 'Pset_WallCommon',
  name: 'FireRating',
  value,
  ...rest,
});
const SNAPSHOT = Buffer.from([0xff, 0xd8, 0xff, 1, 2, 3]);

let [model, issue, viewpoint, archive, token] = [];
beforeAll(async () => {
  model = await home.model(ratedWalls({ Adopted: 'EI30', Disputed: 'EI30', Removed: 'EI30' }));
  const P = model.project.path;
  ({ token } = await home.grant(model.project, 'ana', 'editor'));
  const notes = Array.from({ length: 40 }, (_, i) => ({
    object: id('Adopted'),
    set: 'Review',
    name: `Note ${i}`,
    type: 'IfcText',
    value: 'Tür\n防火'.repeat(4000),
  }));
  const edits = [
    rating('Adopted', 'EI45'),
    rating('Adopted', 'EI60'),
    rating('Removed', 'EI60'),
    rating('Disputed', 'a'),
    rating('Disputed', 'b', { replaces: [] }),
  ];
  await home.post(`${model.path}/edits`, { edits: [...edits, ...notes] }, token);
  await home.delete(`${P}/issues/${(await home.post(`${P}/issues`, { title: 'Deleted' })).id}`);
  issue = await home.post(
    `${P}/issues`,
    { title: 'Rating', pin: { model: model.id, object: id('Adopted') }, expects: rating('Adopted', 'EI60') },
    token,
  );
  await home.post(`${P}/issues/${issue.id}/comments`, { text: 'Seen' }, token);
  viewpoint = await home.post(`${P}/issues/${issue.id}/viewpoints`, { snapshot: SNAPSHOT.toString('base64') });
  await home.revise(model, ratedWalls({ Adopted: 'EI60', Disputed: 'EI30' }));
  await home.revise(model, 'not a model');
  await home.post(`${model.path}/uploads`, {});
  await home.emptyModel(model.project);
  await home.delete((await home.emptyModel(model.project)).path);
  archive = new Uint8Array(await (await operatorOf(home).project(model.project.id).archive.export()).arrayBuffer());
});

async function contentOf(service, P) {
  const M = `${P}/models/${model.id}`;
  const lists = [
    `${P}/models`,
    `${P}/members`,
    `${P}/issues`,
    `${P}/issues/${issue.id}/history`,
    `${M}/objects`,
    `${M}/edits`,
    `${M}/history`,
  ];
  const files = [
    `${M}/revisions/${model.revision}/ifc`,
    `${M}/ifc?conflicts=skip`,
    `${P}/issues/${issue.id}/viewpoints/${viewpoint.id}/snapshot`,
  ];
  return {
    project: { ...(await service.get(P)), id: null },
    revisions: (await service.list(`${M}/revisions`)).map((revision) => ({ ...revision, geometry: null })),
    lists: await Promise.all(lists.map((path) => service.list(path))),
    files: await Promise.all(files.map(async (path) => (await service.download(path)).toString('latin1'))),
  };
}

test('a project arrives whole in another service, and work goes on there', async () => {
  const { id: project } = await operatorOf(away).projects.import(archive);
  const P = `/v1/projects/${project}`;
  expect(await contentOf(away, P)).toEqual(await contentOf(home, model.project.path));

  const copy = { project: { id: project, path: P }, id: model.id, path: `${P}/models/${model.id}` };
  const ben = await member(away, copy, 'ben');
  const [review, board] = [await ben.review(), await ben.board()];
  expect(review.storeys()).toHaveLength(2);
  expect(
    review
      .edits()
      .filter(({ set }) => set !== 'Review')
      .map(({ state }) => state)
      .sort(),
  ).toEqual(['applied', 'conflict', 'conflict', 'orphaned']);
  expect(board.list()).toMatchObject([{ number: 2, status: 'resolved', comments: [{ text: 'Seen' }] }]);
  review.resolve(review.conflicts()[0].shown);
  board.create({ title: 'Next' });
  await Promise.all([review.saved(), board.saved()]);
  await away.revise(copy, ratedWalls({ Adopted: 'EI30', Disputed: 'EI30' }));
  expect(await away.list(`${P}/issues`)).toMatchObject([{ status: 'open' }, { number: 3 }]);
  await expect.poll(() => away.storedFiles(`v1/projects/${project}/import/`)).toEqual([]);
});

test('parts may be of any size', async () => {
  const path = `/v1/imports/${(await away.post('/v1/imports')).id}`;
  const cuts = [0, 7, 1500, archive.length - 5, archive.length];
  for (const part of [4, 3, 1])
    await away.ok('PUT', `${path}/parts/${part}`, { body: archive.subarray(cuts[part - 1], cuts[part]) });
  expect(await away.problem('POST', `${path}/complete`)).toMatchObject({
    code: 'missing-part',
    detail: expect.stringContaining('Part 2'),
  });
  await away.ok('PUT', `${path}/parts/2`, { body: archive.subarray(cuts[1], cuts[2]) });
  await away.post(`${path}/complete`);
  await expect.poll(() => away.get(path)).toMatchObject({ status: 'ready' });
});

test('it holds no token, and every table is either in it or left out on purpose', async () => {
  const [{ hash }] = await home.sql('ProjectObject', model.project.id, "SELECT hash FROM tokens WHERE user = 'ana'");
  const text = Object.values(unzipSync(archive))
    .map((bytes) => strFromU8(bytes))
    .join();
  expect([text.includes(hash), text.includes(token)]).toEqual([false, false]);
  const tablesIn = (file) =>
    strFromU8(unzipSync(archive)[file])
      .trim()
      .split('\n')
      .flatMap((line) => JSON.parse(line).table ?? []);
  const leftOut = async (className, name, file) =>
    (await home.sql(className, name, "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT GLOB '_*'"))
      .map((row) => row.name)
      .filter((table) => !tablesIn(file).includes(table))
      .sort();
  const everywhere = [
    'address',
    'document_updates',
    'document_writers',
    'formats',
    'jobs',
    'once',
    'refusals',
    'sqlite_sequence',
    'transfer_pieces',
  ];
  expect(await leftOut('ModelObject', `${model.project.id}/${model.id}`, `models/${model.id}.ndjson`)).toEqual(
    [...everywhere, 'multipart_uploads', 'upload_parts'].sort(),
  );
  expect(await leftOut('ProjectObject', model.project.id, 'project.ndjson')).toEqual(
    [
      ...everywhere,
      'deliveries',
      'import',
      'oauth_secrets',
      'project',
      'tokens',
      'tracker_comments',
      'tracker_links',
      'tracker_tasks',
      'trackers',
      'webhooks',
    ].sort(),
  );
});

test('every file that the project has stored is of a declared kind, and is in the archive', async () => {
  const prefix = `v1/projects/${model.project.id}/`;
  const stored = (await home.storedFiles(prefix)).map((key) => key.slice(prefix.length));
  expect(new Set(stored.map((name) => fileKindOf(name)?.path))).toEqual(
    new Set(['issues/{issue}/{id}', 'models/{model}/revisions/{revision}/source']),
  );
  expect(Object.keys(unzipSync(archive))).toEqual(expect.arrayContaining(stored.map((name) => `files/${name}`)));
});

const rezipped = (change) => () =>
  zipSync(
    Object.fromEntries(
      Object.entries(unzipSync(archive)).flatMap(([name, bytes]) => change(name, bytes) ?? [[name, bytes]]),
    ),
  );
const replacing = (file, from, to) =>
  rezipped((name, bytes) => (name === file ? [[name, strToU8(strFromU8(bytes).replace(from, to))]] : undefined));

test('an issue that was stored before a field existed is read with the default of that field', async () => {
  const withoutFields = rezipped((name, bytes) => {
    if (name !== 'project.ndjson') return undefined;
    const text = strFromU8(bytes);
    const older = text.replace(/,\\"(priority\\":null|labels\\":\[\])/g, '');
    expect(older.length).toBeLessThan(text.length);
    return [[name, strToU8(older)]];
  });
  const { id: project } = await operatorOf(away).projects.import(withoutFields());
  const path = `/v1/projects/${project}/issues`;
  const [{ json }] = await away.sql('ProjectObject', project, 'SELECT json FROM issues WHERE json IS NOT NULL');
  expect(JSON.parse(json)).not.toHaveProperty('labels');
  expect(await away.get(`${path}/${issue.id}`)).toMatchObject({ priority: null, labels: [] });
  expect(await away.list(`${path}?label=none`)).toEqual([]);
  await away.ok('PATCH', `${path}/${issue.id}`, { body: { labels: ['Fire'] } });
  expect((await away.list(`${path}/${issue.id}/history`)).at(-1).changes).toEqual({
    labels: { from: [], to: ['Fire'] },
  });
});

test.each([
  ['no zip', () => 'a letter', 'damaged-archive'],
  ['cut short', () => archive.subarray(0, -100), 'damaged-archive'],
  ['another zip', () => zipSync({ 'notes.txt': strToU8('notes') }), 'not-archive'],
  ['of a later layout', replacing('manifest.json', '"version": 1', '"version": 99'), 'newer-archive'],
  ['of a later format', replacing('project.ndjson', '"issues":1', '"issues":99'), 'newer-archive'],
  ['aimed at another table', replacing('project.ndjson', '"table":"members"', '"table":"tokens"'), 'damaged-archive'],
  [
    "without a revision's file",
    rezipped((name) => (name.endsWith(`${model.revision}/source`) ? [] : undefined)),
    'damaged-archive',
  ],
])('an archive that is %s is refused, and leaves no project and no file', async (_, make, code) => {
  const stored = async () => [
    await away.list('/v1/projects'),
    new Set((await away.storedFiles()).map((key) => key.split('/')[2])),
  ];
  const before = await stored();
  await expect(operatorOf(away).projects.import(make())).rejects.toMatchObject({ code });
  await expect.poll(stored).toEqual(before);
});
