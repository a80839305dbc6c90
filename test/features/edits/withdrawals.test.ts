import { randomUUID } from 'node:crypto';
import { beforeEach, describe, expect, test } from 'vitest';
import { useService } from '../../support/service.ts';
import { id, ratedWalls } from '../../support/small-house.ts';
import { editRecord, rawClient, stockClient } from '../../support/sockets.ts';
import { serve } from '../../support/stand-ins/loopback.ts';
import { openModel, rating } from './support.ts';

const service = useService();
const walls = (WallA = 'EI30') => ratedWalls({ WallA, WallB: 'EI30' });
const BLIND = { replaces: [] };

let model;
beforeEach(async () => {
  model = await openModel(service, walls());
});

const exportSheet = async () => String(await service.download(`${model.path}/sheet?class=IfcWall`));
const importSheet = async (user, sheet) => service.post(`${model.path}/sheet`, sheet, await model.tokenOf(user));
const history = () => service.list(`${model.path}/history`);
const eventsOf = ({ events }) => events.map(({ kind, by }) => (by ? `${kind} ${by}` : kind));

describe('a withdrawn edit', () => {
  test.each(['EI90', 'EI60'])('has no say about a later file that has %s', async (next) => {
    await model.withdraw('ana', { ids: await model.submit('ana', rating('WallA', 'EI60')) });
    expect((await model.revise(walls(next))).summary).toMatchObject({ applied: 0, pending: 0, conflict: 0 });
    expect(String(await service.download(`${model.path}/ifc`))).toBe(walls(next));
  });

  test('gives back what it replaced, judged against the current file', async () => {
    const [first] = await model.submit('ana', rating('WallA', 'EI60'));
    const ids = await model.submit('ben', rating('WallA', 'EI90'));
    await model.revise(walls('EI120'));
    expect(await model.withdraw('ben', { ids })).toEqual({ withdrawn: ids, returned: [first], skipped: [] });
    expect(await model.live()).toEqual(['EI60 ana conflict']);
  });

  test('does not give back what a late rival replaces too, until that is withdrawn', async () => {
    const replaces = await model.submit('ana', rating('WallA', 'EI60'));
    const first = await model.submit('ben', rating('WallA', 'EI90', { replaces }));
    const second = await model.submit('cem', rating('WallA', 'EI120', { replaces }));
    await model.withdraw('ben', { ids: first });
    expect(await model.live()).toEqual(['EI120 cem pending']);
    await model.withdraw('cem', { ids: second });
    expect(await model.live()).toEqual(['EI60 ana pending']);
  });

  test('no longer keeps a lost correction from returning', async () => {
    await model.submit('ana', rating('WallA', 'EI60'));
    for (const value of ['EI60', 'EI60']) await model.revise(walls(value));
    const ids = await model.submit('ben', rating('WallA', 'EI90'));
    expect((await model.revise(walls())).summary).toMatchObject({ returned: 0 });
    await model.withdraw('ben', { ids });
    expect(await model.live()).toEqual(['EI60 ana pending']);
  });
});

describe('a withdrawal', () => {
  test('takes orphaned edits singly or all at once, and they stay away when the object returns', async () => {
    const notes = ['A', 'B', 'C'].map((name) => ({ object: id('WallA'), set: 'Review', name, value: name }));
    const [first, ...rest] = await model.submit('ana', ...notes);
    await model.revise(ratedWalls({}));
    await model.withdraw('ana', { ids: [first] });
    expect(await model.live()).toEqual(['B ana orphaned', 'C ana orphaned']);
    await model.withdraw('ana', { ids: rest });
    await model.revise(walls());
    expect(await model.live()).toEqual([]);
  });

  test('goes through its ids in their order, and says which were not live', async () => {
    const [a, b, c] = await model.submit('ana', ...['a', 'b', 'c'].map((value) => rating('WallA', value)));
    const unknown = randomUUID();
    expect(await model.withdraw('ana', { ids: [a, c, b, unknown] })).toEqual({
      withdrawn: [b, c],
      returned: [a],
      skipped: [a, unknown],
    });
  });

  test('that is repeated gets the same answer, and leaves alone what has returned since', async () => {
    const [a, b] = await model.submit('ana', rating('WallA', 'a'), rating('WallA', 'b'));
    const options = { body: { ids: [a, b] }, headers: { 'idempotency-key': 'once' } };
    const send = async () => (await service.ok('POST', `${model.path}/edits/withdraw`, options)).json();
    expect(await send()).toEqual(await send());
    expect(await model.live()).toEqual(['a ana pending']);
  });

  test("of another user's edit takes an admin, and otherwise takes back nothing", async () => {
    const ids = [
      ...(await model.submit('ana', rating('WallA', 'EI60'))),
      ...(await model.submit('ben', rating('WallB', 'EI90'))),
    ];
    const demoted = (await service.grant(model.project, 'ana', 'reviewer')).token;
    for (const [token, body] of [
      [await model.tokenOf('ana'), { ids }],
      [demoted, { ids: [ids[0]] }],
    ])
      expect(await service.problem('POST', `${model.path}/edits/withdraw`, { token, body })).toMatchObject({
        status: 403,
      });
    expect(await model.live()).toHaveLength(2);
    await model.withdraw('boss', { ids });
    expect(await model.live()).toEqual([]);
  });

  test.each([{}, { ids: [], step: randomUUID() }, { ids: ['one'] }])('refuses the body %j', async (body) => {
    expect(await service.problem('POST', `${model.path}/edits/withdraw`, { body })).toMatchObject({ status: 422 });
  });

  test('is announced once, after the edits that it takes back', async () => {
    const received = [];
    const url = await serve(({ body }) => received.push(JSON.parse(body)) && { status: 204 });
    await service.post(`${model.project.path}/webhooks`, { url, events: ['edit.created', 'edit.withdrawn'] });
    const ids = await model.submit('ana', rating('WallA', 'EI60'), rating('WallB', 'EI60'));
    for (const _ of [1, 2]) await model.withdraw('boss', { ids });
    await model.submit('ana', rating('WallA', 'EI90'));
    await expect
      .poll(() => received.map(({ type }) => type))
      .toEqual(['edit.created', 'edit.withdrawn', 'edit.created']);
    expect(received[1].data).toMatchObject({ model: model.id, count: 2, by: 'boss', edits: ids.map((id) => ({ id })) });
  });
});

describe('a step', () => {
  test('is shared by the edits of one request, and is taken back whole, but for what others have replaced', async () => {
    await model.submit('ana', rating('WallA', 'a'), rating('WallA', 'b'), rating('WallB', 'c'));
    await model.submit('ben', rating('WallB', 'd'));
    const steps = (await history()).map(({ step }) => step);
    expect(steps).toEqual([expect.any(String), steps[0], steps[0], undefined]);
    expect((await model.withdraw('ana', { step: steps[0] })).skipped).toHaveLength(1);
    expect(await model.live()).toEqual(['d ben pending']);
  });

  test('stands for a sheet import, which its author or an admin takes back', async () => {
    await model.submit('ben', rating('WallA', 'EI45'));
    const { step } = await importSheet('ana', (await exportSheet()).replace(/EI\d+/g, 'EI90'));
    const token = await model.tokenOf('ben');
    expect((await service.send('POST', `${model.path}/edits/withdraw`, { token, body: { step } })).status).toBe(403);
    expect((await model.withdraw('boss', { step })).withdrawn).toHaveLength(2);
    expect(await model.live()).toEqual(['EI45 ben pending']);
  });
});

describe('an old sheet', () => {
  test('does not bring back an edit that was withdrawn since', async () => {
    const ids = await model.submit('ana', rating('WallA', 'EI60'));
    const sheet = await exportSheet();
    await model.withdraw('ana', { ids });
    expect(await importSheet('ben', sheet)).toMatchObject({ edits: 0 });
  });

  test('that was exported between withdrawals is compared with the edits of that time', async () => {
    const [a, b, c] = await model.submit('ana', ...['a', 'b', 'c'].map((value) => rating('WallA', value)));
    await model.withdraw('ana', { ids: [c] });
    const sheet = await exportSheet();
    expect(sheet).toContain(',r1e3w1,b');
    await model.withdraw('ana', { ids: [b, a] });
    expect(await importSheet('ben', sheet)).toMatchObject({ edits: 0 });
    expect(await importSheet('ben', sheet.replace(',r1e3w1,b', ',r1e3w1,c'))).toMatchObject({ edits: 1 });
    expect(await model.live()).toEqual(['c ben pending']);
    const body = sheet.replaceAll('r1e3w1', 'r1e3w3');
    expect(await service.problem('POST', `${model.path}/sheet`, { body })).toMatchObject({ status: 422 });
  });
});

describe('over a socket', () => {
  test('a stock client withdraws, and nobody else sees its record', async () => {
    const [first] = await model.submit('ben', rating('WallA', 'EI45'));
    const withdraws = await model.submit('ana', rating('WallA', 'EI60'));
    const watcher = await rawClient(service, model.path, await model.tokenOf('ben'));
    const { doc, provider, closeCodes } = await stockClient(service, model.path, await model.tokenOf('ana'));
    const record = { id: randomUUID(), withdraws, by: 'ana' };
    doc.getMap('edits').set(record.id, record);
    for (const each of [doc, watcher.doc]) await expect.poll(() => [...each.getMap('edits').keys()]).toEqual([first]);
    expect(Buffer.concat(watcher.frames).includes('withdraws')).toBe(false);
    expect([closeCodes, provider.wsconnected]).toEqual([[], true]);
  });

  test('an edit and its withdrawal may come in one update, and again, with no second effect', async () => {
    const replaces = await model.submit('ana', rating('WallA', 'EI45'));
    const edit = editRecord(model, 'ana', { replaces });
    const records = [edit, { id: randomUUID(), withdraws: [...replaces, edit.id], by: 'ana' }];
    for (const _ of [1, 2]) {
      const client = await rawClient(service, model.path, await model.tokenOf('ana'));
      client.add('edits', ...records);
      await client.settle();
      expect([client.saved, client.refused]).toEqual([records.map((record) => record.id), []]);
      expect([...client.doc.getMap('edits').keys()]).toEqual(replaces);
    }
  });

  test("a withdrawal of another's edit, in another's name or under a used id is refused by itself", async () => {
    const [replaced, own] = await model.submit('ana', rating('WallA', 'EI45'), rating('WallA', 'EI60'));
    const [other] = await model.submit('ben', rating('WallB', 'EI90'));
    const client = await rawClient(service, model.path, await model.tokenOf('ana'));
    const refused = [
      { id: randomUUID(), withdraws: [own, other], by: 'ana' },
      { id: randomUUID(), withdraws: [other], by: 'ben' },
      { id: replaced, withdraws: [own], by: 'ana' },
    ];
    client.add('edits', ...refused, editRecord(model, 'ana', { name: 'Reference', value: 'W1' }));
    await client.settle();
    expect(client.refused.map((it) => it.id).sort()).toEqual(refused.map((it) => it.id).sort());
    expect(await model.live()).toEqual(['EI60 ana pending', 'EI90 ben pending', 'W1 ana pending']);
    expect(client.doc.getMap('edits').size).toBe(3);
  });
});

describe('the history', () => {
  test('tells of a conflict, which side was kept, and that taking the settlement back brought both back', async () => {
    await model.submit('ana', rating('WallA', 'EI60', BLIND));
    await model.submit('ben', rating('WallA', 'EI90', BLIND));
    await model.withdraw('boss', { ids: await model.submit('cem', rating('WallA', 'EI90')) });
    expect(await model.live()).toEqual(['EI60 ana conflict', 'EI90 ben conflict']);
    const entries = await history();
    expect(entries.map(eventsOf)).toEqual([
      ['conflict ben', 'replaced cem', 'returned boss'],
      ['conflict ben', 'kept cem', 'returned boss'],
      ['withdrawn boss'],
    ]);
    expect(entries.map(({ settles, live }) => [settles, live])).toEqual([
      [undefined, true],
      [undefined, true],
      [true, false],
    ]);
  });

  test('tells what was imported, and what each file did to it', async () => {
    await importSheet('ana', (await exportSheet()).replace('EI30', 'EI60'));
    for (const value of ['EI60', 'EI60', 'EI30', 'EI90']) await model.revise(walls(value));
    const [{ source, events }] = await history();
    expect(source).toBe('sheet');
    expect(events.map(({ kind, revision }) => `${kind} ${revision}`)).toEqual([
      'applied 2',
      'retired 3',
      'returned 4',
      'pending 4',
      'conflict 5',
    ]);
  });
});
