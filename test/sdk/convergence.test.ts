import { setTimeout as sleep } from 'node:timers/promises';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { unreliableNetwork } from '../support/network.ts';
import { member } from '../support/sdk-clients.ts';
import { useService } from '../support/service.ts';
import { id, smallHouse } from '../support/small-house.ts';

const service = useService();
const USERS = ['ana', 'ana', 'ben', 'cem'];

const steps = fc.array(
  fc.record({
    who: fc.nat(USERS.length - 1),
    act: fc.constantFrom(
      'set',
      'set',
      'set',
      'set',
      'set-invalid',
      'remove',
      'settle',
      'undo',
      'raise',
      'comment',
      'leave',
      'return',
      'cut',
      'deafen',
      'evict',
      'wait',
      'wait',
    ),
    object: fc.constantFrom('WallA', 'WallB', 'WallType'),
    name: fc.constantFrom('FireRating', 'Reference'),
    value: fc.constantFrom('one', 'two', 'three'),
  }),
  { minLength: 40, maxLength: 80, size: 'max' },
);

async function play(script) {
  const model = await service.model(smallHouse());
  const clients = await Promise.all(
    USERS.map(async (user) => {
      const network = unreliableNetwork();
      const own = await member(service, model, user, 'editor', network.options);
      return { network, review: await own.review(), board: await own.board() };
    }),
  );
  const made = { edits: [], issues: [], comments: [] };
  for (const [i, { who, act, object, name, value }] of script.entries()) {
    const { review, board, network } = clients[who];
    const address = [id(object), 'Pset_WallCommon', name];
    if (act === 'set') made.edits.push(review.set(...address, value));
    else if (act === 'set-invalid') made.edits.push(review.set(...address, 42));
    else if (act === 'remove') made.edits.push(review.remove(...address));
    else if (act === 'settle') made.edits.push(...review.conflicts().map(({ shown }) => review.resolve(shown)));
    else if (act === 'undo') await review.undo();
    else if (act === 'raise')
      made.issues.push(board.create({ title: value, pin: { model: model.id, object: id(object) } }).id);
    else if (act === 'comment' && board.list()[0])
      board.comment(board.list()[0].id, made.comments[made.comments.push(`comment ${i}`) - 1]);
    else if (act === 'leave') for (const live of [review, board]) live.disconnect();
    else if (act === 'return') for (const live of [review, board]) live.connect();
    else if (act === 'cut') network.cut();
    else if (act === 'deafen') network.isDeaf = true;
    else if (act === 'evict') await service.evict('ModelObject', `${model.project.id}/${model.id}`);
    else await sleep(15);
  }
  for (const { review, board, network } of clients) {
    network.cut();
    for (const live of [review, board]) live.connect();
  }
  await Promise.allSettled(clients.flatMap(({ review, board }) => [review.saved(), board.saved()]));
  return { model, clients, made };
}

test('after edits, absences and evictions all agree, and every change is there or was reported as refused', async () => {
  const met = { conflicts: 0, refusals: 0 };
  await fc.assert(
    fc.asyncProperty(steps, async (script) => {
      const { model, clients, made } = await play(script);
      const summary = (edits) => edits.map((edit) => `${edit.id} ${edit.state} ${edit.value}`).sort();
      const live = await service.list(`${model.path}/edits`);
      const issues = await service.list(`${model.project.path}/issues`);
      const outline = (list) =>
        list.map((issue) => [issue.number, issue.id, issue.comments.map(({ text }) => text).sort()]);
      for (const { review, board } of clients) {
        await expect.poll(() => summary(review.edits())).toEqual(summary(live));
        await expect.poll(() => outline(board.list())).toEqual(outline(issues));
        expect((await review.object(id('WallB'))).sets).toEqual(
          (await service.get(`${model.path}/objects/${id('WallB')}`)).sets,
        );
      }

      const history = await service.list(`${model.path}/history`);
      const refused = clients.flatMap(({ review }) => review.refused());
      expect([...history, ...refused].map((edit) => edit.id).sort()).toEqual(made.edits.map((edit) => edit.id).sort());
      for (const { record } of refused) expect(record.remove || record.value === 42).toBe(true);
      // An edit leaves only by a withdrawal, or for one whose author had seen it.
      const standing = history.filter(({ events }) => events.at(-1)?.kind !== 'withdrawn');
      for (const edit of standing) expect(standing.some(({ replaces }) => replaces.includes(edit.id))).toBe(!edit.live);
      expect(issues.map((issue) => issue.id).sort()).toEqual(made.issues.sort());
      expect(issues.map(({ number }) => number)).toEqual(issues.map((_, i) => i + 1));
      expect(issues.flatMap(({ comments }) => comments.map(({ text }) => text)).sort()).toEqual(made.comments.sort());

      met.conflicts += live.filter(({ state }) => state === 'conflict').length;
      met.refusals += refused.length;
      for (const { review, board } of clients) for (const document of [review, board]) document.close();
    }),
    { seed: Number(process.env.SEED ?? 7), numRuns: Number(process.env.RUNS ?? 8), endOnFailure: true },
  );
  expect(Math.min(met.conflicts, met.refusals)).toBeGreaterThan(0);
});
