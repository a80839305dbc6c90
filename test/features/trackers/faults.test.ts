import { describe, expect, test } from 'vitest';
import { useKillableService, useService } from '../../support/service.ts';
import { connected, NAMED, STAND_INS, setUp, until } from '../../support/stand-ins/mirrored.ts';

const service = useService();
const killable = useKillableService();

// These wait out real pauses, so they run side by side.
test.concurrent('a timeout makes no second issue in any tracker', async ({ onTestFinished: cleanUp }) => {
  const all = await Promise.all(STAND_INS.map((StandIn) => connected(service, StandIn, { cleanUp })));
  for (const m of all) m.remote.holdReply('create');
  await Promise.all(all.map((m) => m.pair()));
  for (const m of all) expect([m.remote.issues.length, (await service.get(m.path)).mirrored]).toEqual([1, 1]);
});

describe.concurrent.for(NAMED)('%s', ([, StandIn]) => {
  test('lost replies make no second issue or comment', async ({ onTestFinished: cleanUp }) => {
    const m = await connected(service, StandIn, { cleanUp });
    m.remote.next('create', (answer) => {
      answer();
      for (let count = 0; count < 7; count++) m.remote.addIssue({ title: 'Not ours', body: '' });
    });
    m.remote.next('comment', (answer) => answer() && { status: 502, text: '<h1>Bad Gateway</h1>' });
    m.remote.loseReply('state');
    const issue = await m.raise();
    await m.say(issue, 'Once');
    await m.edit(issue, { status: 'resolved' });
    await m.idle();
    await m.sync();
    await m.idle();
    expect(m.remote.issues.filter(({ title }) => title === issue.title)).toMatchObject([
      { closed: true, comments: [{}] },
    ]);
    expect(await m.read(issue)).toMatchObject({ status: 'resolved', links: [{}], comments: [{ text: 'Once' }] });
  });

  test('a request that never took effect is sent again once that is certain', async ({ onTestFinished: cleanUp }) => {
    const m = await connected(service, StandIn, { cleanUp });
    m.remote.next('create', () => ({ status: 500, text: 'Oops' }));
    await m.raise();
    await until(async () => {
      await m.sql('UPDATE tracker_tasks SET doubt_until = 0');
      expect(await m.tasks()).toEqual([]);
    });
    expect(m.remote.requestsTo('create')).toHaveLength(2);
    expect(m.remote.issues).toHaveLength(1);
  });

  test.for(Object.keys(new StandIn().limits))(
    'a rate limit is honoured: %s',
    async (signal, { onTestFinished: cleanUp }) => {
      const m = await connected(service, StandIn, { cleanUp });
      m.remote.next('create', () => m.remote.limits[signal](2));
      await m.raise();
      await until(async () =>
        expect((await m.health()).code === 'rate-limited' || m.remote.issues.length).toBeTruthy(),
      );
      await m.raise({ title: 'Second' });
      await m.sync();
      await m.idle();
      const [refused] = m.remote.requestsTo('create');
      const following = m.remote.traffic[m.remote.traffic.indexOf(refused) + 1];
      expect(following.at - refused.at).toBeGreaterThanOrEqual(1990);
      expect(m.remote.issues.map(({ title }) => title)).toEqual(['Duct clash', 'Second']);
    },
  );

  test.for([
    ['credential', 'bad-credential'],
    ['target', 'bad-target'],
  ])(
    'a wrong %s is reported, and work goes out once it is corrected',
    async ([field, code], { onTestFinished: cleanUp }) => {
      const m = await setUp(service, StandIn, { cleanUp });
      await m.connect({ [field]: `${m.remote[field]}x` });
      expect(m.tracker.health).toMatchObject({ state: 'failing', code, detail: expect.stringContaining(field) });
      await m.say(await m.raise(), 'Waiting');
      await until(async () => expect(await m.sql('SELECT fault FROM trackers')).toEqual([{ fault: code }]));
      expect(await m.health()).toMatchObject({ state: 'failing', code, waiting: 2 });
      expect(JSON.stringify([await service.get(m.path), service.logs])).not.toContain('right-credential');
      await service.patch(m.path, { [field]: m.remote[field] });
      await m.idle();
      expect(m.remote.issues).toMatchObject([{ comments: [{}] }]);
      expect((await m.health()).state).toBe('ok');
    },
  );

  test('a copy that was deleted there holds up no other issue', async ({ onTestFinished: cleanUp }) => {
    const m = await connected(service, StandIn, { cleanUp });
    const [issue, copy] = await m.pair();
    copy.deleted = true;
    await m.say(issue, 'Into the void');
    await m.raise({ title: 'Next' });
    await until(async () =>
      expect(await m.tasks()).toMatchObject([{ kind: 'comment', issue: issue.id, error: expect.any(String) }]),
    );
    expect(m.remote.issues[1].title).toBe('Next');
    expect(await m.health()).toMatchObject({
      state: 'failing',
      code: 'refused',
      detail: expect.stringContaining('issue 1'),
    });
    await service.delete(`${m.path}/tasks/${(await m.tasks())[0].id}`);
    expect((await m.health()).state).toBe('ok');
  });
});

test.concurrent('a kill after sending makes no second issue or comment in any tracker', async ({
  onTestFinished: cleanUp,
}) => {
  const all = await Promise.all(STAND_INS.map((StandIn) => connected(killable, StandIn, { cleanUp })));
  async function killDuring(purpose, act) {
    const held = all.map((m) => m.remote.holdReply(purpose));
    const results = await Promise.all(all.map(act));
    await Promise.all(held.map(({ arrived }) => arrived));
    await killable.kill();
    await killable.start();
    for (const m of all) await m.idle();
    return results;
  }
  const issues = await killDuring('create', (m) => m.raise());
  await killDuring('comment', (m, index) => m.say(issues[index], 'Once'));
  for (const [index, m] of all.entries()) {
    expect(m.remote.issues).toMatchObject([{ comments: [{}] }]);
    expect(await m.read(issues[index])).toMatchObject({ links: [{}], comments: [{ text: 'Once' }] });
  }
});
