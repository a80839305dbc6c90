import type { Project, User } from '../../../core/schemas/access.ts';
import type { TrashEntry, TrashedProject } from '../../../core/schemas/trash.ts';
import { Resource } from '../http/resource.ts';
import { type CallOptions, path } from '../http/transport.ts';
import type { Environment } from '../live/environment.ts';
import { ModelClient } from '../model/index.ts';
import { Archive } from './archive.ts';
import { Bcf } from './bcf.ts';
import { Issues } from './issues.ts';
import { Models } from './models.ts';
import { Requirements } from './requirements.ts';
import { Tokens } from './tokens.ts';
import { Trackers } from './trackers.ts';
import { Webhooks } from './webhooks.ts';

/** This handle has the calls of one project. Get it from `client.project(id)`, which sends nothing. */
export class ProjectClient extends Resource {
  /** This is the project's id. */
  readonly id: string;
  /** These calls add and list the project's models. */
  readonly models: Models;
  /** These calls read and change the project's issues, and open them as a live board. */
  readonly issues: Issues;
  /** These calls create, list and revoke the tokens of the project's users. */
  readonly tokens: Tokens = new Tokens(this.transport, this.base);
  /** These calls manage the webhooks that post the project's events to your server. */
  readonly webhooks: Webhooks = new Webhooks(this.transport, this.base);
  /** These calls manage the connections that mirror issues in GitHub, GitLab, Jira or Linear. */
  readonly trackers: Trackers = new Trackers(this.transport, this.base);
  /** These calls import and export issues as BCF files. */
  readonly bcf: Bcf = new Bcf(this.transport, this.base);
  /** These calls manage the IDS file against which each new revision is checked. */
  readonly requirements: Requirements = new Requirements(this.transport, this.base);
  /** This exports the whole project as one file. */
  readonly archive: Archive = new Archive(this.transport, this.base);
  readonly #environment: Environment;

  /** @internal */
  constructor(environment: Environment, id: string) {
    super(environment.transport, path`/v1/projects/${id}`);
    this.id = id;
    this.models = new Models(environment, this.base);
    this.issues = new Issues(environment, this.base);
    this.#environment = environment;
  }

  /**
   * Returns a handle on one of the project's models. It sends nothing, so a wrong id shows only in the handle's first
   * call.
   */
  model(id: string): ModelClient {
    return new ModelClient(this.#environment, this.base, id);
  }

  /** Fetches the project's name and the time of its creation. Needs the role `viewer`. */
  get(): Promise<Project> {
    return this.transport.json('GET', this.base);
  }

  /** Gives the project another name. Needs the role `admin`. */
  rename(name: string): Promise<Project> {
    return this.transport.json('PATCH', this.base, { json: { name } });
  }

  /** Moves the project to the trash, where it answers `not-found` and sends nothing. Needs the role `admin`. */
  trash(options?: CallOptions): Promise<TrashedProject> {
    return this.transport.json('POST', `${this.base}/trash`, options);
  }

  /** Brings the project back from the trash, whole. Needs the role `admin`. */
  restore(options?: CallOptions): Promise<Project> {
    return this.transport.json('POST', `${this.base}/restore`, options);
  }

  /**
   * Lists the project's models and issues that are in the trash, the last to be trashed first. Needs the role `admin`.
   *
   * @example
   * ```ts
   * for await (const { kind, id } of project.listTrash())
   *   await (kind === 'model' ? project.model(id).restore() : project.issues.restore(id));
   * ```
   */
  listTrash(): AsyncIterable<TrashEntry> {
    return this.transport.list(`${this.base}/trash`);
  }

  /** Deletes the project with all its data, for good, also from the trash. Needs the role `admin`. */
  delete(): Promise<void> {
    return this.transport.json('DELETE', this.base);
  }

  /** Lists the users whom the project's tokens have named. Needs the role `viewer`. */
  members(): AsyncIterable<User> {
    return this.transport.list(`${this.base}/members`);
  }
}
