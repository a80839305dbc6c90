import assert from 'node:assert/strict';
import { Webhook } from 'standardwebhooks';
import { sampleBuilding } from '../sample-building/index.ts';
import { CREDENTIAL, FIRST_ISSUE, type StoredData } from './fill.ts';
import { type ServiceProcess, waitFor } from './service.ts';
import type { StubServer } from './stub-server.ts';

interface UnfinishedWork {
  archive: Blob | undefined;
  /** The service was killed while it read this revision. */
  reading: { id: string };
}

type ResumeState = StoredData & UnfinishedWork;

/** Leaves work for the next release to finish. It lies in the busy project, whose answers are not compared. */
export async function leaveUnfinished(
  service: ServiceProcess,
  stub: StubServer,
  stored: StoredData,
): Promise<UnfinishedWork> {
  const exported = service.hasRoute('/archive') ? await service.send('GET', `${stored.project}/archive`) : undefined;
  const archive = await exported?.blob();
  stub.acceptsEvents = false;
  await service.json('POST', `${stored.busy.project}/issues`, { title: 'Raised while the receiver was down' });
  return { archive, reading: await service.json('POST', `${stored.busy.model}/revisions`, sampleBuilding()) };
}

async function statusOf(service: ServiceProcess, model: string, revision: { id: string }): Promise<string> {
  const id = await service.waitForRevision(model, revision);
  return (await service.json<{ status: string }>('GET', `${model}/revisions/${id}`)).status;
}

const RESUME_CHECKS: Record<string, (service: ServiceProcess, stub: StubServer, state: ResumeState) => Promise<void>> =
  {
    async 'tokens work, and revoked ones do not'(service, _, { project, tokens }) {
      const status = async (token: string): Promise<number> =>
        (await service.send('GET', project, undefined, { authorization: `Bearer ${token}` })).status;
      assert.deepEqual([await status(tokens.valid), await status(tokens.revoked)], [200, 401]);
    },

    async 'an archive imports'(service, _, { project, archive }) {
      if (!archive) return;
      const { id } = await service.json('POST', '/v1/imports');
      await service.json('PUT', `/v1/imports/${id}/parts/1`, archive);
      await service.json('POST', `/v1/imports/${id}/complete`);
      const status = async (): Promise<string> =>
        (await service.json<{ status: string }>('GET', `/v1/imports/${id}`)).status;
      await waitFor('the import', async () => (await status()) !== 'importing');
      assert.equal(await status(), 'ready');
      const titlesIn = async (path: string): Promise<string[]> =>
        (await service.items<{ title: string }>(`${path}/issues`)).map(({ title }) => title);
      assert.deepEqual(await titlesIn(`/v1/projects/${id}`), await titlesIn(project));
    },

    async 'a repeated request has no second effect'(service, _, { project, ids }) {
      assert.equal((await service.json('POST', `${project}/issues`, ...FIRST_ISSUE)).id, ids.issue?.[0]);
    },

    async 'issues go on counting, and reach the tracker'(service, stub, { project, ids }) {
      const numbers = (await service.items<{ number: number }>(`${project}/issues`)).map(({ number }) => number);
      const { number } = await service.json<{ number: number }>('POST', `${project}/issues`, {
        title: 'After the update',
      });
      assert.equal(number, Math.max(...numbers) + 1);
      if (!ids.tracker) return;
      const isMirror = ({ path, body }: StubServer['accepted'][0]): boolean =>
        path.startsWith('/repos/') && body.includes('After the update');
      const { headers } = await waitFor('the mirror', () => stub.accepted.find(isMirror));
      assert.equal(headers.authorization, `Bearer ${CREDENTIAL}`);
    },

    async 'an edit settles an old conflict'(service, _, { model, ids }) {
      await service.json('POST', `${model}/edits`, {
        edits: [{ object: ids.object?.[0], set: 'Own', name: 'Wood', value: 'elm' }],
      });
      const edits = await service.items<{ name: string; value: unknown }>(`${model}/edits`);
      assert.deepEqual(
        edits.filter(({ name }) => name === 'Wood').map(({ value }) => value),
        ['elm'],
      );
    },

    async 'an upload in parts is completed'(service, _, { model, ids }) {
      const revision = await service.json('POST', `${model}/uploads/${ids.upload?.[0]}/complete`);
      assert.equal(await statusOf(service, model, revision), 'ready');
    },

    async 'a file that was being read becomes ready'(service, _, { busy, reading }) {
      assert.equal(await statusOf(service, busy.model, reading), 'ready');
    },

    async 'a waiting event arrives, signed with the old secret'(_, stub, { busy }) {
      if (!busy.webhookSecret) return;
      const event = await waitFor('the event', () => stub.accepted.find(({ body }) => body.includes('was down')));
      new Webhook(busy.webhookSecret).verify(event.body, event.headers);
    },
  };

/** Resumes work on the old data, and lists what fails. */
export async function resumeWork(service: ServiceProcess, stub: StubServer, state: ResumeState): Promise<string[]> {
  const faults: string[] = [];
  for (const [claim, check] of Object.entries(RESUME_CHECKS))
    await check(service, stub, state).catch(({ message }: Error) => faults.push(`not true that ${claim}: ${message}`));
  return faults;
}
