import type { Query, QueryFunctionContext, QueryKey } from '@tanstack/react-query';
import { readReply, storeReply } from './reply-store.ts';

type Persister = <Value, Key extends QueryKey>(
  queryFn: (context: QueryFunctionContext<Key>) => Value | Promise<Value>,
  context: QueryFunctionContext<Key>,
  query: Query,
) => Promise<Value>;

/**
 * Returns a `persister` that stores a query's reply on this device, and shows the stored one until the server answers.
 * Pass `revision` if the reply never changes within that revision: a reply stored for it is then not fetched again.
 * Devices hold replies from earlier releases, so neither a `key` nor the shape of its reply may change.
 */
export function storeOnDevice(key: string, revision?: string): Persister {
  return async (queryFn, context, query) => {
    // Reading the signal cancels the query when nothing shows it, so that a late reply cannot replace a newer one.
    const { signal } = context;
    const stored = query.state.data === undefined && (await readReply<Awaited<ReturnType<typeof queryFn>>>(key));
    signal.throwIfAborted();
    if (stored && revision && stored.version === revision) return stored.value;
    if (stored) query.setState({ data: stored.value, status: 'success', isInvalidated: true });
    const value = await queryFn(context);
    if (!signal.aborted) void storeReply(key, { version: revision, value });
    return value;
  };
}
