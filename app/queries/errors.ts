import { StoreyboardError } from '@storeyboard/sdk';

export const isOffline = (error: unknown): boolean => error instanceof StoreyboardError && error.code === 'offline';

/** Tells whether the same request may succeed later. */
export const isTransient = (error: unknown): boolean =>
  isOffline(error) || (error instanceof StoreyboardError && (error.status === 429 || (error.status ?? 0) >= 500));

/** Returns a sentence that can be shown to the user. */
export function errorMessage(error: unknown): string {
  if (isOffline(error)) return 'This needs a connection, and the server cannot be reached.';
  return error instanceof Error ? error.message : String(error);
}
