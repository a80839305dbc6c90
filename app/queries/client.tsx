import { QueryCache, QueryClient, QueryClientProvider, type QueryStatus } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { isTransient } from './errors.ts';

const RETRY_DELAY_MS = 3000;

function createQueryClient(): QueryClient {
  return new QueryClient({
    queryCache: new QueryCache({
      // What the server now refuses, or no longer has, must not stay on the screen.
      onError(error, query) {
        if (!isTransient(error)) query.setState({ data: undefined });
      },
    }),
    defaultOptions: {
      queries: {
        // A browser that calls itself offline may still reach a local server, and can always read its stored replies.
        networkMode: 'always',
        // A transient failure is retried without end, so it shows in `failureReason` and never in `error`.
        retry: (_failures, error) => isTransient(error),
        retryDelay: RETRY_DELAY_MS,
        // Most keys hold the live state that a reply depends on, so a reply changes with its key and not with time.
        refetchOnWindowFocus: false,
        // Replies can be megabytes. Those that are worth keeping are stored on the device.
        gcTime: 0,
        // Sharing would copy objects whose keys are names from a file, such as `__proto__`.
        structuralSharing: false,
      },
    },
  });
}

/** Gives its children a query cache of their own. Key it by the account, so that no user sees another's replies. */
export function QueryScope({ children }: { children: ReactNode }): ReactNode {
  const [client] = useState(createQueryClient);
  return <QueryClientProvider client={client}>{children}</QueryClientProvider>;
}

/** Returns a `refetchInterval` that stops once the server has refused the query. */
export const pollEvery =
  (intervalMs: number) =>
  ({ state }: { state: { status: QueryStatus } }): number | false =>
    state.status !== 'error' && intervalMs;
