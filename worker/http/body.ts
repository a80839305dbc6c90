import { formatBytes, LIMITS } from '../../core/limits.ts';
import { invalid, type Problem, tooLarge } from '../../core/problem.ts';
import { hasTooManyValues, JSON_VALUES_LIMIT_TEXT } from '../../core/value-count.ts';
import { recheckToken } from './token-check.ts';

/** Returns the body's length in bytes, or undefined if the request has a body and does not state its length. */
export function declaredLength(request: Request): number | undefined {
  const header = request.headers.get('content-length');
  return header === null ? (request.body ? undefined : 0) : Number(header);
}

/** Reads the whole body. It stops, and throws `overLimit`, as soon as there are more than `limit` bytes. */
export async function readBytes(request: Request, limit: number, overLimit: Problem): Promise<Uint8Array> {
  const bytes = await readUpTo(request, limit, overLimit);
  await recheckToken(request);
  return bytes;
}

async function readUpTo(request: Request, limit: number, overLimit: Problem): Promise<Uint8Array> {
  const declared = declaredLength(request);
  if (declared !== undefined) {
    if (declared > limit) throw overLimit;
    return request.bytes();
  }
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of (request.body as ReadableStream<Uint8Array>).values({ preventCancel: true })) {
    length += chunk.length;
    if (length > limit) throw overLimit;
    chunks.push(chunk);
  }
  return new Blob(chunks).bytes();
}

/** Reads and parses a JSON body. An empty body reads as an empty object. */
export async function readJson(request: Request): Promise<unknown> {
  const bytes = await readBytes(
    request,
    LIMITS.messageBytes,
    tooLarge(`A JSON body may be at most ${formatBytes(LIMITS.messageBytes)}. Send it in several requests.`),
  );
  if (hasTooManyValues(bytes))
    throw tooLarge(`A JSON body may hold ${JSON_VALUES_LIMIT_TEXT}. Send it in several requests.`);
  try {
    return bytes.length ? JSON.parse(new TextDecoder('utf-8', { fatal: true, ignoreBOM: false }).decode(bytes)) : {};
  } catch (error) {
    throw invalid('invalid-json', `The body is not JSON in UTF-8: ${(error as Error).message}`);
  }
}
