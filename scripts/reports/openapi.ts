import { startRuntime } from '../../cli/serve/runtime.ts';
import { scratchFolder } from '../scratch.ts';

const LINE_WIDTH = 100;

/** Writes JSON in which a small value takes one line, so that a difference reads as one field. */
function layOut(value: unknown, indent: string): string {
  const flat = JSON.stringify(value);
  if (flat.length <= LINE_WIDTH || typeof value !== 'object' || value === null) return flat;
  const inner = `${indent}  `;
  const isList = Array.isArray(value);
  const lines = Object.entries(value).map(
    ([key, item]) => `${inner}${isList ? '' : `${JSON.stringify(key)}: `}${layOut(item, inner)}`,
  );
  return `${isList ? '[' : '{'}\n${lines.join(',\n')}\n${indent}${isList ? ']' : '}'}`;
}

/** Returns the OpenAPI description that the built Worker serves. */
export async function openApiReport(): Promise<string> {
  const { url, miniflare } = await startRuntime({
    port: 0,
    state: scratchFolder('openapi'),
    settings: { STOREYBOARD_ADMIN_TOKEN: crypto.randomUUID() },
    onLog: ({ level, message }) => level === 'error' && console.error(message),
  });
  try {
    const reply = await fetch(`${url}/v1/openapi.json`);
    if (!reply.ok) throw new Error(`/v1/openapi.json answered ${reply.status}: ${await reply.text()}`);
    return `${layOut(await reply.json(), '')}\n`;
  } finally {
    await miniflare.dispose();
  }
}
