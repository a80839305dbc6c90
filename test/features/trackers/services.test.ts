import { describe, expect, test } from 'vitest';
import { useService } from '../../support/service.ts';
import { GitHub } from '../../support/stand-ins/github.ts';
import { GitLab } from '../../support/stand-ins/gitlab.ts';
import { Jira } from '../../support/stand-ins/jira.ts';
import { Linear } from '../../support/stand-ins/linear.ts';
import { serve } from '../../support/stand-ins/loopback.ts';
import { connected, setUp } from '../../support/stand-ins/mirrored.ts';

const service = useService();

test.for([
  ['GitHub', GitHub, { repository: { full_name: 'acme/other' } }],
  ['GitLab', GitLab, { project: { id: 8, path_with_namespace: 'acme/other' } }],
])('%s: the same issue number in another repository is not ours', async ([, StandIn, elsewhere]) => {
  const m = await connected(service, StandIn);
  const [issue, copy] = await m.pair();
  const event = m.remote.event({ ...copy, closed: true }, undefined, 'stranger');
  expect((await m.notify({ ...event, ...elsewhere })).status).toBe(200);
  expect((await m.read(issue)).status).toBe('open');
});

test.for([
  ['GitLab', GitLab, [{ system: true }, { internal: true }]],
  ['Jira', Jira, [{ visibility: { type: 'role', value: 'Administrators' } }]],
])('%s: comments that are not for everyone stay there', async ([, StandIn, restrictions]) => {
  const m = await connected(service, StandIn);
  const [issue, copy] = await m.pair();
  for (const restriction of restrictions) await m.notify(m.remote.personComments(copy, 'Secret', restriction));
  m.remote.personComments(copy, 'Public');
  await m.sync();
  await m.idle();
  expect(await m.texts(issue)).toEqual(['Public']);
});

describe('GitHub', () => {
  test('an event may come as a form, and one of no interest is taken too', async () => {
    const m = await connected(service, GitHub);
    const [issue, copy] = await m.pair();
    const { url, secret } = m.tracker.inbound;
    const body = `${new URLSearchParams({ payload: JSON.stringify(m.remote.personComments(copy, 'A & B + C')) })}`;
    await fetch(url, { method: 'POST', body, headers: m.remote.proof(secret, body) });
    expect(await m.texts(issue)).toEqual(['A & B + C']);
    expect((await m.notify({ zen: 'A ping', hook_id: 1 })).status).toBe(200);
  });

  test("a person's comment that quotes ours, marker and all, is theirs", async () => {
    const m = await connected(service, GitHub);
    const [issue, copy] = await m.pair();
    await m.say(issue, 'Ours');
    await m.idle();
    await m.notify(m.remote.personComments(copy, copy.comments[0].body));
    expect((await m.read(issue)).comments).toMatchObject([{ text: 'Ours' }, { author: 'site-office' }]);
  });

  test('a secondary limit that names no time is given a minute', async () => {
    const m = await connected(service, GitHub);
    m.remote.next('create', () => ({ status: 403, json: { message: 'You have exceeded a secondary rate limit.' } }));
    await m.raise();
    await expect.poll(m.health).toMatchObject({ state: 'retrying', code: 'rate-limited', waiting: 1 });
    expect(Date.parse((await m.health()).retryAt) - m.remote.requestsTo('create')[0].at).toBeGreaterThanOrEqual(60_000);
  });

  test('after a burst, writes are a second apart', async () => {
    const m = await setUp(service, GitHub);
    for (let count = 0; count < 12; count++) await m.raise();
    await m.connect({ mirrorExisting: true });
    await m.idle();
    const writes = m.remote.requestsTo('create');
    expect(writes).toHaveLength(12);
    expect(writes[11].at - Date.parse(m.tracker.createdAt)).toBeGreaterThanOrEqual(2000);
  });

  test('a redirect is reported and not followed', async () => {
    const followed = [];
    const location = await serve((request) => followed.push(request) && { status: 200, json: {} });
    const m = await connected(service, GitHub);
    m.remote.next('create', () => ({ status: 307, headers: { location }, json: {} }));
    await m.raise();
    await m.idle();
    expect([followed.length, m.remote.issues.length]).toEqual([0, 1]);
    await m.connect({ baseUrl: await serve(() => ({ status: 301, headers: { location }, json: {} })) });
    expect(m.tracker.health).toMatchObject({ code: 'bad-target', detail: expect.stringContaining('redirect') });
  });
});

describe('GitLab', () => {
  test('a comment over our own limit is shortened, and says so', async () => {
    const m = await connected(service, GitLab);
    const [issue, copy] = await m.pair();
    const longest = 'é'.repeat(32_768);
    for (const text of [longest, `${longest}!`]) await m.notify(m.remote.personComments(copy, text));
    const [whole, shortened] = await m.texts(issue);
    expect(whole).toBe(longest);
    expect(shortened).toMatch(/^é{32000,}… \(shortened/);
    expect(Buffer.byteLength(shortened)).toBeLessThanOrEqual(65_536);
  });
});

describe('Jira', () => {
  test('an issue that search does not know yet is found by its key', async () => {
    const m = await connected(service, Jira);
    await m.pair({ title: 'Indexed' });
    m.remote.indexedTo = m.remote.now();
    m.remote.addIssue({ title: 'Not ours' });
    m.remote.addIssue({ title: 'Removed', deleted: true });
    m.remote.loseReply('create');
    const [issue] = await m.pair();
    expect(m.remote.issues).toHaveLength(4);
    expect((await m.read(issue)).links[0].url).toBe(`${m.remote.url}/browse/TOWER-4`);
  });

  test('an early miss proves nothing', async () => {
    const m = await connected(service, Jira);
    m.remote.indexedTo = 0;
    for (let count = 0; count < 5; count++) m.remote.addIssue({ title: 'Removed', deleted: true });
    m.remote.loseReply('create');
    await m.raise();
    await expect
      .poll(() => m.remote.traffic.filter(({ body }) => body.includes('labels = ')).length)
      .toBeGreaterThan(1);
    m.remote.indexedTo = Number.POSITIVE_INFINITY;
    await m.sync();
    await m.idle();
    expect(m.remote.requestsTo('create')).toHaveLength(1);
  });

  test("closing walks the workflow to Done, not to Won't Do", async () => {
    const m = await connected(service, Jira);
    const [issue, copy] = await m.pair();
    await m.edit(issue, { status: 'closed' });
    await m.idle();
    expect(copy.status).toBe('Done');
    await m.edit(issue, { status: 'open' });
    await m.idle();
    expect(copy.status).toBe('To Do');
  });

  test('a missing transition is reported, and holds up no comment', async () => {
    const m = await connected(service, Jira);
    const [issue, copy] = await m.pair();
    m.remote.workflow['To Do'] = [];
    await m.edit(issue, { status: 'closed' });
    await m.say(issue, 'Still heard');
    await expect.poll(() => copy.comments).toHaveLength(1);
    expect((await m.health()).detail).toContain('closes TOWER-1 from To Do');
    m.remote.workflow['To Do'] = ['Done'];
    await m.sync();
    await m.idle();
    expect([copy.closed, (await m.health()).state]).toEqual([true, 'ok']);
  });

  test('a comment may come as a string', async () => {
    const m = await connected(service, Jira);
    const [issue, copy] = await m.pair();
    await m.notify(m.remote.personComments(copy, '', { body: 'Plain *words*' }));
    expect(await m.texts(issue)).toEqual(['Plain *words*']);
  });

  test("through the gateway for scoped tokens, links lead to the site's own pages", async () => {
    const m = await setUp(service, Jira);
    await m.connect({ baseUrl: `${m.remote.url}/ex/jira/cloud-id/` });
    const [issue] = await m.pair();
    expect((await m.read(issue)).links[0].url).toBe('https://acme.jira.example/browse/TOWER-1');
  });

  test('an issue type that the project lacks is reported with those that it has', async () => {
    const m = await (await setUp(service, Jira)).connect({ issueType: 'Clash' });
    expect(m.tracker.health).toMatchObject({ code: 'bad-target', detail: expect.stringContaining('Aufgabe') });
  });
});

describe('Linear', () => {
  test('the team may be given by name, and states are chosen by type', async () => {
    const m = await (await setUp(service, Linear)).connect({ target: 'engineering' });
    const [issue, copy] = await m.pair({ status: 'closed' });
    expect(copy.stateId).toBe('shipped');
    await m.edit(issue, { status: 'open' });
    await m.idle();
    expect(copy.stateId).toBe('next');
  });

  test('an event signed over a minute ago gets 401', async () => {
    const m = await connected(service, Linear);
    const [, copy] = await m.pair();
    const event = m.remote.personSets(copy, true);
    expect((await m.notify({ ...event, webhookTimestamp: Date.now() - 61_000 })).status).toBe(401);
  });
});
