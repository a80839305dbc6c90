import type { ProblemDocument } from '../../core/problem.ts';
import { Problem, unavailable } from '../../core/problem.ts';
import { describeError, log } from './log.ts';

/** RPC would keep only an exception's message, so outcomes travel as values. */
export type Outcome = { value: unknown } | { problem: ProblemDocument } | { fault: string };

export type Asynchronous<Service> = {
  [Name in keyof Service]: Service[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

/** Another object's services, as in `model.edits.submit(...)`. Arguments and results must be cloneable, or byte streams. */
export type Remote<Services> = { [Name in keyof Services]: Asynchronous<Services[Name]> } & {
  /** Brings the object into being; harmless to repeat. */
  create(): Promise<void>;
  destroy(): Promise<void>;
  /** For WebSocket upgrades, which RPC cannot carry. */
  fetch(request: Request): Promise<Response>;
};

interface Stub {
  create(address: unknown): Promise<Outcome>;
  destroy(): Promise<Outcome>;
  call(service: string, method: string, args: unknown[]): Promise<Outcome>;
  fetch(request: Request): Promise<Response>;
}

export function remote<Services>(namespace: DurableObjectNamespace, name: string, address: unknown): Remote<Services> {
  // A stub stays broken after one failure, so each call takes a new one.
  async function reach<Result>(what: string, send: (stub: Stub) => Promise<Result>): Promise<Result> {
    try {
      return await send(namespace.getByName(name) as unknown as Stub);
    } catch (error) {
      log('warn', 'object.unreachable', { call: what, error: describeError(error) });
      throw unavailable();
    }
  }

  async function ask(what: string, send: (stub: Stub) => Promise<Outcome>): Promise<unknown> {
    const outcome = await reach(what, send);
    if ('problem' in outcome) throw Problem.from(outcome.problem);
    if ('fault' in outcome) throw new Error(`${what} failed: ${outcome.fault}`);
    return outcome.value;
  }

  const own: Record<string, unknown> = {
    create: () => ask('create', (stub) => stub.create(address)),
    destroy: () => ask('destroy', (stub) => stub.destroy()),
    fetch: (request: Request) => reach('fetch', (stub) => stub.fetch(request)),
  };
  const serviceNamed = (service: string): object =>
    new Proxy(
      {},
      {
        get:
          (_, method: string) =>
          (...args: unknown[]) =>
            ask(`${service}.${method}`, (stub) => stub.call(service, method, args)),
      },
    );
  return new Proxy(own, { get: (_, key: string) => own[key] ?? serviceNamed(key) }) as Remote<Services>;
}
