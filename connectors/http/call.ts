import { SECOND } from '../../core/time.ts';

export const CALL_TIMEOUT_MS = 20 * SECOND;

/** Tells that no complete reply came. The other side may have acted all the same. */
export class NoReplyError extends Error {
  readonly timedOut: boolean;

  constructor(timedOut: boolean) {
    super(
      timedOut ? `No reply came within ${CALL_TIMEOUT_MS / SECOND} s.` : 'The connection failed before a reply came.',
    );
    this.timedOut = timedOut;
  }
}

/**
 * Makes every call from a project to an outside service. It follows no redirect, as that would bypass `checkTarget`.
 */
export async function fetchWithTimeout<Result>(
  url: URL,
  init: { method: string; headers: Record<string, string>; body?: string },
  read: (response: Response) => Promise<Result>,
): Promise<Result> {
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), CALL_TIMEOUT_MS);
  try {
    const headers = { 'user-agent': 'Storeyboard', 'content-type': 'application/json', ...init.headers };
    return await read(await fetch(url, { ...init, headers, redirect: 'manual', signal: abort.signal }));
  } catch {
    // The runtime's own message is left out: it can quote the address or a header.
    throw new NoReplyError(abort.signal.aborted);
  } finally {
    clearTimeout(timer);
  }
}

/** Stops reading once the text is longer than `maxLength`, so that an endless reply cannot fill the memory. */
export async function readTextUpTo(response: Response, maxLength: number): Promise<string> {
  const decoder = new TextDecoder();
  let text = '';
  for await (const chunk of response.body ?? []) {
    text += decoder.decode(chunk, { stream: true });
    if (text.length > maxLength) break;
  }
  return text;
}
