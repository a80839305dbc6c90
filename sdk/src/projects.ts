import type { Named, Project } from '../../core/schemas/access.ts';
import type { Import } from '../../core/schemas/archive.ts';
import type { TrashedProject } from '../../core/schemas/trash.ts';
import { StoreyboardError } from './errors.ts';
import { MAX_UPLOAD_RETRIES, sendInParts, type UploadSource } from './http/parts.ts';
import { Resource } from './http/resource.ts';
import { type CallOptions, path } from './http/transport.ts';
import { sleep } from './http/wait.ts';
import type { Environment } from './live/environment.ts';
import { ProjectClient } from './project/index.ts';

const ARCHIVE_PART_BYTES = 16 * 1024 * 1024;

/** `client.projects` creates, imports and lists projects. */
export class Projects extends Resource {
  readonly #environment: Environment;

  /** @internal */
  constructor(environment: Environment) {
    super(environment.transport, '/v1/projects');
    this.#environment = environment;
  }

  /**
   * Creates an empty project, and resolves with a handle that also has its fields. Needs the operator's token.
   *
   * @example
   * ```ts
   * const project = await client.projects.create({ name: 'Library' });
   * await project.models.create({ name: 'Architecture' });
   * ```
   */
  async create(project: Named, options?: CallOptions): Promise<ProjectClient & Project> {
    return this.#clientOf(await this.transport.json('POST', this.base, { ...options, json: project }));
  }

  /**
   * Creates a project with a new id from an archive, and resolves when it is whole. Needs the operator's token. Rejects
   * with `not-archive`, `damaged-archive` or `newer-archive` if the file cannot be read.
   *
   * @example
   * ```ts
   * const archive = await project.archive.export();
   * const copy = await client.projects.import(await archive.blob());
   * ```
   */
  async import(archive: UploadSource, { signal, idempotencyKey }: CallOptions = {}): Promise<ProjectClient & Project> {
    const { transport } = this;
    const request = { signal, retries: MAX_UPLOAD_RETRIES };
    let state = await transport.json<Import>('POST', '/v1/imports', { signal, idempotencyKey });
    const base = path`/v1/imports/${state.id}`;
    if (state.status === 'receiving') {
      await sendInParts(archive, ARCHIVE_PART_BYTES, (number, file) =>
        transport.send('PUT', `${base}/parts/${number}`, { ...request, file }),
      );
      state = await transport.json('POST', `${base}/complete`, request);
    }
    while (state.status === 'importing') {
      await sleep(200, signal);
      state = await transport.json('GET', base, request);
    }
    if (state.error) throw new StoreyboardError(state.error.code, state.error.detail);
    return this.#clientOf(await transport.json('GET', this.base + path`/${state.id}`, request));
  }

  /**
   * Lists every project for the operator's token, and the token's own project for any other, but none in the trash.
   *
   * @example
   * ```ts
   * for await (const { id, name } of client.projects.list()) console.log(id, name);
   * ```
   */
  list(): AsyncIterable<Project> {
    return this.transport.list(this.base);
  }

  /** Lists the projects in the trash that the token may restore: all for the operator's, and its own for an admin's. */
  listTrashed(): AsyncIterable<TrashedProject> {
    return this.transport.list(this.base, { trashed: true });
  }

  #clientOf({ id, name, createdAt }: Project): ProjectClient & Project {
    return Object.assign(new ProjectClient(this.#environment, id), { name, createdAt });
  }
}
