type Fields = Record<string, string | number | boolean | null | undefined>;

/** One JSON line. Pass ids and codes, never tokens, credentials or users' text. */
export function log(level: 'info' | 'warn' | 'error', event: string, fields: Fields = {}): void {
  console[level](JSON.stringify({ level, event, ...fields }));
}

export const describeError = (error: unknown): string =>
  error instanceof Error ? (error.stack ?? error.message) : String(error);
