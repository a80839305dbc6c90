import { describe, expect, test } from 'vitest';
import { useService } from '../../support/service.ts';
import { connected, NAMED, setUp } from '../../support/stand-ins/mirrored.ts';

const service = useService();

const jsonOf = (body) => JSON.stringify(body);
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

describe.for(NAMED)('%s', ([, StandIn]) => {
  test('a new issue is mirrored once, with its author and a link each way', async () => {
    const m = await connected(service, StandIn);
    const { token } = await service.grant(m.project, 'u1', 'reviewer', { user: { id: 'u1', name: 'Site Architect' } });
    const [issue, copy] = await m.pair({ description: 'The duct runs through the beam.' }, token);
    expect(m.remote.issues).toHaveLength(1);
    expect(copy.title).toBe('Duct clash');
    for (const part of [
      'The duct runs through the beam.',
      'Site Architect',
      `${service.url}/projects/${m.project.id}/issues/${issue.id}`,
    ])
      expect(jsonOf(copy.body)).toContain(part);
    expect((await m.read(issue)).links).toEqual([
      { tracker: m.tracker.id, url: expect.stringMatching(/^https?:.*[/-]1$/) },
    ]);
    expect(await service.get(m.path)).toMatchObject({ mirrored: 1, health: { state: 'ok', waiting: 0 } });
  });

  test('edits, comments, closing and reopening go out, and their echoes change nothing', async () => {
    const m = await connected(service, StandIn);
    const [issue, copy] = await m.pair();
    await m.edit(issue, { title: 'Pipe clash', description: 'It is a pipe.', status: 'resolved' });
    for (const text of ['First', 'Second']) await m.say(issue, text);
    await m.idle();
    expect(copy).toMatchObject({ title: 'Pipe clash', closed: true });
    expect(jsonOf(copy.body)).toContain('It is a pipe.');
    expect(copy.comments.map(({ body }) => jsonOf(body).match(/First|Second/)[0])).toEqual(['First', 'Second']);

    const closing = m.remote.event(copy, undefined, 'bot');
    for (const echo of [closing, ...copy.comments.map((comment) => m.remote.event(copy, comment, 'bot'))])
      expect((await m.notify(echo)).status).toBe(200);
    await m.idle();
    expect(await m.read(issue)).toMatchObject({
      status: 'resolved',
      comments: [{ text: 'First' }, { text: 'Second' }],
    });

    await m.edit(issue, { status: 'in-progress' });
    await m.idle();
    await m.notify(closing);
    await m.idle();
    expect([copy.closed, (await m.read(issue)).status]).toEqual([false, 'in-progress']);
  });

  test('comments and status come back once, exactly, and are not sent there again', async () => {
    const m = await connected(service, StandIn);
    const [issue, copy] = await m.pair();
    const text = ' @team: see #3, *not* <b>this</b>\n\n/close 窓 ';
    for (const event of [m.remote.personComments(copy, text), m.remote.personSets(copy, true)])
      await Promise.all([m.notify(event), m.notify(event)]);
    await m.idle();
    expect(await m.read(issue)).toMatchObject({
      status: 'closed',
      updatedBy: 'site-office',
      comments: [{ text, author: 'site-office', external: true }],
    });
    await m.notify(m.remote.personSets(copy, false));
    await m.idle();
    expect((await m.read(issue)).status).toBe('open');
    expect([...m.remote.requestsTo('comment'), ...m.remote.requestsTo('state')]).toEqual([]);
  });

  test('events in the wrong order end in the state that the tracker has', async () => {
    const m = await connected(service, StandIn);
    const [issue, copy] = await m.pair();
    const events = [true, false, true, false].map((closed) => m.remote.personSets(copy, closed));
    for (const index of [2, 3, 1, 0]) await m.notify(events[index]);
    await m.idle();
    expect([(await m.read(issue)).status, copy.closed]).toEqual(['open', false]);
  });

  test('events that overtake our replies are neither lost nor taken for news', async () => {
    const m = await connected(service, StandIn);
    const creation = m.remote.holdReply('create');
    const issue = await m.raise();
    await creation.arrived;
    const [copy] = m.remote.issues;
    await m.notify(m.remote.personComments(copy, 'Early'));
    creation.release();
    await m.idle();

    const comment = m.remote.holdReply('comment');
    await m.say(issue, 'Ours');
    await comment.arrived;
    await m.notify(m.remote.event(copy, copy.comments[1], 'bot'));
    comment.release();
    await m.idle();
    expect(await m.texts(issue)).toEqual(['Early', 'Ours']);

    const closing = m.remote.holdReply('state');
    await m.edit(issue, { status: 'closed' });
    await closing.arrived;
    await m.edit(issue, { status: 'in-progress' });
    await m.notify(m.remote.event(copy, undefined, 'bot'));
    closing.release();
    await m.idle();
    expect([(await m.read(issue)).status, copy.closed]).toEqual(['in-progress', false]);
  });

  test('a wrong or missing signature gets 401 and changes nothing', async () => {
    const m = await connected(service, StandIn);
    const [issue, copy] = await m.pair();
    const event = m.remote.personSets(copy, true);
    const { url } = m.tracker.inbound;
    expect((await m.remote.notify({ url, secret: 'another secret' }, event)).status).toBe(401);
    expect((await fetch(url, { method: 'POST', body: JSON.stringify(event) })).status).toBe(401);
    expect((await m.read(issue)).status).toBe('open');
    expect((await service.get(m.path)).inbound.lastEventAt).toBeNull();
  });

  test('the poll repairs lost events, across pages', async () => {
    const m = await connected(service, StandIn);
    const pairs = [];
    for (let count = 0; count < 4; count++) pairs.push(await m.pair());
    // The last is not among the few that each poll reads anyway, so only the list of changes can lead to it.
    const [issue, copy] = pairs.at(-1);
    const texts = times(7, (index) => `Remark ${index}`);
    for (const text of texts) m.remote.personComments(copy, text);
    m.remote.personSets(copy, true);
    times(7, () => m.remote.addIssue({ title: 'Not ours', body: '' }));
    await m.sql('UPDATE trackers SET poll_at = 0');
    await m.say(pairs[0][0], 'This wakes the job.');
    await expect.poll(() => m.texts(issue)).toEqual(texts);
    expect((await m.read(issue)).status).toBe('closed');
    await m.sync();
    await m.idle();
    expect(await m.texts(issue)).toEqual(texts);
    expect(await m.texts(pairs[0][0])).toHaveLength(1);
  });

  test('the longest texts fit the limits of the tracker', async () => {
    const m = await connected(service, StandIn);
    const [issue, copy] = await m.pair({
      title: `A\nlong ${'title '.repeat(100)}end`,
      description: '@a\n'.repeat(21_000),
    });
    await m.say(issue, '#1 '.repeat(21_000));
    await m.idle();
    expect(copy.title).toMatch(/^A long title .*…$/);
    for (const { body } of [copy, copy.comments[0]]) {
      expect((typeof body === 'string' ? body : jsonOf(body)).length).toBeLessThanOrEqual(m.remote.bodyLimit);
      expect(jsonOf(body)).toContain(`/issues/${issue.id}`);
    }
    expect(jsonOf(copy.body)).toContain('title end');
  });

  test('connecting can mirror the open issues that exist, with their comments', async () => {
    const m = await setUp(service, StandIn);
    const open = await m.raise({ title: 'Still open' });
    await m.say(open, 'From before');
    await m.raise({ title: 'Long done', status: 'closed' });
    await m.connect({ mirrorExisting: true });
    await m.idle();
    await m.sync({ mirrorExisting: true });
    await m.idle();
    expect(m.remote.issues).toMatchObject([{ title: 'Still open', comments: [{}] }]);
    expect(jsonOf(m.remote.issues[0].comments[0].body)).toContain('From before');
  });
});
