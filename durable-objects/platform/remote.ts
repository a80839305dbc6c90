import type { ProblemDocument } from '../../core/problem.ts';
import { Problem, unavailable } from '../../core/problem.ts';
import { describeError, log } from './log.ts';

/** RPC would keep only an exception's message, so a call's result or error travels as a value. */
export type RpcResult = { value: unknown } | { problem: ProblemDocument } | { fault: string };

export type Asynchronous<Service> = {
  [Name in keyof Service]: Service[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

/**
 * Reaches another object's services, as in `model.edits.submit(...)`. Arguments and results must be cloneable, or byte
 * streams.
 */
export type Remote<Services> = { [Name in keyof Services]: Asynchronous<Services[Name]> } & {
  /** Creates the object. It is harmless to repeat this. */
  create(): Promise<void>;
  destroy(): Promise<void>;
  /** Passes on a WebSocket upgrade, which RPC cannot carry. */
  fetch(request: Request): Promise<Response>;
};

interface ObjectStub {
  create(address: unknown): Promise<RpcResult>;
  destroy(): Promise<RpcResult>;
  call(service: string, method: string, args: unknown[]): Promise<RpcResult>;
  fetch(request: Request): Promise<Response>;
}

export function remote<Services>(namespace: DurableObjectNamespace, name: string, address: unknown): Remote<Services> {
  // A stub stays broken after one failure, so each call takes a new one.
  async function withStub<Result>(what: string, send: (stub: ObjectStub) => Promise<Result>): Promise<Result> {
    try {
      return await send(namespace.getByName(name) as unknown as ObjectStub);
    } catch (error) {
      log('warn', 'object.unreachable', { call: what, error: describeError(error) });
      throw unavailable();
    }
  }

  async function callObject(what: string, send: (stub: ObjectStub) => Promise<RpcResult>): Promise<unknown> {
    const result = await withStub(what, send);
    if ('problem' in result) throw Problem.from(result.problem);
    if ('fault' in result) throw new Error(`${what} failed: ${result.fault}`);
    return result.value;
  }

  const objectMethods: Record<string, unknown> = {
    create: () => callObject('create', (stub) => stub.create(address)),
    destroy: () => callObject('destroy', (stub) => stub.destroy()),
    fetch: (request: Request) => withStub('fetch', (stub) => stub.fetch(request)),
  };
  const serviceProxy = (service: string): object =>
    new Proxy(
      {},
      {
        get:
          (_, method: string) =>
          (...args: unknown[]) =>
            callObject(`${service}.${method}`, (stub) => stub.call(service, method, args)),
      },
    );
  return new Proxy(objectMethods, {
    get: (_, key: string) => objectMethods[key] ?? serviceProxy(key),
  }) as Remote<Services>;
}
