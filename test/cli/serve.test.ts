import { once } from 'node:events';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { Storeyboard } from '@storeyboard/sdk';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder, serve, storeyboard } from '../support/command.ts';

const LINK = /\/projects\/([\w-]+)\/models\/([\w-]+)#token=(\S+)/;

const all = Array.fromAsync;

async function stop(run, signal) {
  run.child.kill(signal);
  await run.ended;
}

test('a first start makes secrets and a sample; later starts keep them, and a deleted sample stays away', async () => {
  const cwd = scratchFolder();
  const first = await serve([], { cwd });
  expect(first.stdout.split('\n')[0]).toBe(`Storeyboard is running at ${first.url}`);
  const [link, projectId, modelId, token] = first.stdout.match(LINK);
  expect(first.stdout).toContain(`Operator's token: ${token}`);
  const secrets = () =>
    ['admin-token', 'secret-key'].map((name) => readFileSync(join(cwd, '.storeyboard', name), 'utf8'));
  const made = secrets();
  expect(made).toEqual([`${token}\n`, expect.stringMatching(/^[0-9a-f]{64}\n$/)]);
  expect(made[1]).not.toBe(made[0]);
  expect(statSync(join(cwd, '.storeyboard/admin-token')).mode & 0o077).toBe(0);

  // Only Node is killed, in the middle of the seeding: workerd must not keep the port.
  await stop(first, 'SIGKILL');
  const again = { cwd, env: { PORT: new URL(first.url).port } };
  const second = await serve([], again);
  expect(second.stdout).toContain(link);
  expect(secrets()).toEqual(made);
  const client = new Storeyboard({ url: second.url, token });
  const project = client.project(projectId);
  await expect.poll(() => readFileSync(join(cwd, '.storeyboard/sample.json'), 'utf8')).toContain('"filled":true');
  expect((await all(project.issues.list())).map(({ place }) => place.storey && place.space)).toEqual(
    Array(4).fill(expect.any(String)),
  );
  expect(await all(project.model(modelId).revisions.list())).toMatchObject([{ status: 'ready' }]);
  expect(await all(client.projects.list())).toHaveLength(1);

  const duplicate = await storeyboard(['serve', '--port', '0'], { cwd });
  expect(duplicate).toMatchObject({ code: 2, stdout: '' });
  expect(duplicate.stderr).toContain(`is in use by another Storeyboard (process ${second.child.pid})`);

  await project.delete();
  await stop(second, 'SIGTERM');
  const third = await serve([], again);
  expect(third.stdout).not.toMatch(LINK);
  expect(third.stdout).toContain(`${third.url}/#token=${token}`);
  expect(await all(client.projects.list())).toEqual([]);
  expect(second.stderr + third.stderr).toBe('');
});

test('an alarm that a stop left at an earlier time is set right, and only --verbose tells of it', async () => {
  const cwd = scratchFolder();
  const schedule = join(cwd, '.storeyboard/do/storeyboard-ProjectObject/metadata.sqlite');
  const inSchedule = (query) => {
    using db = new DatabaseSync(schedule, { timeout: 30_000 });
    return db.prepare(query).all();
  };
  const laterAlarms = () => inSchedule('SELECT 1 FROM _cf_ALARM WHERE scheduled_time / 1e9 > unixepoch() + 3600');
  const start = (...args) => serve(['--no-sample', ...args], { cwd, env: { STOREYBOARD_ADMIN_TOKEN: 'my-own' } });
  const leaveStaleAlarm = async (run) => {
    await expect.poll(laterAlarms).toHaveLength(1);
    await stop(run, 'SIGTERM');
    inSchedule('UPDATE _cf_ALARM SET scheduled_time = (unixepoch() - 60) * 1000000000');
  };

  const first = await start();
  const project = await new Storeyboard({ url: first.url, token: 'my-own' }).projects.create({ name: 'Mill Lane' });
  await project.tokens.create({ user: { id: 'ana', name: 'Ana' }, role: 'viewer', expiresIn: 86_400 });
  await leaveStaleAlarm(first);

  const quiet = await start();
  await leaveStaleAlarm(quiet);
  expect(quiet.stderr).toBe('');

  const verbose = await start('--verbose');
  await expect.poll(() => verbose.stderr).toContain('SQLite alarm');
});

test("an operator's own token is never printed, and the link reaches only the sample", async () => {
  const state = join(scratchFolder(), 'Büro Nord', 'data');
  const run = await serve(['--json', '--verbose'], {
    env: { STOREYBOARD_STATE: state, STOREYBOARD_ADMIN_TOKEN: 'my-own' },
  });
  const printed = JSON.parse(run.stdout);
  expect(printed).toMatchObject({ url: run.url, state, token: null });
  const [, project, , token] = printed.sample.match(LINK);
  expect(await new Storeyboard({ url: run.url, token }).me()).toMatchObject({ project, operator: false });
  expect(await new Storeyboard({ url: run.url, token: 'my-own' }).me()).toMatchObject({ operator: true });
  await expect.poll(() => run.stderr).toContain('"event":"request"');
  expect(run.stdout + run.stderr).not.toContain('my-own');
});

test('--no-sample starts empty, and commands in the same folder find the token by themselves', async () => {
  const cwd = scratchFolder();
  const { url } = await serve(['--no-sample'], { cwd, env: { STOREYBOARD_ADMIN_TOKEN: '' } });
  const { json } = await storeyboard(['upload', '-', '--url', url, '--json'], {
    cwd,
    input: readFileSync('dist/sample/library.ifc'),
  });
  const token = readFileSync(join(cwd, '.storeyboard/admin-token'), 'utf8').trim();
  expect(await all(new Storeyboard({ url, token }).projects.list())).toMatchObject([
    { id: json.project, name: 'model' },
  ]);
});

test('a port in use, a port that is none and a state folder that is a file are each named', async () => {
  const holder = createServer().listen(0, '127.0.0.1');
  await once(holder, 'listening');
  onTestFinished(() => holder.close());
  const { port } = holder.address();
  expect(await storeyboard(['serve', '--json'], { env: { PORT: port } })).toMatchObject({
    code: 2,
    json: { error: { code: 'port-in-use', detail: expect.stringContaining(`Port ${port} is in use`) } },
  });

  const notAPort = await storeyboard(['serve'], { env: { PORT: '80a' } });
  expect(notAPort).toMatchObject({ code: 2, stderr: expect.stringContaining('A port is a number') });

  const file = join(scratchFolder(), 'state');
  writeFileSync(file, '');
  expect(await storeyboard(['serve', '--state', file])).toMatchObject({
    code: 2,
    stderr: `error: Cannot use ${file} as the state folder: a file is in the way.\n`,
  });
});

test('one port has the API under its paths, and the page at every other', async () => {
  const { url } = await serve(['--no-sample'], { cwd: scratchFolder() });
  for (const path of ['/', '/projects/any/models/v1/x']) {
    const page = await fetch(url + path);
    expect([page.status, page.headers.get('content-type')]).toEqual([200, expect.stringContaining('text/html')]);
    expect(page.headers.get('content-security-policy')).toContain("default-src 'none'");
    const script = await fetch(url + (await page.text()).match(/src="(\/assets\/[^"]+)"/)[1]);
    expect(script.headers.get('content-type')).toContain('javascript');
  }
  for (const path of ['/v1/health', '/v1/nothing', '/bcf/versions', '/foundation/versions'])
    expect((await fetch(url + path)).headers.get('content-type'), path).toContain('json');
});
