// Stores the server's replies for when the page opens offline. The SDK stores the live documents and unsaved work.

const CACHE_NAME = 'storeyboard-seen-1';

interface StoredReply<Value> {
  /** A reply that is fixed for one revision of a model carries that revision's id. */
  version: string | undefined;
  value: Value;
}

const urlOf = (key: string): string => `/seen/${encodeURIComponent(key)}`;

/** Storage may be missing, full or forbidden. The page then works online only. */
async function withCache<Result>(work: (cache: Cache) => Promise<Result>): Promise<Result | undefined> {
  try {
    return await work(await caches.open(CACHE_NAME));
  } catch {
    return undefined;
  }
}

export const readReply = <Value>(key: string): Promise<StoredReply<Value> | undefined> =>
  withCache(async (cache) => (await cache.match(urlOf(key)))?.json());

export const storeReply = (key: string, reply: StoredReply<unknown>): Promise<void> =>
  withCache((cache) => cache.put(urlOf(key), Response.json(reply)));

export async function clearReplies(): Promise<void> {
  await withCache(() => caches.delete(CACHE_NAME));
}
