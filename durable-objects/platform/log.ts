type LogFields = Record<string, string | number | boolean | null | undefined>;

/** Logs one line of JSON. Pass ids and codes, never tokens, credentials or users' text. */
export function log(level: 'info' | 'warn' | 'error', event: string, fields: LogFields = {}): void {
  console[level](JSON.stringify({ level, event, ...fields }));
}

export const describeError = (error: unknown): string =>
  error instanceof Error ? (error.stack ?? error.message) : String(error);
