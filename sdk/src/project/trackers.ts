import type {
  InboundSecret,
  NewTracker,
  Tracker,
  TrackerChanges,
  TrackerSync,
  TrackerTask,
  TrackerWithSecret,
} from '../../../core/schemas/trackers.ts';
import { Resource } from '../http/resource.ts';
import { type CallOptions, path } from '../http/transport.ts';

export type { TrackerKind } from '../../../core/schemas/trackers.ts';
export type { InboundSecret, NewTracker, Tracker, TrackerChanges, TrackerSync, TrackerTask, TrackerWithSecret };

/** `project.trackers` manages the connections that mirror a project's issues in GitHub, GitLab, Jira or Linear. */
export class Trackers extends Resource {
  /**
   * Connects a tracker. It resolves even if the tracker refuses the credential or the target: see `health`, and correct
   * it with `update`. The reply is the only place where the inbound secret is shown. Needs the role `admin`.
   *
   * @example
   * ```ts
   * const { health, inbound } = await project.trackers.create({
   *   kind: 'github',
   *   target: 'acme/library',
   *   credential: token,
   * });
   * // Point the repository's own webhook here.
   * console.log(inbound.url, inbound.secret);
   * ```
   */
  create(tracker: NewTracker, options?: CallOptions): Promise<TrackerWithSecret> {
    return this.transport.json('POST', `${this.base}/trackers`, { ...options, json: tracker });
  }

  /** Lists the project's trackers, with their health. Needs the role `admin`. */
  list(): AsyncIterable<Tracker> {
    return this.transport.list(`${this.base}/trackers`);
  }

  /** Fetches a tracker with its health. Needs the role `admin`. */
  get(id: string): Promise<Tracker> {
    return this.transport.json('GET', this.#pathTo(id));
  }

  /**
   * Corrects, disables or enables a tracker. It tries the new settings, and sends the work that waits. Needs the role
   * `admin`.
   */
  update(id: string, changes: TrackerChanges): Promise<Tracker> {
    return this.transport.json('PATCH', this.#pathTo(id), { json: changes });
  }

  /**
   * Disconnects a tracker and erases its credential. The copies of issues stay in the tracker. Needs the role `admin`.
   */
  delete(id: string): Promise<void> {
    return this.transport.json('DELETE', this.#pathTo(id));
  }

  /** Starts a poll of a tracker and retries waiting work, and waits for neither. Needs the role `admin`. */
  sync(id: string, sync: TrackerSync = {}, options?: CallOptions): Promise<Tracker> {
    return this.transport.json('POST', `${this.#pathTo(id)}/sync`, { ...options, json: sync });
  }

  /**
   * Replaces the inbound secret at once, with a random one or with the one that the tracker chose. Needs the role
   * `admin`.
   */
  rotateSecret(id: string, secret: InboundSecret = {}, options?: CallOptions): Promise<TrackerWithSecret> {
    return this.transport.json('POST', `${this.#pathTo(id)}/secret`, { ...options, json: secret });
  }

  /** Lists the work that waits for a tracker, oldest first. Needs the role `admin`. */
  tasks(id: string): AsyncIterable<TrackerTask> {
    return this.transport.list(`${this.#pathTo(id)}/tasks`);
  }

  /** Gives up a task that the tracker will never take. Needs the role `admin`. */
  dropTask(id: string, task: string): Promise<void> {
    return this.transport.json('DELETE', this.#pathTo(id) + path`/tasks/${task}`);
  }

  #pathTo(id: string): string {
    return this.base + path`/trackers/${id}`;
  }
}
