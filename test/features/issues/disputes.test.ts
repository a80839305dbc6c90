import { randomUUID } from 'node:crypto';
import { beforeEach, describe, expect, test } from 'vitest';
import { member } from '../../support/sdk-clients.ts';
import { useService } from '../../support/service.ts';
import { id, smallHouse } from '../../support/small-house.ts';
import { rawClient } from '../../support/sockets.ts';

const service = useService();
let [model, issue, path, ana, ben, cy] = [];
beforeEach(async () => {
  model = await service.model(smallHouse());
  [ana, ben, cy] = await Promise.all(['ana', 'ben', 'cy'].map((user) => member(service, model, user, 'reviewer')));
  issue = await ana.project.issues.create({
    title: 'Crack',
    description: 'First',
    labels: ['old', 'kept'],
    pin: { model: model.id, object: id('WallA') },
  });
  path = `${model.project.path}/issues/${issue.id}`;
});

const update = (user, changes) => user.project.issues.update(issue.id, changes);
const disputesOf = ({ disputes }) => disputes.map(({ field, value, by }) => [field, value, by]);

/** Makes changes on the user's board while it is offline, and returns the issue once they are saved. */
async function offline(user, work) {
  const board = await user.board();
  board.disconnect();
  await work(board);
  board.connect();
  await board.saved();
  return service.get(path);
}

async function disputed() {
  await update(ben, { description: 'Ben' });
  return update(ana, { description: 'Ana', seen: 0 });
}

describe('a late change', () => {
  test("keeps a colleague's newer fields, merges labels, and leaves both values in the history", async () => {
    const after = await offline(ana, async (board) => {
      board.update(issue.id, { description: 'Ana', status: 'closed', type: 'Defect', priority: 'high' });
      board.update(issue.id, { labels: ['kept', 'fire'] });
      await update(ben, { description: 'Ben', status: 'in-progress', type: 'Defect', labels: ['old', 'sound'] });
    });
    expect(after).toMatchObject({
      description: 'Ben',
      status: 'in-progress',
      priority: 'high',
      labels: ['sound', 'fire'],
    });
    expect(disputesOf(after)).toEqual([
      ['description', 'Ana', 'ana'],
      ['status', 'closed', 'ana'],
    ]);
    expect((await service.list(`${path}/history`)).slice(1, 4)).toMatchObject([
      { by: 'ben', changes: { description: { to: 'Ben' } } },
      { by: 'ana', changes: { priority: { to: 'high' } } },
      { by: 'ana', kind: 'disputed', disputed: { description: 'Ana', status: 'closed' } },
    ]);
  });

  test("replaces its author's earlier dispute, and ends it by agreeing", async () => {
    await disputed();
    expect(disputesOf(await update(ana, { description: 'Again', seen: 0 }))).toEqual([['description', 'Again', 'ana']]);
    expect((await update(ana, { description: 'Ben', seen: 0 })).disputes).toEqual([]);
    expect(await update(ana, { description: 'Once more', seen: 0 })).toMatchObject({ description: 'Ben' });
  });

  test("is not disputed by its author's own changes, also of an issue raised offline", async () => {
    let raised;
    const after = await offline(ana, (board) => {
      raised = board.create({ title: 'New', labels: ['a'] });
      for (const { id } of [issue, raised]) {
        board.update(id, { title: 'One', labels: ['a', 'b', 'c'] });
        board.update(id, { title: 'Two', labels: ['c'] });
      }
    });
    for (const each of [after, await ana.project.issues.get(raised.id)])
      expect(each).toMatchObject({ title: 'Two', labels: ['c'], disputes: [] });
  });

  test('does not count a value as seen while an unsaved one hides it', async () => {
    const after = await offline(ana, async (board) => {
      board.update(issue.id, { description: 'Offline' });
      await update(ben, { description: 'Ben', priority: 'high' });
      const stop = board.subscribe(() => {
        if (board.get(issue.id).priority !== 'high') return;
        stop();
        board.update(issue.id, { description: `${board.get(issue.id).description}, and more` });
      });
      board.connect();
      await board.saved();
    });
    expect([after.description, disputesOf(after)]).toEqual(['Ben', [['description', 'Offline, and more', 'ana']]]);
  });

  test('keeps a label that its author added on another device', async () => {
    const after = await offline(ana, async (board) => {
      board.update(issue.id, { labels: ['kept', 'tablet', 'typo'] });
      board.update(issue.id, { labels: ['kept', 'tablet'] });
      await update(ana, { labels: ['old', 'kept', 'desk'] });
    });
    expect(after.labels).toEqual(['kept', 'desk', 'tablet']);
  });

  test("is not disputed by the server's own changes", async () => {
    const expects = { object: id('WallA'), set: 'Review', name: 'Missing', value: null };
    const { version } = await update(ben, { expects });
    await expect.poll(async () => (await service.get(path)).status).toBe('resolved');
    await service.delete(model.path);
    const after = await update(ana, { status: 'in-progress', pin: null, seen: version });
    expect(after).toMatchObject({ version: version + 3, status: 'in-progress', pin: null, disputes: [] });
  });

  test('is disputed by a BCF file, even one that its author imported', async () => {
    const other = await service.project();
    const copy = `${other.path}/issues/${issue.id}`;
    const send = async () => service.post(`${other.path}/bcf`, await service.download(`${model.project.path}/bcf`));
    await send();
    const { version } = await service.get(copy);
    await update(ben, { description: 'From the file' });
    await send();
    expect(await service.patch(copy, { description: 'Late', seen: version })).toMatchObject({
      description: 'From the file',
      disputes: [{ value: 'Late' }],
    });
  });

  test('holds a pin back with the names of its place, unless it is the same pin', async () => {
    const pin = (space) => ({ model: model.id, space: id(space) });
    await update(ben, { pin: pin('Hall') });
    expect((await update(cy, { pin: pin('Hall'), seen: 0 })).disputes).toEqual([]);
    expect(await update(ana, { pin: pin('Attic'), seen: 0 })).toMatchObject({
      pin: pin('Hall'),
      place: { space: 'Hall' },
      disputes: [{ field: 'pin', value: pin('Attic'), place: { space: 'Attic' } }],
    });
    await service.delete(model.path);
    const { version, pin: orphaned } = await service.get(path);
    expect(await update(ana, { pin: orphaned, seen: version })).toMatchObject({ pin: orphaned, disputes: [] });
  });

  test('wins without `seen`, as from a released client', async () => {
    await update(ben, { description: 'Ben', labels: ['sound'] });
    const client = await rawClient(service, model.project.path, ana.grant.token);
    const action = (fields, rest) => ({
      id: randomUUID(),
      kind: 'update',
      issue: issue.id,
      by: 'ana',
      fields,
      ...rest,
    });
    client.add('actions', action({ description: 'Late' }, { seen: 0 }), action({ description: 'Ana', labels: ['a'] }));
    await client.settle();
    expect(await service.get(path)).toMatchObject({ description: 'Ana', labels: ['a'], disputes: [{ value: 'Late' }] });
  });
});

describe('a dispute', () => {
  test.each(['Ben', 'Ana', 'Neither'])('ends when someone who has seen both sets %s', async (description) => {
    await disputed();
    const after = await offline(cy, (board) => {
      board.update(issue.id, { description });
      expect(board.get(issue.id).disputes).toEqual([]);
    });
    expect(after).toMatchObject({ description, disputes: [] });
    expect((await service.list(`${path}/history`)).at(-1)).toMatchObject({ by: 'cy', settled: ['description'] });
  });

  test('outlasts changes by those who have not seen it, and changes of other fields', async () => {
    const { version } = await disputed();
    await update(cy, { title: 'Other', seen: version });
    await update(ben, { description: 'Ben again', seen: version - 1 });
    const after = await update(cy, { description: 'Blind' });
    expect([after.description, disputesOf(after)]).toEqual(['Blind', [['description', 'Ana', 'ana']]]);
  });

  test('comes back if two people settle it differently', async () => {
    const { version } = await disputed();
    await update(ben, { description: 'Ben', seen: version });
    const after = await update(cy, { description: 'Ana', seen: version });
    expect([after.description, disputesOf(after)]).toEqual(['Ben', [['description', 'Ana', 'cy']]]);
  });

  test('that would not fit is refused, and the others stay', async () => {
    await update(ben, { title: 'Ben', description: 'Ben' });
    // JSON takes six bytes for each of these characters.
    const long = `x${'\u0001'.repeat(65_000)}`;
    await update(ana, { title: long, description: long, seen: 0 });
    await expect(update(cy, { title: long, description: long, seen: 0 })).rejects.toMatchObject({
      status: 413,
      message: expect.stringContaining('Settle some disputes'),
    });
    expect((await service.get(path)).disputes).toMatchObject([{ by: 'ana' }, { by: 'ana' }]);
  });
});

test('a merge past the limit on labels is refused whole', async () => {
  const labels = (prefix) => Array.from({ length: 60 }, (_, i) => prefix + i);
  await update(ben, { labels: labels('b') });
  await expect(update(ana, { title: 'Late', labels: labels('a'), seen: 0 })).rejects.toThrow('at most 100 labels');
  expect(await service.get(path)).toMatchObject({ title: 'Crack', labels: labels('b') });
});

test.each([-1, 0.5, '0', 1])('`seen: %j` is refused', async (seen) => {
  await expect(update(ana, { title: 'Late', seen })).rejects.toMatchObject({
    status: 422,
    message: expect.stringContaining('seen'),
  });
});

test('a comment written offline outlives the viewpoint that it refers to', async () => {
  const camera = { kind: 'perspective', position: [0, 0, 2], direction: [0, 1, 0], up: [0, 0, 1], fieldOfView: 50 };
  const { id: viewpoint } = await ben.project.issues.addViewpoint(issue.id, { camera });
  const after = await offline(ana, async (board) => {
    board.comment(issue.id, { text: 'From here', viewpoint });
    await ben.project.issues.deleteViewpoint(issue.id, viewpoint);
  });
  expect(after.comments).toMatchObject([{ text: 'From here' }]);
  await expect(ana.project.issues.comment(issue.id, { text: 'Now', viewpoint })).rejects.toMatchObject({ status: 404 });
});
