import { describe, expect, test } from 'vitest';
import { useService } from '../../support/service.ts';
import { GitHub } from '../../support/stand-ins/github.ts';
import { connected, NAMED } from '../../support/stand-ins/mirrored.ts';

const service = useService();

const move = (m, action, issue) => service.post(`${m.project.path}/issues/${issue.id}/${action}`);

describe.for(NAMED)('%s', ([, StandIn]) => {
  test('a restored issue has its link, and what happened to its copy meanwhile', async () => {
    const m = await connected(service, StandIn);
    const [issue, copy] = await m.pair();
    const { links } = await m.read(issue);
    await move(m, 'trash', issue);
    for (const event of [m.remote.personComments(copy, 'Fixed on site'), m.remote.personSets(copy, true)])
      expect((await m.notify(event)).status).toBe(200);
    await m.sync();
    await m.idle();
    expect(await service.get(m.path)).toMatchObject({ mirrored: 0, health: { state: 'ok' } });

    await move(m, 'restore', issue);
    await m.idle();
    expect(await m.read(issue)).toMatchObject({ links, status: 'closed', comments: [{ text: 'Fixed on site' }] });
    await m.say(issue, 'Thank you');
    await m.idle();
    expect(m.remote.issues).toMatchObject([{ comments: [{}, {}] }]);
  });

  test('an issue that is trashed while its copy is being made is not mirrored twice', async () => {
    const m = await connected(service, StandIn);
    const creation = m.remote.holdReply('create');
    const issue = await m.raise();
    await creation.arrived;
    await m.say(issue, 'Waiting');
    await move(m, 'trash', issue);
    creation.release();
    await m.pair({ title: 'Another' });
    expect(m.remote.requestsTo('comment')).toEqual([]);

    await move(m, 'restore', issue);
    await m.idle();
    expect(m.remote.issues).toMatchObject([{ title: 'Duct clash', comments: [{}] }, { title: 'Another' }]);
    expect((await m.read(issue)).links).toHaveLength(1);
  });

  test('a trashed project sends and takes nothing, and both sides catch up after the restore', async () => {
    const m = await connected(service, StandIn);
    const [issue, copy] = await m.pair();
    const first = m.remote.holdReply('comment');
    for (const text of ['First', 'Second']) await m.say(issue, text);
    await first.arrived;
    await service.post(`${m.project.path}/trash`);
    first.release();
    await expect.poll(() => m.sql("SELECT 1 FROM jobs WHERE kind = 'sync-tracker'")).toEqual([]);
    expect(copy.comments).toHaveLength(1);
    expect((await m.notify(m.remote.personComments(copy, 'From the site'))).status).toBe(404);

    await service.post(`${m.project.path}/restore`);
    await m.idle();
    expect(await m.texts(issue)).toEqual(['First', 'Second', 'From the site']);
    expect(copy.comments).toHaveLength(3);
  });
});

test("a target cannot be swapped for another while its only copy is a trashed issue's", async () => {
  const m = await connected(service, GitHub);
  const [issue] = await m.pair();
  await move(m, 'trash', issue);
  const other = await new GitHub().start();
  other.addIssue({ title: "Someone else's issue 1", body: '' });
  const body = { baseUrl: other.url, credential: other.credential };
  expect((await service.problem('PATCH', m.path, { body })).code).toBe('target-differs');
});
