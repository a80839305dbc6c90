import type { Model, Named } from '../../../core/schemas/access.ts';
import { Resource } from '../http/resource.ts';
import type { CallOptions } from '../http/transport.ts';
import type { Environment } from '../live/environment.ts';
import { ModelClient } from '../model/index.ts';

/** `project.models` adds and lists a project's models. `project.model(id)` has the calls of one. */
export class Models extends Resource {
  readonly #environment: Environment;

  /** @internal */
  constructor(environment: Environment, base: string) {
    super(environment.transport, base);
    this.#environment = environment;
  }

  /**
   * Adds a model that has no revision yet, and resolves with a handle that also has its fields. Needs the role
   * `editor`.
   *
   * @example
   * ```ts
   * const model = await project.models.create({ name: 'Architecture' });
   * await model.upload(file);
   * ```
   */
  async create(model: Named, options?: CallOptions): Promise<ModelClient & Model> {
    const created = await this.transport.json<Model>('POST', `${this.base}/models`, { ...options, json: model });
    // The fields are named one by one, so that a field that a later server adds cannot hide a method.
    const client = new ModelClient(this.#environment, this.base, created.id);
    return Object.assign(client, { name: created.name, createdAt: created.createdAt, revision: created.revision });
  }

  /**
   * Lists the project's models. Needs the role `viewer`.
   *
   * @example
   * ```ts
   * for await (const { id, name } of project.models.list()) console.log(name, await project.model(id).structure());
   * ```
   */
  list(): AsyncIterable<Model> {
    return this.transport.list(`${this.base}/models`);
  }
}
