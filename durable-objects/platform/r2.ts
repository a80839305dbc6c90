import { unavailable } from '../../core/problem.ts';
import { describeError, log } from './log.ts';

/** Awaits a call to R2, turning its failure into a problem that tells the caller to try again. */
export async function fromR2<T>(call: Promise<T>): Promise<T> {
  try {
    return await call;
  } catch (error) {
    log('warn', 'r2.failed', { error: describeError(error) });
    throw unavailable();
  }
}

export async function deletePrefix(bucket: R2Bucket, prefix: string): Promise<void> {
  for (;;) {
    const { objects, truncated } = await fromR2(bucket.list({ prefix }));
    if (objects.length) await fromR2(bucket.delete(objects.map(({ key }) => key)));
    if (!truncated) return;
  }
}

export async function* listPrefix(bucket: R2Bucket, prefix: string): AsyncGenerator<R2Object> {
  for (let cursor: string | undefined; ; ) {
    const page = await fromR2(bucket.list({ prefix, cursor }));
    yield* page.objects;
    if (!page.truncated) return;
    cursor = page.cursor;
  }
}
