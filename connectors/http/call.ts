import { SECOND } from '../../core/time.ts';

export const CALL_TIMEOUT = 20 * SECOND;

/** No whole reply came. The other side may have acted all the same. */
export class NoReply extends Error {
  readonly timedOut: boolean;

  constructor(timedOut: boolean) {
    super(timedOut ? `No reply came within ${CALL_TIMEOUT / SECOND} s.` : 'The connection failed before a reply came.');
    this.timedOut = timedOut;
  }
}

/** The one way out of a project. It follows no redirect, as that would lead past the check of the target. */
export async function call<Result>(
  url: URL,
  init: { method: string; headers: Record<string, string>; body?: string },
  read: (response: Response) => Promise<Result>,
): Promise<Result> {
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), CALL_TIMEOUT);
  try {
    const headers = { 'user-agent': 'Storeyboard', 'content-type': 'application/json', ...init.headers };
    return await read(await fetch(url, { ...init, headers, redirect: 'manual', signal: abort.signal }));
  } catch {
    // The runtime's own message is left out: it can quote the address or a header.
    throw new NoReply(abort.signal.aborted);
  } finally {
    clearTimeout(timer);
  }
}

/** The start of a reply, so that an endless one cannot fill the memory. */
export async function textUpTo(response: Response, length: number): Promise<string> {
  const decoder = new TextDecoder();
  let text = '';
  for await (const chunk of response.body ?? []) {
    text += decoder.decode(chunk, { stream: true });
    if (text.length > length) break;
  }
  return text;
}
