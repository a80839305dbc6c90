import { DurableObject } from 'cloudflare:workers';
import { Problem } from '../../core/problem.ts';
import { Database } from './database.ts';
import type { Env } from './env.ts';
import { Jobs } from './jobs.ts';
import { describeError } from './log.ts';
import type { RpcResult } from './remote.ts';

/** An object opens its services with these, and hands each service the few that it needs. */
export interface ObjectResources<Address> {
  address: Address;
  ctx: DurableObjectState;
  env: Env;
  db: Database;
  jobs: Jobs;
  /** Removes all that the object stores. It then answers as if it had never been created. */
  erase(): Promise<void>;
}

type ServiceMethods = Record<string, (...args: unknown[]) => unknown>;

/**
 * This Durable Object is made of small services, each with its own tables and jobs. Others reach their public methods
 * through `remote`. It stores nothing until it is created, so a request for a made-up id leaves no trace.
 */
export abstract class ServiceObject<Address, Services extends object> extends DurableObject<Env> {
  readonly #db = new Database(this.ctx.storage);
  #opened: { resources: ObjectResources<Address>; services: Services } | undefined;

  /** Error messages call the object by this word, such as "project". */
  protected abstract readonly displayName: string;
  protected abstract openServices(resources: ObjectResources<Address>): Services;

  protected get services(): Services | undefined {
    return this.#open()?.services;
  }

  create(address: Address): Promise<RpcResult> {
    return toRpcResult(() => {
      this.#db.migrate('address', { archive: false }, [
        'CREATE TABLE address (id INTEGER PRIMARY KEY, json TEXT NOT NULL)',
      ]);
      this.#db.run('INSERT OR IGNORE INTO address VALUES (1, ?)', JSON.stringify(address));
    });
  }

  call(service: string, method: string, args: unknown[]): Promise<RpcResult> {
    return toRpcResult(() => {
      const target = (this.requireServices() as Record<string, ServiceMethods>)[service];
      if (!target?.[method]) throw new Error(`a ${this.displayName} has no ${service}.${method}`);
      return target[method](...args);
    });
  }

  /** Lets running jobs end, so that none writes afterwards, and erases the object. */
  destroy(): Promise<RpcResult> {
    return toRpcResult(async () => {
      await this.#opened?.resources.jobs.stop();
      await this.#erase();
    });
  }

  override async alarm(): Promise<void> {
    await this.#open()?.resources.jobs.runDue();
  }

  protected requireServices(): Services {
    const { services } = this;
    if (!services) throw new Problem(404, 'not-found', `There is no such ${this.displayName} here. Check the id.`);
    return services;
  }

  #open(): { resources: ObjectResources<Address>; services: Services } | undefined {
    if (this.#opened || !this.#db.hasTable('address')) return this.#opened;
    const { ctx, env } = this;
    const address = JSON.parse(this.#db.value<string>('SELECT json FROM address') as string) as Address;
    const resources = {
      address,
      ctx,
      env,
      db: this.#db,
      jobs: new Jobs(this.#db, ctx.storage),
      erase: () => this.#erase(),
    };
    this.#opened = { resources, services: this.openServices(resources) };
    return this.#opened;
  }

  async #erase(): Promise<void> {
    void this.#opened?.resources.jobs.stop();
    await this.ctx.blockConcurrencyWhile(async () => {
      await this.ctx.storage.deleteAlarm();
      await this.ctx.storage.deleteAll();
      this.#opened = undefined;
    });
  }
}

async function toRpcResult(work: () => unknown): Promise<RpcResult> {
  try {
    return { value: await work() };
  } catch (error) {
    return error instanceof Problem ? { problem: error.toJSON() } : { fault: describeError(error) };
  }
}
