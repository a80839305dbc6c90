import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { sampleBuilding } from '../../scripts/sample-building/index.ts';
import { useKillableService } from '../support/service.ts';
import { startProxy } from './proxy.ts';
import { seeded, Team } from './team.ts';

// The seed fixes what each user does and when the service is killed, not how the two interleave.
const KILLS = Number(process.env.FAULT_KILLS ?? 4);
const SEED = Number(process.env.FAULT_SEED ?? 1);
const PATIENCE = { timeout: 120_000, interval: 250 };

const service = useKillableService();

/** The events that a webhook of the project has been sent, each once. */
async function receiveEvents(project) {
  const events = new Map();
  const server = createServer((request, reply) =>
    json(request).then(
      (event) => {
        events.set(request.headers['webhook-id'], event);
        reply.end();
      },
      () => reply.destroy(),
    ),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  await service.post(`${project.path}/webhooks`, { url: `http://127.0.0.1:${server.address().port}` });
  return (prefix) => [...events.values()].filter(({ type }) => type.startsWith(prefix)).map(({ data }) => data);
}

async function harass(team, proxy) {
  const random = seeded(-SEED);
  const someWork = () => {
    const enough = team.acknowledged + 1 + random() * 25;
    return expect.poll(() => team.acknowledged, { ...PATIENCE, interval: 2 }).toBeGreaterThan(enough);
  };
  for (let kill = 0; kill < KILLS; kill++) {
    // Every kill makes the upload back off further, so now and then one is given the time to end.
    const { uploads } = team.written;
    const begun = uploads.length;
    if (kill % 4 === 2) await expect.poll(() => uploads.length, PATIENCE).toBeGreaterThan(begun);
    await someWork();
    proxy.cut(() => random() < 0.4);
    await someWork();
    await service.kill();
    await service.start();
  }
}

const sorted = (texts) => texts.filter(Boolean).toSorted();
const editsIn = (edits) => sorted(edits.map(({ id, value, state }) => `${id} ${value} ${state}`));
const issuesIn = (issues) =>
  issues.map(({ number, title, description, pin, comments }) => ({
    number,
    title,
    description,
    pin,
    comments: sorted(comments.map(({ text }) => text)),
  }));

test(`nothing is lost or doubled in ${KILLS} kills (seed ${SEED})`, { timeout: 240_000 + KILLS * 60_000 }, async () => {
  const model = await service.model(sampleBuilding());
  const { project } = model;
  const eventsOf = await receiveEvents(project);
  const proxy = await startProxy(service.url);
  const team = new Team();
  onTestFinished(() => {
    team.leave();
    proxy.close();
  });
  for (const user of ['ana', 'ben', 'cai'])
    await team.join(proxy.url, (await service.grant(project, user, 'editor')).token, model);

  team.start(SEED);
  await harass(team, proxy);
  await team.stop();
  const { edits, issues, comments, descriptions, uploads } = team.written;
  for (const { review, board } of team.members) expect([...review.refused(), ...board.refused()]).toEqual([]);

  const revisions = async () => (await service.list(`${model.path}/revisions`)).slice(0, -1);
  const outcomesOf = (list) => sorted(list.map(({ filename, status }) => `${filename} ${status}`));
  expect(outcomesOf(await revisions())).toEqual(sorted(uploads));
  await expect.poll(async () => (await revisions()).map(({ geometry }) => geometry), PATIENCE).not.toContain('pending');

  expect(sorted((await service.list(`${model.path}/history`)).map(({ value }) => value))).toEqual(sorted(edits));
  const stored = await service.list(`${project.path}/issues`);
  expect(sorted(stored.map(({ title }) => title))).toEqual(sorted(issues));
  expect(stored.map(({ number }) => number)).toEqual(issues.map((_, i) => i + 1));
  expect(sorted(stored.flatMap((issue) => issue.comments.map(({ text }) => text)))).toEqual(sorted(comments));
  const history = [];
  for (const { id } of stored) history.push(...(await service.list(`${project.path}/issues/${id}/history`)));
  const written = history.map(({ changes, disputed }) => changes.description?.to ?? disputed?.description);
  expect(sorted(written)).toEqual(sorted(descriptions));

  const live = editsIn(await service.list(`${model.path}/edits`));
  for (const { review, board } of team.members) {
    await expect.poll(() => editsIn(review.edits()), PATIENCE).toEqual(live);
    await expect.poll(() => issuesIn(board.list()), PATIENCE).toEqual(issuesIn(stored));
  }

  const delivered = () => ({
    edits: eventsOf('edit.created').reduce((sum, { count }) => sum + count, 0),
    issues: sorted(eventsOf('issue.created').map(({ issue }) => issue.title)),
    comments: sorted(eventsOf('comment.created').map(({ comment }) => comment.text)),
    descriptions: sorted(eventsOf('issue.updated').map(({ changes }) => changes.description?.to)),
    uploads: outcomesOf(eventsOf('revision.').map(({ revision }) => revision)),
  });
  await expect.poll(delivered, PATIENCE).toEqual({
    edits: edits.length,
    issues: sorted(issues),
    comments: sorted(comments),
    // A late description becomes a dispute, which changes no field and so sends no event.
    descriptions: sorted(history.map(({ changes }) => changes.description?.to)),
    uploads: sorted(uploads),
  });
  console.log(
    `Checked ${Object.entries(team.written)
      .map(([kind, { length }]) => `${length} ${kind}`)
      .join(', ')}.`,
  );
});
