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
import type { TrackersApi } from '../../contracts/trackers.ts';
import { randomBytes } from '../../platform/vault.ts';
import { credentialLabel, type Settings, secretLabel } from './connections.ts';
import type { TrackerDependencies } from './context.ts';
import { openTrackers, SYNC_JOB, type TrackerContext } from './context.ts';
import { NO_FAULT } from './faults.ts';
import { takeNotice } from './incoming.ts';
import { catchUp, mirrorExisting, noteEvent } from './outgoing.ts';
import { reread, SHORTEST_POLL } from './poll.ts';
import { Runner } from './runner.ts';
import { checkCopiesMoved, checkSettings } from './settings.ts';
import { trackerOf } from './view.ts';

const MOST_TRACKERS = 10;
const REREAD_ON_SYNC = 25;

const newSecret = (): string => toHex(randomBytes(32));

/** A project's trackers: what admins do with them, and the door for their webhooks. */
export class TrackerService implements TrackersApi {
  readonly #context: TrackerContext;
  readonly #runner: Runner;

  constructor(project: TrackerDependencies) {
    const context = openTrackers(project);
    this.#context = context;
    this.#runner = new Runner(context);
    context.events.listen((event) => noteEvent(context, event));
    context.issues.onRemoval((issue) => {
      context.links.forget(issue);
      context.tasks.forget(issue);
    });
  }

  /** A wrong credential or target does not refuse the connection: its health tells of it, and work waits. */
  async create(operation: string, tracker: NewTracker, origin: string): Promise<TrackerWithSecret> {
    const { connections, vault, once, env, links } = this.#context;
    const settings = checkSettings(tracker, env);
    const proposed = connections.leadingTo(settings)?.id ?? operation;
    const credential = await vault.seal(credentialLabel(proposed), tracker.credential);
    const secret = await vault.seal(secretLabel(proposed), newSecret());
    const id = once.run(operation, () => {
      this.#refuseSecondConnection(settings);
      if (connections.all().length >= MOST_TRACKERS)
        throw new Problem(413, 'too-many-trackers', `A project has at most ${MOST_TRACKERS} trackers. Delete one.`);
      connections.add(proposed, { ...settings, origin, credential, secret });
      for (const link of links.longestUnread(proposed, -1)) catchUp(this.#context, { ...link, background: 1 });
      if (tracker.mirrorExisting) mirrorExisting(this.#context, proposed);
      this.#resume(proposed, { newCredential: true });
      return proposed;
    });
    await this.#runner.check(connections.get(id));
    return this.#withSecret(id);
  }

  get(id: string): Tracker {
    return trackerOf(this.#context, this.#context.connections.get(id));
  }

  list(query: PageQuery): Page<Tracker> {
    return sliceToPage(
      this.#context.connections.all().map((connection) => trackerOf(this.#context, connection)),
      query,
    );
  }

  async update(id: string, { enabled, credential, ...changes }: TrackerChanges): Promise<Tracker> {
    const { connections, vault, env, db } = this.#context;
    const was = connections.get(id);
    const settings = checkSettings({ ...this.get(id), ...withoutUndefined(changes) }, env);
    const moved = settings.base_url !== was.base_url;
    if (moved && !credential)
      throw invalid(
        'credential-needed',
        'A stored credential is never sent to a new address. Give it again with baseUrl.',
      );
    if (moved || settings.target !== was.target)
      await checkCopiesMoved(
        this.#context,
        was,
        settings,
        credential ?? (await vault.open(credentialLabel(id), was.credential)),
      );
    const sealed = credential && (await vault.seal(credentialLabel(id), credential));
    db.transaction(() => {
      if (connections.get(id).base_url !== was.base_url)
        throw new Problem(409, 'conflict', 'The tracker was changed meanwhile. Read it, and try again.');
      this.#refuseSecondConnection(settings, id);
      const state = enabled === undefined ? undefined : enabled ? 'enabled' : 'disabled';
      connections.set(id, { ...settings, credential: sealed, state });
      this.#resume(id, { newCredential: Boolean(credential) });
    });
    const { state, paused_until } = connections.get(id);
    if (state === 'enabled' && paused_until <= Date.now()) await this.#runner.check(connections.get(id));
    return this.get(id);
  }

  /** The copies stay in the tracker, and the issues keep their links to them. */
  remove(id: string): void {
    const { connections, tasks, db } = this.#context;
    connections.get(id);
    db.transaction(() => {
      connections.set(id, { state: 'removed', credential: '', secret: '' });
      tasks.dropUnsent(id);
    });
  }

  /** Polls, and tries waiting work again, without waiting for their time. */
  sync(id: string, options: TrackerSync): Tracker {
    const { connections, db } = this.#context;
    if (connections.get(id).state === 'disabled')
      throw new Problem(409, 'tracker-disabled', 'The tracker is disabled. Enable it first.');
    db.transaction(() => {
      if (options.mirrorExisting) mirrorExisting(this.#context, id);
      this.#resume(id, { newCredential: false });
      connections.set(id, { poll_at: 0 });
      reread(this.#context, id, REREAD_ON_SYNC);
    });
    return this.get(id);
  }

  async rotateSecret(
    id: string,
    operation: string,
    { secret = newSecret() }: InboundSecret,
  ): Promise<TrackerWithSecret> {
    const { connections, vault, once } = this.#context;
    const sealed = await vault.seal(secretLabel(id), secret);
    once.run(operation, () => connections.set(connections.get(id).id, { secret: sealed, heard_at: null }));
    return this.#withSecret(id);
  }

  tasks(id: string, query: PageQuery): Page<TrackerTask> {
    return this.#context.tasks.list(this.#context.connections.get(id).id, query);
  }

  dropTask(id: string, task: string): void {
    const { connections, tasks, jobs } = this.#context;
    if (!tasks.drop(connections.get(id).id, task)) throw notFound('task', task);
    jobs.add(SYNC_JOB, id);
  }

  /** A request from the tracker's own webhook. Nothing in it is read before its proof has been checked. */
  async receive(id: string, headers: [string, string][], bytes: Uint8Array): Promise<void> {
    const { connections, vault } = this.#context;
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
    const notice = TRACKER_CONNECTORS[kind].notice(request, connection.target);
    if (notice && connection.state === 'enabled') takeNotice(this.#context, connection, notice);
  }

  /** Ends a pause, except one that the tracker asked of this credential. */
  #resume(id: string, { newCredential }: { newCredential: boolean }): void {
    const { connections, tasks, jobs } = this.#context;
    const connection = connections.get(id);
    if (newCredential || connection.fault !== 'rate-limited') connections.set(id, { ...NO_FAULT, paused_until: 0 });
    connections.set(id, { poll_at: Date.now() + SHORTEST_POLL });
    tasks.retryNow(id);
    jobs.add(SYNC_JOB, id);
  }

  #refuseSecondConnection(settings: Settings, except?: string): void {
    const other = this.#context.connections.leadingTo(settings);
    if (other && other.state !== 'removed' && other.id !== except)
      throw new Problem(409, 'already-connected', `The tracker ${other.id} already has this target. Change that one.`);
  }

  async #withSecret(id: string): Promise<TrackerWithSecret> {
    const tracker = this.get(id);
    const secret = await this.#context.vault.open(secretLabel(id), this.#context.connections.get(id).secret);
    return { ...tracker, inbound: { ...tracker.inbound, secret } };
  }
}
