// Keeps the page's own files, so that it opens without a connection. It never touches the API.

/** The build fills in the page's version and the files to cache. */
declare const SHELL: { version: string; files: string[] };

interface WorkerEvent extends Event {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(reply: Promise<Response>): void;
}

/** The types of a service worker cannot be loaded beside those of a window. */
const worker = globalThis as unknown as {
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
  skipWaiting(): Promise<void>;
  clients: { claim(): Promise<void> };
};

const PREFIX = 'storeyboard-files-';
const CACHE = PREFIX + SHELL.version;
const IS_API = /^\/(v1|bcf|foundation)\//;
/** With a weak signal a request hangs rather than fails, so the cached page is used after this time. */
const PAGE_TIMEOUT_MS = 4000;

async function install(): Promise<void> {
  await (await caches.open(CACHE)).addAll(SHELL.files);
  await worker.skipWaiting();
}

async function activate(): Promise<void> {
  for (const name of await caches.keys()) if (name.startsWith(PREFIX) && name !== CACHE) await caches.delete(name);
  await worker.clients.claim();
}

async function respondWithPage(): Promise<Response> {
  const fresh = await fetch('/', { signal: AbortSignal.timeout(PAGE_TIMEOUT_MS) }).catch(() => undefined);
  if (fresh?.ok) return fresh;
  return (await caches.match('/', { cacheName: CACHE })) ?? fresh ?? fetch('/');
}

/** An asset's name holds a hash of its content, so a cached copy is always right. */
async function respondWithAsset(event: WorkerEvent): Promise<Response> {
  const cache = await caches.open(CACHE);
  const cached = await cache.match(event.request, { ignoreVary: true });
  if (cached) return cached;
  const reply = await fetch(event.request);
  // The file of an earlier release is answered with index.html.
  if (reply.ok && !reply.headers.get('content-type')?.startsWith('text/html'))
    event.waitUntil(cache.put(event.request, reply.clone()));
  return reply;
}

worker.addEventListener('install', (event) => event.waitUntil(install()));
worker.addEventListener('activate', (event) => event.waitUntil(activate()));
worker.addEventListener('fetch', (event) => {
  const { origin, pathname } = new URL(event.request.url);
  if (origin !== location.origin || event.request.method !== 'GET' || IS_API.test(pathname)) return;
  if (pathname.startsWith('/assets/')) event.respondWith(respondWithAsset(event));
  else if (event.request.mode === 'navigate' && !pathname.includes('.')) event.respondWith(respondWithPage());
});

export {};
