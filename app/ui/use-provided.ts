import { type Context, use } from 'react';

/** Reads a context that has no default, and throws if no component above provides it. */
export function useProvided<Value>(context: Context<Value | undefined>): Value {
  const value = use(context);
  if (value === undefined) throw new Error('This component is used outside the provider that it needs.');
  return value;
}
