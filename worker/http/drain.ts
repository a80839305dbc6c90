import type { MiddlewareHandler } from 'hono';
import { SECOND } from '../../core/time.ts';
import { declaredLength } from './body.ts';
import type { AppEnv } from './route.ts';

/** This is just over what the platform lets one request carry. */
const MAX_DRAINED_BYTES = 128 * 1024 * 1024;
const MAX_IDLE_MS = 500;
const MAX_DRAIN_MS = 5 * SECOND;

/**
 * Reads and drops what a route left of the body. Otherwise the connection is closed under a client that is still
 * sending, which then reports a broken pipe instead of the refusal.
 */
export const drainBody: MiddlewareHandler<AppEnv> = async (c, next) => {
  await next();
  const { body } = c.req.raw;
  if (body && !body.locked && (declaredLength(c.req.raw) ?? 0) <= MAX_DRAINED_BYTES)
    await drain(body).catch(() => undefined);
};

async function drain(body: ReadableStream): Promise<void> {
  const reader = body.getReader({ mode: 'byob' });
  const deadline = Date.now() + MAX_DRAIN_MS;
  let buffer: Uint8Array = new Uint8Array(64 * 1024);
  while (Date.now() < deadline) {
    let timer: number | null = null;
    const idleTimeout = new Promise<undefined>((resolve) => {
      timer = setTimeout(resolve, MAX_IDLE_MS);
    });
    const result = await Promise.race([reader.read(buffer), idleTimeout]).finally(() => clearTimeout(timer));
    if (!result || result.done) return;
    buffer = new Uint8Array(result.value.buffer);
  }
}
