import { DurableObject } from 'cloudflare:workers';
import { Problem } from '../../core/problem.ts';
import { Database } from './database.ts';
import type { Env } from './env.ts';
import { Jobs } from './jobs.ts';
import { describeError } from './log.ts';
import type { Outcome } from './remote.ts';

/** What an object gives to the services that live in it. */
export interface Host<Address> {
  address: Address;
  ctx: DurableObjectState;
  env: Env;
  db: Database;
  jobs: Jobs;
  /** Removes all that the object stores. It then answers as if it had never been created. */
  erase(): Promise<void>;
}

type Methods = Record<string, (...args: unknown[]) => unknown>;

/**
 * A Durable Object made of small services, each with its own tables and jobs. Others reach their public methods
 * through `remote`. It stores nothing until it is created, so a request for a made-up id leaves no trace.
 */
export abstract class ServiceObject<Address, Services extends object> extends DurableObject<Env> {
  readonly #db = new Database(this.ctx.storage);
  #opened: { host: Host<Address>; services: Services } | undefined;

  protected abstract readonly noun: string;
  protected abstract openServices(host: Host<Address>): Services;

  protected get services(): Services | undefined {
    return this.#open()?.services;
  }

  create(address: Address): Promise<Outcome> {
    return outcomeOf(() => {
      this.#db.migrate('address', { archive: false }, [
        'CREATE TABLE address (id INTEGER PRIMARY KEY, json TEXT NOT NULL)',
      ]);
      this.#db.run('INSERT OR IGNORE INTO address VALUES (1, ?)', JSON.stringify(address));
    });
  }

  call(service: string, method: string, args: unknown[]): Promise<Outcome> {
    return outcomeOf(() => {
      const target = (this.require() as Record<string, Methods>)[service];
      if (!target?.[method]) throw new Error(`a ${this.noun} has no ${service}.${method}`);
      return target[method](...args);
    });
  }

  /** Lets running jobs end, so that none writes afterwards, and erases the object. */
  destroy(): Promise<Outcome> {
    return outcomeOf(async () => {
      await this.#opened?.host.jobs.stop();
      await this.#erase();
    });
  }

  override async alarm(): Promise<void> {
    await this.#open()?.host.jobs.runDue();
  }

  protected require(): Services {
    const { services } = this;
    if (!services) throw new Problem(404, 'not-found', `There is no such ${this.noun} here. Check the id.`);
    return services;
  }

  #open(): { host: Host<Address>; services: Services } | undefined {
    if (this.#opened || !this.#db.hasTable('address')) return this.#opened;
    const { ctx, env } = this;
    const address = JSON.parse(this.#db.value<string>('SELECT json FROM address') as string) as Address;
    const host = { address, ctx, env, db: this.#db, jobs: new Jobs(this.#db, ctx.storage), erase: () => this.#erase() };
    this.#opened = { host, services: this.openServices(host) };
    return this.#opened;
  }

  async #erase(): Promise<void> {
    void this.#opened?.host.jobs.stop();
    await this.ctx.blockConcurrencyWhile(async () => {
      await this.ctx.storage.deleteAlarm();
      await this.ctx.storage.deleteAll();
      this.#opened = undefined;
    });
  }
}

async function outcomeOf(work: () => unknown): Promise<Outcome> {
  try {
    return { value: await work() };
  } catch (error) {
    return error instanceof Problem ? { problem: error.toJSON() } : { fault: describeError(error) };
  }
}
