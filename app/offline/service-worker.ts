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
const PAGE_TIMEOUT_MS = 700;
const MAX_SILENCE_MS = 15_000;

/** Fetches a whole file, however long it takes, and gives up when nothing arrives for a while. */
async function fetchWhole(request: Request | string): Promise<Response> {
  const controller = new AbortController();
  const startTimer = (): ReturnType<typeof setTimeout> => setTimeout(() => controller.abort(), MAX_SILENCE_MS);
  let timer = startTimer();
  try {
    const reply = await fetch(request, { signal: controller.signal });
    const reader = reply.clone().body?.getReader();
    do {
      clearTimeout(timer);
      timer = startTimer();
    } while ((await reader?.read())?.value);
    return reply;
  } finally {
    clearTimeout(timer);
  }
}

/** An asset's name holds a hash of its content, so a cached copy is always right. */
async function loadAsset(request: Request | string): Promise<Response> {
  const cached = await caches.match(request, { ignoreVary: true });
  if (cached) return cached;
  const reply = await fetchWhole(request);
  // The file of an earlier release is answered with index.html. A full cache must not keep the file from the page.
  if (reply.ok && !reply.headers.get('content-type')?.startsWith('text/html'))
    await (await caches.open(CACHE)).put(request, reply.clone()).catch(() => undefined);
  return reply;
}

async function install(): Promise<void> {
  const replies = await Promise.all(SHELL.files.map(fetchWhole));
  if (!replies.every(({ ok }) => ok)) throw new Error('A file of the page could not be fetched.');
  const cache = await caches.open(CACHE);
  await Promise.all(SHELL.files.map((file, i) => cache.put(file, replies[i] as Response)));
  await worker.skipWaiting();
}

/** The last release's files stay, because the page that is open now may be of that release. */
async function activate(): Promise<void> {
  const earlier = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  for (const name of earlier.slice(0, -1)) await caches.delete(name);
  await worker.clients.claim();
}

/** A new release's page would stay blank without its files, so it counts as loaded only when they are here too. */
async function loadPage(): Promise<Response | undefined> {
  const reply = await fetchWhole('/');
  if (!reply.ok) return undefined;
  await Promise.all((await reply.clone().text()).match(/\/assets\/[^"]+/g)?.map(loadAsset) ?? []);
  return reply;
}

async function respondWithPage(): Promise<Response> {
  const cached = await caches.match('/', { cacheName: CACHE });
  if (!cached) return fetchWhole('/');
  const timeout = new Promise<undefined>((resolve) => setTimeout(resolve, PAGE_TIMEOUT_MS));
  return (await Promise.race([loadPage().catch(() => undefined), timeout])) ?? cached;
}

worker.addEventListener('install', (event) => event.waitUntil(install()));
worker.addEventListener('activate', (event) => event.waitUntil(activate()));
worker.addEventListener('fetch', (event) => {
  const { origin, pathname } = new URL(event.request.url);
  if (origin !== location.origin || event.request.method !== 'GET' || IS_API.test(pathname)) return;
  if (pathname.startsWith('/assets/')) event.respondWith(loadAsset(event.request));
  else if (event.request.mode === 'navigate' && !pathname.includes('.')) event.respondWith(respondWithPage());
});

export {};
