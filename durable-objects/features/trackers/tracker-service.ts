import { TRACKER_CONNECTORS } from '../../../connectors/trackers/index.ts';
import { toHex } from '../../../core/ids.ts';
import { withoutUndefined } from '../../../core/json.ts';
import { sliceToPage } from '../../../core/paging.ts';
import { invalid, notFound, Problem } from '../../../core/problem.ts';
import type { Page, PageQuery } from '../../../core/schemas/common.ts';
import type {
  InboundSecret,
  NewTracker,
  Tracker,
  TrackerChanges,
  TrackerSync,
  TrackerTask,
  TrackerWithSecret,
} from '../../../core/schemas/trackers.ts';
import { iso, isoOrNull } from '../../../core/time.ts';
import type { TrackersApi } from '../../contracts/trackers.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import type { IdempotencyStore } from '../../platform/idempotency-store.ts';
import { randomBytes, type Vault } from '../../platform/vault.ts';
import type { IssueStore } from '../issues/issue-store.ts';
import type { TrackerClients } from './clients.ts';
import {
  type ConnectionSettings,
  type ConnectionStore,
  credentialLabel,
  secretLabel,
  type TrackerConnection,
} from './connection-store.ts';
import { NO_FAULT } from './faults.ts';
import { healthOf } from './health.ts';
import type { IncomingChanges } from './incoming-changes.ts';
import type { LinkStore } from './link-store.ts';
import { MIN_POLL_INTERVAL_MS } from './poller.ts';
import { checkSettings } from './settings.ts';
import type { SyncJob } from './sync-job.ts';
import { checkCopiesMoved } from './target-change.ts';
import type { TaskQueue } from './task-queue.ts';
import type { TaskStore } from './task-store.ts';

const MAX_TRACKERS = 10;
const REREADS_PER_SYNC = 25;

const newSecret = (): string => toHex(randomBytes(32));

interface Dependencies {
  db: Database;
  env: Env;
  address: ProjectAddress;
  idempotency: IdempotencyStore;
  vault: Vault;
  issues: IssueStore;
  connections: ConnectionStore;
  links: LinkStore;
  tasks: TaskStore;
  clients: TrackerClients;
  queue: TaskQueue;
  incoming: IncomingChanges;
  syncJob: SyncJob;
}

/** Answers what admins ask of a project's trackers, and receives the trackers' webhooks. */
export class TrackerService implements TrackersApi {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  async create(operation: string, tracker: NewTracker, origin: string): Promise<TrackerWithSecret> {
    const { connections, vault, idempotency, env, links, queue, syncJob } = this.#deps;
    const settings = checkSettings(tracker, env);
    const proposedId = connections.findByTarget(settings)?.id ?? operation;
    const credential = await vault.seal(credentialLabel(proposedId), tracker.credential);
    const secret = await vault.seal(secretLabel(proposedId), newSecret());
    const id = idempotency.run(operation, () => {
      this.#refuseSecondConnection(settings);
      if (connections.all().length >= MAX_TRACKERS)
        throw new Problem(413, 'too-many-trackers', `A project has at most ${MAX_TRACKERS} trackers. Delete one.`);
      connections.add(proposedId, { ...settings, origin, credential, secret });
      for (const link of links.leastRecentlyRead(proposedId, -1)) queue.addMissedChanges({ ...link, background: 1 });
      if (tracker.mirrorExisting) queue.addExistingIssues(proposedId);
      this.#resume(proposedId, { newCredential: true });
      return proposedId;
    });
    await syncJob.check(connections.get(id));
    return this.#withSecret(id);
  }

  get(id: string): Tracker {
    return this.#toTracker(this.#deps.connections.get(id));
  }

  list(query: PageQuery): Page<Tracker> {
    return sliceToPage(
      this.#deps.connections.all().map((connection) => this.#toTracker(connection)),
      query,
    );
  }

  async update(id: string, { enabled, credential, ...changes }: TrackerChanges): Promise<Tracker> {
    const { connections, vault, env, db, issues, links, clients, syncJob } = this.#deps;
    const previous = connections.get(id);
    const settings = checkSettings({ ...this.get(id), ...withoutUndefined(changes) }, env);
    const baseUrlChanged = settings.base_url !== previous.base_url;
    if (baseUrlChanged && !credential)
      throw invalid(
        'credential-needed',
        'A stored credential is never sent to a new address. Give it again with baseUrl.',
      );
    if (baseUrlChanged || settings.target !== previous.target) {
      const plainCredential = credential ?? (await vault.open(credentialLabel(id), previous.credential));
      await checkCopiesMoved({ issues, links, clients }, id, settings, plainCredential);
    }
    const sealed = credential && (await vault.seal(credentialLabel(id), credential));
    db.transaction(() => {
      if (connections.get(id).base_url !== previous.base_url)
        throw new Problem(409, 'conflict', 'The tracker was changed meanwhile. Read it, and try again.');
      this.#refuseSecondConnection(settings, id);
      const state = enabled === undefined ? undefined : enabled ? 'enabled' : 'disabled';
      connections.set(id, { ...settings, credential: sealed, state });
      this.#resume(id, { newCredential: Boolean(credential) });
    });
    const { state, paused_until } = connections.get(id);
    if (state === 'enabled' && paused_until <= Date.now()) await syncJob.check(connections.get(id));
    return this.get(id);
  }

  remove(id: string): void {
    const { connections, tasks, db } = this.#deps;
    connections.get(id);
    db.transaction(() => {
      connections.set(id, { state: 'removed', credential: '', secret: '' });
      tasks.dropUnsent(id);
    });
  }

  sync(id: string, options: TrackerSync): Tracker {
    const { connections, db, queue } = this.#deps;
    if (connections.get(id).state === 'disabled')
      throw new Problem(409, 'tracker-disabled', 'The tracker is disabled. Enable it first.');
    db.transaction(() => {
      if (options.mirrorExisting) queue.addExistingIssues(id);
      this.#resume(id, { newCredential: false });
      connections.set(id, { poll_at: 0 });
      queue.addRereads(id, REREADS_PER_SYNC);
    });
    return this.get(id);
  }

  async rotateSecret(
    id: string,
    operation: string,
    { secret = newSecret() }: InboundSecret,
  ): Promise<TrackerWithSecret> {
    const { connections, vault, idempotency } = this.#deps;
    const sealed = await vault.seal(secretLabel(id), secret);
    idempotency.run(operation, () => connections.set(connections.get(id).id, { secret: sealed, heard_at: null }));
    return this.#withSecret(id);
  }

  tasks(id: string, query: PageQuery): Page<TrackerTask> {
    const { connections, tasks } = this.#deps;
    return tasks.list(connections.get(id).id, query);
  }

  dropTask(id: string, task: string): void {
    const { connections, tasks, queue } = this.#deps;
    if (!tasks.drop(connections.get(id).id, task)) throw notFound('task', task);
    queue.wake(id);
  }

  async receive(id: string, headers: [string, string][], bytes: Uint8Array): Promise<void> {
    const { connections, vault, incoming } = this.#deps;
    const { kind, secret } = connections.get(id);
    const request = { headers: new Headers(headers), bytes };
    if (!(await TRACKER_CONNECTORS[kind].verify(request, await vault.open(secretLabel(id), secret))))
      throw new Problem(
        401,
        'bad-signature',
        "The signature is wrong or too old. Give the tracker's webhook the inbound secret.",
      );
    const connection = connections.get(id);
    connections.set(id, { heard_at: Date.now() });
    const event = TRACKER_CONNECTORS[kind].parseEvent(request, connection.target);
    if (event && connection.state === 'enabled') incoming.applyEvent(connection, event);
  }

  /** Retries the waiting tasks, and ends a pause unless it is the tracker's rate limit on this same credential. */
  #resume(id: string, { newCredential }: { newCredential: boolean }): void {
    const { connections, tasks, queue } = this.#deps;
    const connection = connections.get(id);
    if (newCredential || connection.fault !== 'rate-limited') connections.set(id, { ...NO_FAULT, paused_until: 0 });
    connections.set(id, { poll_at: Date.now() + MIN_POLL_INTERVAL_MS });
    tasks.retryNow(id);
    queue.wake(id);
  }

  #refuseSecondConnection(settings: ConnectionSettings, except?: string): void {
    const other = this.#deps.connections.findByTarget(settings);
    if (other && other.state !== 'removed' && other.id !== except)
      throw new Problem(409, 'already-connected', `The tracker ${other.id} already has this target. Change that one.`);
  }

  #toTracker(connection: TrackerConnection): Tracker {
    const { address, issues, links, tasks } = this.#deps;
    const { id, kind, target, origin } = connection;
    return {
      id,
      kind,
      target,
      baseUrl: connection.base_url,
      issueType: connection.issue_type,
      enabled: connection.state === 'enabled',
      createdAt: iso(connection.created_at),
      mirrored: links.count(id),
      inbound: {
        url: `${origin}/v1/projects/${address.project}/trackers/${id}/inbound`,
        lastEventAt: isoOrNull(connection.heard_at),
      },
      health: healthOf({ issues, tasks }, connection),
    };
  }

  async #withSecret(id: string): Promise<TrackerWithSecret> {
    const { connections, vault } = this.#deps;
    const tracker = this.get(id);
    const secret = await vault.open(secretLabel(id), connections.get(id).secret);
    return { ...tracker, inbound: { ...tracker.inbound, secret } };
  }
}
