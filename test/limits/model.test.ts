import { describe, expect, test } from 'vitest';
import { nthEdit, tower } from '../../bench/live/tower.ts';
import { member } from '../support/sdk-clients.ts';
import { editsOf, KiB, times, useCappedService } from './support.ts';

const service = useCappedService();
const LONG = { timeout: 400_000 };

const restart = () => service.kill().then(() => service.start());

describe('a model at its limits', () => {
  const TOWER = tower(20_000);
  let model;
  const refusalOf = (body) => service.problem('POST', `${model.path}/edits`, { body });

  test('takes 20,000 nodes, and refuses a file with one more', async () => {
    model = await service.model(TOWER.file);
    const refused = await service.revise(model, tower(20_001).file);
    expect(refused).toMatchObject({ status: 'failed', error: { code: 'too-large' } });
    expect(refused.error.detail).toContain('20,000');
    const { revision, nodes } = await service.get(`${model.path}/structure`);
    expect([revision, nodes.length]).toEqual([model.revision, 20_000]);
  });

  test('takes 10,000 edits in a request, and none of 10,001', async () => {
    const problem = await refusalOf(editsOf(TOWER, 0, 10_001));
    expect(problem).toMatchObject({ status: 413, detail: expect.stringContaining('10,000') });
    expect(await service.list(`${model.path}/history`)).toEqual([]);
    expect((await service.post(`${model.path}/edits`, editsOf(TOWER, 0, 10_000))).edits).toHaveLength(10_000);
  });

  test('takes 50,000 live edits, and then only those that replace one', LONG, async () => {
    for (const from of [10_000, 20_000, 30_000])
      await service.post(`${model.path}/edits`, editsOf(TOWER, from, 10_000));
    await service.post(`${model.path}/edits`, editsOf(TOWER, 40_000, 9_999));
    const full = { status: 413, code: 'too-many-edits', detail: expect.stringContaining('50,000') };
    expect(await refusalOf(editsOf(TOWER, 49_999, 2))).toMatchObject(full);
    await service.post(`${model.path}/edits`, editsOf(TOWER, 49_999, 1));
    expect(await refusalOf(editsOf(TOWER, 50_000, 1))).toMatchObject(full);
    expect((await service.post(`${model.path}/edits`, editsOf(TOWER, 0, 1, 'Other'))).replaced).toHaveLength(1);
  });

  test('opens for several clients at once after a restart, and holds them to the limit', LONG, async () => {
    await restart();
    const ana = await member(service, model, 'ana');
    const reviews = await Promise.all(times(3, () => ana.review()));
    for (const review of reviews) expect([review.nodes().length, review.edits().length]).toEqual([20_000, 50_000]);
    const [, replacing] = reviews[0].change([nthEdit(TOWER, 50_000), nthEdit(TOWER, 1, 'Other')]);
    await expect(reviews[0].saved()).rejects.toMatchObject({ code: 'too-many-edits' });
    await expect.poll(() => reviews[1].edits().some(({ id }) => id === replacing.id)).toBe(true);
    expect(reviews[1].edits()).toHaveLength(50_000);
  });

  test('writes all its edits into the file, and lists its findings', LONG, async () => {
    const file = String(await service.download(`${model.path}/ifc`));
    expect(file.match(/IFCTEXT\('(Value|Other)/g)).toHaveLength(50_000);
    await service.get(`${model.path}/findings`);
  });

  test('takes back 10,000 edits at once, but none whose withdrawal would bring back too many', LONG, async () => {
    const submit = async (body) => (await service.post(`${model.path}/edits`, body)).edits.map(({ id }) => id);
    const withdraw = (ids) => service.post(`${model.path}/edits/withdraw`, { ids });
    expect((await withdraw(await submit(editsOf(TOWER, 0, 10_000, 'Undone')))).returned).toHaveLength(10_000);

    const [spare] = (await service.get(`${model.path}/edits?limit=1`)).items;
    await withdraw([spare.id]);
    await submit({ edits: [{ ...nthEdit(TOWER, 30_000, 'Rival'), replaces: [] }] });
    const [settling] = await submit(editsOf(TOWER, 30_000, 1, 'Value settled'));
    const [filling] = await submit(editsOf(TOWER, 50_000, 1));
    const body = { ids: [settling] };
    expect(await service.problem('POST', `${model.path}/edits/withdraw`, { body })).toMatchObject({
      status: 413,
      code: 'too-many-edits',
    });
    expect((await withdraw([settling, filling])).returned).toHaveLength(2);
  });

  test('carries all its edits into a new revision', LONG, async () => {
    const revision = await service.revise(model, tower(20_000, 'Studio').file);
    expect(revision).toMatchObject({ status: 'ready', summary: { pending: 50_000 } });
  });
});

test('a model takes long values up to 28 MiB in all, and then only edits that do not grow', LONG, async () => {
  // Two full models do not fit in one heap.
  await restart();
  const TOWER = tower(10);
  const model = await service.model(TOWER.file);
  const long = (from, count, letter = 'a') => editsOf(TOWER, from, count, letter.repeat(64 * KiB));
  for (let from = 0; from < 440; from += 40) await service.post(`${model.path}/edits`, long(from, 40));
  const problem = await service.problem('POST', `${model.path}/edits`, { body: long(440, 9) });
  expect(problem).toMatchObject({ status: 413, code: 'document-full', detail: expect.stringContaining('28 MiB') });

  await service.post(`${model.path}/edits`, editsOf(TOWER, 0, 9, 'Short'));
  await service.post(`${model.path}/edits`, long(440, 9));
  await restart();
  expect(await service.problem('POST', `${model.path}/edits`, { body: long(449, 9) })).toMatchObject({ status: 413 });
  expect((await (await member(service, model, 'ana')).review()).edits()).toHaveLength(449);
  expect(await service.list(`${model.path}/edits`)).toHaveLength(449);
  expect((await service.list(`${model.path}/objects`)).length).toBe(10);
  expect((await service.get(`${model.path}/history?limit=500`)).items).toHaveLength(64);
});

test('a lost correction for which the model has no room is counted, and returns with a later file', LONG, async () => {
  await restart();
  const TOWER = tower(10);
  const model = await service.model(TOWER.file);
  const long = (from, count) => editsOf(TOWER, from, count, 'a'.repeat(64 * KiB));
  await service.post(`${model.path}/edits`, long(0, 20));
  const adopted = await service.download(`${model.path}/ifc`);
  for (const _ of [1, 2]) await service.revise(model, adopted);
  const ids = [];
  for (let from = 20; from < 460; from += 40)
    ids.push(...(await service.post(`${model.path}/edits`, long(from, 40))).edits.map(({ id }) => id));

  const { summary } = await service.revise(model, TOWER.file);
  expect(Math.min(summary.returned, summary.notReturned)).toBeGreaterThan(0);
  expect([summary.returned + summary.notReturned, summary.pending]).toEqual([20, 440 + summary.returned]);
  await service.post(`${model.path}/edits/withdraw`, { ids });
  expect((await service.revise(model, TOWER.file)).summary).toMatchObject({
    returned: summary.notReturned,
    notReturned: 0,
    pending: 20,
  });
});
