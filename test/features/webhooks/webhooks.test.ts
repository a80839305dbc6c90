import { Storeyboard } from '@storeyboard/sdk';
import { Webhook } from 'standardwebhooks';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ADMIN_TOKEN } from '../../support/api.ts';
import { useKillableService, useService } from '../../support/service.ts';
import { id, ratedWalls, smallHouse } from '../../support/small-house.ts';
import { serve } from '../../support/stand-ins/loopback.ts';

const service = useService();

/** Creates a webhook to a receiver whose `answer` a test may replace. */
async function createWebhook({ on = service, project, events = ['issue.created'] } = {}) {
  project ??= await on.project();
  const { webhooks } = new Storeyboard({ url: on.url, token: ADMIN_TOKEN }).project(project.id);
  const hook = {
    project,
    webhooks,
    received: [],
    answer: () => ({ status: 204 }),
    raise: (fields = {}) => on.post(`${project.path}/issues`, { title: 'Duct clash', ...fields }),
    log: () => Array.fromAsync(webhooks.deliveries(hook.id)),
    health: async () => (await webhooks.get(hook.id)).health,
    sql: (query) => on.sql('ProjectObject', project.id, query),
    count: (count) => expect.poll(() => hook.received.length).toBe(count),
  };
  const url = await serve((request) => {
    hook.received.push({ ...request, ...JSON.parse(request.body) });
    return hook.answer();
  });
  onTestFinished(() => on.send('DELETE', project.path));
  return Object.assign(
    hook,
    await webhooks.create({ url, events: events ?? undefined }).then(({ id, secret, url }) => ({ id, secret, url })),
  );
}

const verifies = (secret, { body, headers }) => {
  try {
    return Boolean(new Webhook(secret).verify(body, headers));
  } catch {
    return false;
  }
};

test("an issue's whole life is sent in order, signed, with the names of its place", async () => {
  const model = await service.model(smallHouse());
  const types = ['issue.created', 'issue.updated', 'comment.created', 'issue.deleted'];
  const hook = await createWebhook({ project: model.project, events: types });
  const issue = await hook.raise({ pin: { model: model.id, space: id('Hall') } });
  const path = `${model.project.path}/issues/${issue.id}`;
  await service.patch(path, { status: 'closed' });
  await service.post(`${path}/comments`, { text: 'Fenêtre 窓' });
  await service.delete(path);
  await hook.count(4);
  const data = { project: model.project.id, issue: { id: issue.id }, place: { storey: 'Ground', space: 'Hall' } };
  expect(hook.received).toMatchObject(types.map((type) => ({ type, timestamp: expect.any(String), data })));
  expect(hook.received[2].data.comment.text).toBe('Fenêtre 窓');
  expect(hook.received.map((request) => verifies(hook.secret, request))).toEqual([true, true, true, true]);
});

test('revisions and conflicts are sent, and a bulk edit makes a few small events', async () => {
  const model = await service.emptyModel();
  const hook = await createWebhook({ project: model.project, events: null });
  const of = (type) => hook.received.filter((event) => event.type === type);
  await service.revise(model, 'not a model');
  await service.revise(model, ratedWalls({ WallA: 'EI30' }));
  const edit = (name, value) => ({ object: id('WallA'), set: 'Review', name, value, replaces: [] });
  await service.post(`${model.path}/edits`, {
    edits: Array.from({ length: 2000 }, (_, index) => edit(`P${index}`, 'a')),
  });
  await service.post(`${model.path}/edits`, { edits: [edit('P0', 'b')] });
  await expect.poll(() => of('edit.created').reduce((sum, { data }) => sum + data.count, 0)).toBe(2001);
  await expect
    .poll(() => ['revision.failed', 'revision.ready', 'edit.conflict'].map((type) => of(type).length))
    .toEqual([1, 1, 1]);
  expect(of('edit.created').length).toBeLessThan(5);
  expect(Math.max(...hook.received.map(({ body }) => body.length))).toBeLessThan(20_000);
});

test('a change that is refused sends nothing', async () => {
  const hook = await createWebhook();
  const { id } = await hook.raise();
  await service.send('POST', `${hook.project.path}/issues`, { body: { title: ' ' } });
  await service.patch(`${hook.project.path}/issues/${id}`, { title: 'Not subscribed to' });
  expect(await hook.log()).toMatchObject([{ type: 'issue.created' }]);
});

test('retries keep their id and back off for over a day; then the endpoint is disabled, visibly', async () => {
  const hook = await createWebhook();
  hook.answer = () => ({ status: 500 });
  await hook.raise();
  await expect
    .poll(hook.health)
    .toMatchObject({ state: 'retrying', waiting: 1, detail: expect.stringContaining('500') });
  const delays = [];
  for (let seen = 0; ; ) {
    await expect.poll(async () => (await hook.log())[0].attempts.length).toBeGreaterThan(seen);
    const [{ attempts, nextAttemptAt }] = await hook.log();
    if (!nextAttemptAt) break;
    seen = attempts.length;
    const delay = Date.parse(nextAttemptAt) - Date.parse(attempts.at(-1).at) - attempts.at(-1).durationMs;
    delays.push(delay);
    // This acts as if the delay had passed. Any update makes the delivery job look at its outbox.
    await hook.sql(`UPDATE webhooks SET failing_since = failing_since - ${delay + 5000}`);
    await hook.sql(`UPDATE deliveries SET due = 1 WHERE json_array_length(attempts) = ${seen}`);
    await hook.webhooks.update(hook.id, { enabled: true });
  }
  expect(delays[0]).toBeLessThan(15_000);
  expect(delays).toEqual(delays.toSorted((a, b) => a - b));
  expect(delays.reduce((sum, delay) => sum + delay)).toBeGreaterThan(86_400_000);
  expect(delays.some((delay) => delay % 1000)).toBe(true);
  expect(new Set(hook.received.map(({ headers }) => headers['webhook-id'])).size).toBe(1);
  expect(await hook.webhooks.get(hook.id)).toMatchObject({
    enabled: false,
    health: { state: 'disabled', code: 'lasting-failure' },
  });
});

test('Retry-After holds back everything for that endpoint', async () => {
  const hook = await createWebhook();
  hook.answer = () => (hook.received.length === 1 ? { status: 429, headers: { 'retry-after': 2 } } : { status: 200 });
  await hook.raise();
  await hook.raise();
  await hook.count(2);
  expect(hook.received[1].at - hook.received[0].at).toBeGreaterThanOrEqual(1990);
});

test('410 disables the endpoint; enabling it sends what was waiting', async () => {
  const hook = await createWebhook();
  hook.answer = () => ({ status: 410 });
  await hook.raise({ title: 'Waiting' });
  await expect.poll(hook.health).toMatchObject({ state: 'disabled', code: 'gone', waiting: 1 });
  await hook.raise({ title: 'While disabled' });
  await expect(hook.webhooks.test(hook.id)).rejects.toMatchObject({ code: 'webhook-disabled' });
  hook.answer = () => ({ status: 200 });
  await hook.webhooks.update(hook.id, { enabled: true });
  await expect.poll(hook.health).toMatchObject({ state: 'ok', waiting: 0 });
  expect(hook.received.map(({ data }) => data.issue.title)).toEqual(['Waiting', 'Waiting']);
});

test('a redirect is a failure, and is not followed; a corrected address gets the delivery', async () => {
  const [hook, other] = [await createWebhook(), await createWebhook()];
  hook.answer = () => ({ status: 307, headers: { location: other.url } });
  await hook.raise();
  await expect
    .poll(async () => (await hook.log())[0].attempts[0])
    .toMatchObject({ status: 307, error: expect.stringContaining('redirect') });
  expect(other.received).toEqual([]);
  await hook.webhooks.update(hook.id, { url: other.url });
  await other.count(1);
});

test('endpoints that hang or hang up delay no other, and no edit', async () => {
  const slow = await createWebhook();
  const [dead, quick] = [await createWebhook(slow), await createWebhook(slow)];
  const hanging = Promise.withResolvers();
  onTestFinished(() => hanging.resolve({ status: 200 }));
  slow.answer = () => hanging.promise;
  dead.answer = () => undefined;
  for (let count = 0; count < 5; count++) await slow.raise();
  await quick.count(5);
  expect((await slow.log()).flatMap(({ attempts }) => attempts)).toEqual([]);
  await expect.poll(dead.health).toMatchObject({ state: 'retrying', waiting: 5 });
});

test('endpoints that are known to fail hold three connections at most', async () => {
  const first = await createWebhook();
  const failing = [first, await createWebhook(first), await createWebhook(first), await createWebhook(first)];
  const hanging = Promise.withResolvers();
  onTestFinished(() => hanging.resolve({ status: 200 }));
  for (const hook of failing) hook.answer = () => hanging.promise;
  await first.sql("UPDATE webhooks SET error = 'It answered 500.'");
  const healthy = await createWebhook(first);
  const calls = () => failing.flatMap(({ received }) => received).length;
  await first.raise();
  await expect.poll(calls).toBe(3);
  await first.raise();
  await healthy.count(2);
  expect(calls()).toBe(3);
  hanging.resolve({ status: 200 });
  await expect.poll(calls).toBe(8);
});

test('after a rotation both secrets sign, until the overlap ends', async () => {
  const hook = await createWebhook();
  const second = await hook.webhooks.rotateSecret(hook.id, {}, { idempotencyKey: 'k' });
  expect((await hook.webhooks.rotateSecret(hook.id, {}, { idempotencyKey: 'k' })).secret).toBe(second.secret);
  await hook.raise();
  await hook.count(1);
  await hook.sql('UPDATE webhooks SET old_secret_until = 1');
  await hook.raise();
  await hook.count(2);
  const third = await hook.webhooks.rotateSecret(hook.id, { overlap: 0 });
  await hook.raise();
  await hook.count(3);
  const secrets = [hook.secret, second.secret, third.secret];
  expect(hook.received.map((request) => secrets.map((secret) => verifies(secret, request)))).toEqual([
    [true, true, false],
    [false, true, false],
    [false, false, true],
  ]);
  const kept = JSON.stringify([await hook.sql('SELECT * FROM webhooks'), await Array.fromAsync(hook.webhooks.list())]);
  expect(kept).not.toContain(third.secret.slice(6));
});

test('a test event can be sent, read back and sent again', async () => {
  const hook = await createWebhook();
  const { id } = await hook.webhooks.test(hook.id);
  await expect
    .poll(() => hook.webhooks.delivery(hook.id, id))
    .toMatchObject({ state: 'delivered', payload: { type: 'webhook.test' } });
  await hook.webhooks.redeliver(hook.id, id);
  await expect.poll(hook.log).toMatchObject([{ id, state: 'delivered', attempts: [{ status: 204 }, { status: 204 }] }]);
  expect(hook.received.map(({ headers, body }) => [headers['webhook-id'], body])).toEqual(
    Array(2).fill([id, hook.received[0].body]),
  );
  await hook.webhooks.delete(hook.id);
  expect(await hook.sql('SELECT id FROM deliveries')).toEqual([]);
});

test('the log keeps the latest 200 finished deliveries, and all that wait', async () => {
  const hook = await createWebhook();
  await hook.sql(`WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 201)
    INSERT INTO deliveries SELECT NULL, 'd' || i, '${hook.id}', 'issue.created', iif(i = 1, 'pending', 'delivered'), 1,
    iif(i = 1, 4e12, NULL), 0, '[]', '{}' FROM n`);
  const { id } = await hook.webhooks.test(hook.id);
  await expect.poll(async () => (await hook.log())[0]).toMatchObject({ id, state: 'delivered' });
  const log = await service.list(`${hook.project.path}/webhooks/${hook.id}/deliveries`, 90);
  expect([log.length, ...log.slice(-2).map(({ id }) => id)]).toEqual([201, 'd3', 'd1']);
});

test('a project takes 20 webhooks, and a repeated request adds none', async () => {
  const { webhooks, url } = await createWebhook();
  const create = (key) => webhooks.create({ url }, { idempotencyKey: `${key}` });
  const made = await Promise.all(Array.from({ length: 19 }, (_, key) => create(key)));
  expect(await create(0)).toEqual(made[0]);
  await expect(create(19)).rejects.toMatchObject({ status: 413, code: 'too-many-webhooks' });
});

describe('with a kill', () => {
  const killable = useKillableService();

  test('an event whose reply never came is sent again; once private targets are off, nothing is', async () => {
    const hook = await createWebhook({ on: killable });
    hook.answer = () => new Promise(() => {});
    await hook.raise();
    await hook.count(1);
    await killable.kill();
    hook.answer = () => ({ status: 200 });
    await killable.start();
    await expect.poll(hook.log).toMatchObject([{ id: hook.received[0].headers['webhook-id'], state: 'delivered' }]);

    await killable.kill();
    await killable.start({ STOREYBOARD_ALLOW_PRIVATE_TARGETS: '' });
    await hook.raise();
    await expect
      .poll(hook.health)
      .toMatchObject({ detail: expect.stringContaining('STOREYBOARD_ALLOW_PRIVATE_TARGETS') });
    expect(hook.received).toHaveLength(2);
    const tracker = { kind: 'github', target: 'acme/tower', credential: 'c', baseUrl: hook.url };
    for (const [path, body] of [
      ['webhooks', { url: hook.url }],
      ['trackers', tracker],
    ])
      expect(await killable.problem('POST', `${hook.project.path}/${path}`, { body })).toMatchObject({
        status: 422,
        code: 'invalid-target',
      });
  });
});
