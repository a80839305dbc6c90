import { Storeyboard } from '@storeyboard/sdk';
import { beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { memoryStore } from '../support/memory-store.ts';
import { unreliableNetwork } from '../support/network.ts';
import { useService } from '../support/service.ts';
import { id, smallHouse } from '../support/small-house.ts';

const service = useService();
let [model, network, storage, ana, ben] = [];
beforeEach(async () => {
  model = await service.model(smallHouse());
  network = unreliableNetwork();
  storage = memoryStore();
  [ana, ben] = [await grant('ana'), await grant('ben')];
});

const grant = (user) => service.grant(model.project, user, 'editor');
const revoke = ({ id }) => service.delete(`${model.project.path}/tokens/${id}`);
const fails = () => Promise.reject(new Error('the backend is down'));
const hangs = () => new Promise(() => {});
const note = (review, name) => review.set(id('WallA'), 'Review', name, 'noted');
const savedEdits = async () =>
  (await service.list(`${model.path}/edits`)).map(({ by, name }) => `${by}: ${name}`).sort();

/** All clients share one store, as the users of one device do. */
const projectWith = (token, options) =>
  new Storeyboard({ url: service.url, token, storage, retries: 0, ...network.options, ...options }).project(
    model.project.id,
  );

async function open(project) {
  const review = await project.model(model.id).open();
  onTestFinished(() => review.close());
  return review;
}

/** Leaves a kept copy and one unsent edit on the device. */
async function leaveWork({ token }, name) {
  const review = await open(projectWith(() => token));
  review.disconnect();
  note(review, name);
  review.close();
}

describe('after one user has worked on a device', () => {
  beforeEach(() => leaveWork(ana, 'By Ana'));

  test.each([
    ['fails', fails, 'The token function failed.'],
    ['hangs', hangs, 'The token function did not answer for 0.1 s.'],
  ])('a token function that %s opens nothing under their name', async (_, token, message) => {
    await expect(open(projectWith(token, { timeout: 100 }))).rejects.toMatchObject({ code: 'offline', message });
  });

  test('a token that is new here opens nothing offline, and their own opens their work', async () => {
    network.goDown();
    await expect(open(projectWith(() => ben.token))).rejects.toMatchObject({ code: 'offline' });
    await expect(open(projectWith(fails, { user: 'ben' }))).rejects.toMatchObject({ code: 'offline' });
    expect((await open(projectWith(() => ana.token))).edits()).toMatchObject([{ name: 'By Ana', by: 'ana' }]);
  });

  test.each([
    ['fails', fails],
    ['hangs', hangs],
  ])('the option user opens each their own work while the token function %s', async (_, broken) => {
    await leaveWork(ben, 'By Ben');
    let token = broken;
    const review = await open(projectWith(() => token(), { user: 'ana', timeout: 2000, keptCopyAfter: 0 }));
    note(review, 'Later');
    expect(review.edits().map(({ name }) => name)).toEqual(['By Ana', 'Later']);
    token = () => ana.token;
    await review.saved();
    expect(await savedEdits()).toEqual(['ana: By Ana', 'ana: Later']);
  });

  test("their work waits while the function gives another user's token, and is sent with their own", async () => {
    let token = fails;
    const review = await open(projectWith(() => token(), { user: 'ana' }));
    token = () => ben.token;
    await expect(review.saved()).rejects.toMatchObject({ code: 'user-changed' });
    expect(await savedEdits()).toEqual([]);
    token = () => ana.token;
    review.connect();
    await review.saved();
    expect(await savedEdits()).toEqual(['ana: By Ana']);
  });

  test('their token, once refused, does not name the user of the next one', async () => {
    await revoke(ana);
    const answers = [() => ana.token];
    await expect(open(projectWith(() => (answers.shift() ?? fails)()))).rejects.toMatchObject({ code: 'offline' });
  });

  test('a user of the same id in another project neither sees nor removes their copy', async () => {
    const { token } = await service.grant((await service.emptyModel()).project, 'ana', 'editor');
    await expect(open(projectWith(token))).rejects.toMatchObject({ code: 'not-found' });
    network.goDown();
    await expect(open(projectWith(token))).rejects.toMatchObject({ code: 'offline' });
    expect((await open(projectWith(ana.token))).storeys()).toHaveLength(2);
  });
});

test('a token that was renewed for one document opens the others offline', async () => {
  await leaveWork(ana, 'By Ana');
  const renewed = await grant('ana');
  const tokens = [ana.token, renewed.token];
  const board = await projectWith(() => tokens.shift()).issues.open();
  await revoke(ana);
  board.create({ title: 'After the renewal' });
  await board.saved();
  board.close();
  network.goDown();
  expect((await open(projectWith(() => renewed.token))).status().unsaved).toBe(1);
});

test("a write is not repeated with another user's token, and the client then goes on as that user", async () => {
  let { token } = ana;
  const project = projectWith(() => token);
  (await open(project)).close();
  await revoke(ana);
  token = ben.token;
  await expect(project.issues.create({ title: 'By Ana' })).rejects.toMatchObject({ code: 'user-changed' });
  expect((await open(project)).user.id).toBe('ben');
  await project.issues.create({ title: 'By Ben' });
  expect(await service.list(`${model.project.path}/issues`)).toMatchObject([{ title: 'By Ben', author: 'ben' }]);
});

test("with the option user, only that user's tokens write and open", async () => {
  let { token } = ben;
  const project = projectWith(() => token, { user: 'ana' });
  await expect(project.issues.create({ title: 'Refused' })).rejects.toMatchObject({ code: 'user-changed' });
  await expect(open(project)).rejects.toMatchObject({ code: 'user-changed' });
  token = ana.token;
  await project.issues.create({ title: 'First' });
  await revoke(ana);
  ({ token } = await grant('ana'));
  await project.issues.create({ title: 'Second' });
  expect(await service.list(`${model.project.path}/issues`)).toMatchObject([{ author: 'ana' }, { author: 'ana' }]);
});

test('a socket carries the token that was checked, though another call has renewed it since', async () => {
  let { token } = ana;
  let afterCheck;
  const fetchThenWait = async (url, init) => {
    const reply = await fetch(url, init);
    if (url.endsWith('/v1/me')) await afterCheck?.();
    return reply;
  };
  const project = projectWith(() => token, { fetch: fetchThenWait });
  const review = await open(project);
  review.disconnect();
  note(review, 'By Ana');
  afterCheck = async () => {
    afterCheck = undefined;
    await revoke(ana);
    token = ben.token;
    await project.get();
  };
  review.connect();
  await expect(review.saved()).rejects.toMatchObject({ code: 'user-changed' });
  expect([review.status().unsaved, review.refused()]).toEqual([1, []]);
});
