import { useEffect, useState } from 'react';
import { isRetryable } from '../errors.ts';
import { backoff } from '../http/wait.ts';

interface AsyncValue<Value> {
  value?: Value;
  error?: Error;
}

/**
 * Returns the value or error of `load`, which runs again while its failure is retryable. A result is never shown for
 * another `load`, and a value that is no longer wanted goes to `release`, even one that arrives late.
 */
export function useAsyncValue<Value>(
  load: (signal: AbortSignal) => Promise<Value>,
  release?: (value: Value) => void,
): AsyncValue<Value> {
  const [state, setState] = useState<AsyncValue<Value> & { load: unknown }>();
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const attempt = async (failures: number): Promise<void> => {
      try {
        const value = await load(signal);
        if (signal.aborted) return release?.(value);
        signal.addEventListener('abort', () => release?.(value));
        setState({ load, value });
      } catch (error) {
        if (signal.aborted) return;
        setState({ load, error: error as Error });
        if (isRetryable(error)) timer = setTimeout(attempt, backoff(failures + 2), failures + 1);
      }
    };
    void attempt(0);
    return () => {
      clearTimeout(timer);
      controller.abort();
      setState(undefined);
    };
  }, [load, release]);
  return state?.load === load ? state : {};
}
