import 'fake-indexeddb/auto';
import { Storeyboard } from '@storeyboard/sdk';
import { beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { unreliableNetwork } from '../support/network.ts';
import { member } from '../support/sdk-clients.ts';
import { useService } from '../support/service.ts';
import { id, smallHouse } from '../support/small-house.ts';

const service = useService();
let [model, network] = [];
beforeEach(async () => {
  model = await service.model(smallHouse());
  network = unreliableNetwork();
});

const note = (review, name, value = 'noted') => review.set(id('WallA'), 'Review', name, value, { type: 'IfcText' });
const history = async () => (await service.list(`${model.path}/history`)).map(({ name }) => name);
const openAs = async (user, options) =>
  (await member(service, model, user, 'editor', { ...network.options, ...options })).review();

describe('a connection that breaks', () => {
  test.each([
    ['the edit', 'isMute'],
    ['the answer', 'isDeaf'],
  ])('and loses %s comes back by itself, and saves each edit once', async (_, fault) => {
    const review = await openAs('ana');
    network[fault] = true;
    const sent = network.sent.length;
    note(review, 'One');
    const refused = review.set(id('Nothing'), 'Review', 'Bad', 1);
    await expect.poll(() => network.sent.length).toBeGreaterThan(sent);
    network.goDown();
    await expect.poll(() => review.status()).toMatchObject({ online: false, unsaved: 2 });
    note(review, 'Two');
    network.isDown = false;
    await expect(review.saved()).rejects.toMatchObject({
      code: 'unknown-object',
      details: { refused: [{ id: refused.id }] },
    });
    expect(await history()).toEqual(['One', 'Two']);
  });
});

describe('close codes', () => {
  /** Makes a client whose token function mints a token with each of these roles in turn. */
  async function renewing(...roles) {
    const grants = [];
    const token = async () =>
      grants[grants.push(await service.grant(model.project, 'ana', roles[grants.length])) - 1].token;
    return {
      review: await openAs('ana', { token }),
      revoke: () => service.delete(`${model.project.path}/tokens/${grants.at(-1).id}`),
    };
  }

  test('4401: the token is renewed, and unsaved work is kept', async () => {
    const { review, revoke } = await renewing('editor', 'editor');
    network.isMute = true;
    note(review, 'One');
    await revoke();
    network.isMute = false;
    await review.saved();
    expect(await history()).toEqual(['One']);
  });

  test('4401 with a fixed token: it stops, says why, and still holds the work', async () => {
    const ana = await member(service, model, 'ana', 'editor', network.options);
    const review = await ana.review();
    network.isMute = true;
    note(review, 'One');
    const saving = review.saved().catch((error) => error);
    await service.delete(`${model.project.path}/tokens/${ana.grant.id}`);
    expect(await saving).toMatchObject({ code: 'unauthorized' });
    expect(review.status()).toMatchObject({ online: false, unsaved: 1, error: { code: 'unauthorized' } });
  });

  test('4403: it reports what was not saved, and goes on with a new document', async () => {
    const { review, revoke } = await renewing('editor', 'viewer');
    network.isMute = true;
    const sent = network.sent.length;
    note(review, 'One');
    await expect.poll(() => network.sent.length).toBeGreaterThan(sent);
    await revoke();
    network.isMute = false;
    await expect(review.saved()).rejects.toMatchObject({ code: 'not-applied' });
    expect([review.refused()[0].record.name, review.role, review.edits()]).toEqual(['One', 'viewer', []]);
    await service.post(`${model.path}/edits`, {
      edits: [{ object: id('WallA'), set: 'Review', name: 'Two', value: 2 }],
    });
    await expect.poll(() => review.edits()).toMatchObject([{ name: 'Two' }]);
  });

  test.each([4409, 4413, 4429])(
    '%i: unsaved records are sent again under the same ids, and nothing disappears meanwhile',
    async (code) => {
      const review = await openAs('ana');
      const first = note(review, 'One');
      await review.saved();
      network.isMute = true;
      const sent = network.sent.length;
      const second = note(review, 'Two');
      await expect.poll(() => network.sent.length).toBeGreaterThan(sent);
      const counts = new Set();
      review.subscribe(() => counts.add(`${review.edits().length} edits, ${review.storeys().length} storeys`));
      network.closeWith(code);
      await review.saved();
      expect((await service.list(`${model.path}/history`)).map((edit) => edit.id)).toEqual([first.id, second.id]);
      expect([...counts]).toEqual(['2 edits, 2 storeys']);
    },
  );

  test('4404: it stops for good', async () => {
    const review = await openAs('ana');
    await service.delete(model.path);
    await expect.poll(() => review.status().error?.code).toBe('not-found');
    expect(() => note(review, 'One')).toThrow('deleted');
  });

  test('more offline work than one message holds is sent in several', async () => {
    const review = await openAs('ana');
    review.disconnect();
    for (let i = 0; i < 150; i++) note(review, `Note ${i}`, 'x'.repeat(60_000));
    review.connect();
    await review.saved();
    expect(Math.max(...network.sent.map(({ length }) => length))).toBeLessThan(1_000_000);
    expect(review.edits()).toHaveLength(150);
  });
});

describe('a reload', () => {
  async function pageLoad(token) {
    const project = new Storeyboard({ url: service.url, token, ...network.options }).project(model.project.id);
    const [review, board] = await Promise.all([project.model(model.id).open(), project.issues.open()]);
    const close = () => [review.close(), board.close()];
    onTestFinished(close);
    return { review, board, close };
  }

  test('without a connection brings back the model and the unsaved work, which is sent on return', async () => {
    const { token } = await service.grant(model.project, 'ana', 'editor');
    const before = await pageLoad(token);
    await before.review.object(id('WallA'));
    network.goDown();
    for (const value of ['first', 'second']) note(before.review, 'One', value);
    before.board.create({ title: 'Offline' });
    before.close();

    const { review, board } = await pageLoad(token);
    expect(review.status()).toMatchObject({ online: false, unsaved: 2, keptLocally: true });
    expect(review.storeys()).toHaveLength(2);
    expect((await review.object(id('WallA'))).sets).toMatchObject({
      Review: { One: { value: 'second' } },
      Pset_WallCommon: { FireRating: { value: 'EI30' } },
    });
    const otherTab = await pageLoad(token);
    network.isDown = false;
    await Promise.all([review, board, otherTab.review, otherTab.board].map((live) => live.saved()));
    expect(await history()).toEqual(['One', 'One']);
    expect(await service.list(`${model.project.path}/issues`)).toMatchObject([{ title: 'Offline' }]);
    expect((await pageLoad(token)).review.status().unsaved).toBe(0);
  });

  test("never gives one user another's unsaved work", async () => {
    const [ana, ben] = [
      await service.grant(model.project, 'ana', 'editor'),
      await service.grant(model.project, 'ben', 'editor'),
    ];
    const first = await pageLoad(ana.token);
    first.review.disconnect();
    note(first.review, 'One');
    first.close();
    expect((await pageLoad(ben.token)).review.edits()).toEqual([]);
    await (await pageLoad(ana.token)).review.saved();
    expect(await service.list(`${model.path}/edits`)).toMatchObject([{ by: 'ana' }]);
  });
});

test('opening says why it cannot', async () => {
  const project = (token) =>
    new Storeyboard({ url: service.url, token, retries: 0, ...network.options }).project(model.project.id);
  const { token } = await service.grant(model.project, 'ana', 'viewer');
  await expect(project('wrong').issues.open()).rejects.toMatchObject({ code: 'unauthorized', status: 401 });
  await expect(project(token).model(crypto.randomUUID()).open()).rejects.toMatchObject({ code: 'not-found' });
  network.goDown();
  await expect(project('never seen').issues.open()).rejects.toMatchObject({ code: 'offline' });
});
