import { createHash } from 'node:crypto';
import { unzipSync } from 'fflate';
import Papa from 'papaparse/papaparse.min.js';
import { WebsocketProvider } from 'y-websocket';
import * as Y from 'yjs';
import { type ServiceProcess, TOKEN, waitFor } from './service.ts';

/** These routes serve no stored data or, like the archive, are checked in their own way. */
const NOT_COMPARED = /\/(health|openapi\.json|plan\.svg|archive|imports\/\{import\})$/;

const QUERIES: Record<string, string> = { ifc: '?conflicts=skip' };

function expand(pattern: string, ids: Record<string, string[]>): string[] {
  const [placeholder, name = ''] = pattern.match(/\{(\w+)\}/) ?? [];
  if (!placeholder) return [pattern + (QUERIES[pattern.split('/').at(-1) ?? ''] ?? '')];
  return (ids[name] ?? []).flatMap((id) => expand(pattern.replace(placeholder, encodeURIComponent(id)), ids));
}

/** Maps every path that the running code answers to its route. A route that the filling does not reach is an error. */
export async function findReadablePaths(
  service: ServiceProcess,
  ids: Record<string, string[]>,
): Promise<Map<string, string>> {
  const routes = new Map<string, string>();
  for (const pattern of service.readRoutes.filter((route) => !NOT_COMPARED.test(route))) {
    const count = routes.size;
    for (const path of expand(pattern, ids))
      if (path.endsWith('/sync') || !Object.hasOwn(await readOne(service, path), 'refused')) routes.set(path, pattern);
    if (routes.size === count) throw new Error(`fill.ts stores nothing that GET ${pattern} answers with`);
  }
  return routes;
}

/** Reads a live document as a stock Yjs client does. */
async function readDocument({ url }: ServiceProcess, path: string): Promise<object> {
  const document = new Y.Doc();
  const provider = new WebsocketProvider(url.replace('http', 'ws'), path.slice(1), document, {
    protocols: ['yjs', TOKEN],
    disableBc: true,
  });
  try {
    await waitFor(`${path} to sync`, () => provider.synced);
    return Object.fromEntries([...document.share.keys()].map((name) => [name, document.getMap(name).toJSON()]));
  } finally {
    provider.destroy();
    document.destroy();
  }
}

function cellsByHeader(csv: string): Record<string, string>[] {
  const [header = [], ...rows] = new Papa.Parser({ delimiter: ',', newline: '\r\n' }).parse(csv, 0, false).data;
  return rows.map((row) => Object.fromEntries(row.map((cell, column) => [header[column], cell])));
}

async function readOne(service: ServiceProcess, path: string): Promise<object> {
  if (path.endsWith('/sync')) return readDocument(service, path);
  const reply = await service.send('GET', path);
  if (!reply.ok) return { refused: await reply.text() };
  const type = reply.headers.get('content-type') ?? '';
  if (type.includes('json')) {
    const { next, ...answer } = await reply.json();
    if (!next) return answer;
    const rest = await readOne(service, `${path.split('?')[0]}?cursor=${encodeURIComponent(next)}`);
    return { items: [...answer.items, ...((rest as { items?: unknown[] }).items ?? [])] };
  }
  // A sheet may gain a column, as JSON may gain a field.
  if (type.includes('csv')) return { rows: cellsByHeader(await reply.text()) };
  const bytes = await reply.bytes();
  // An export may gain details, and bears its date. What it is made from is compared as JSON.
  if (path.endsWith('/bcf')) return Object.fromEntries(Object.keys(unzipSync(bytes)).map((name) => [name, true]));
  return { sha256: createHash('sha256').update(bytes).digest('hex') };
}

export async function readAll(service: ServiceProcess, paths: string[]): Promise<Record<string, object>> {
  const answers: Record<string, object> = {};
  for (const path of paths) answers[path] = await readOne(service, path);
  return answers;
}
