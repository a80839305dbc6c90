import { beforeEach, describe, expect, test } from 'vitest';
import { member } from '../support/sdk-clients.ts';
import { useService } from '../support/service.ts';
import { smallHouse } from '../support/small-house.ts';

const MiB = 1024 * 1024;
const service = useService();
const large = Buffer.from(
  smallHouse().replace('DATA;\n', `DATA;\n${`/* ${'padding '.repeat(127)} */\n`.repeat(17 * 1024)}`),
);

let model;
beforeEach(async () => {
  model = await service.emptyModel();
});

function streamOf(bytes, chunk = 700_001) {
  return ReadableStream.from(
    Array.from({ length: Math.ceil(bytes.length / chunk) }, (_, i) => bytes.subarray(i * chunk, (i + 1) * chunk)),
  );
}

/** Returns an SDK handle whose requests pass through `intercept`, and the requests that it made. */
async function uploader(intercept = (send) => send()) {
  const requests = [];
  const fetcher = (url, init) => {
    const request = `${init.method} ${new URL(url).pathname.replace(/.*\/(uploads\/[^/]+\/|(?=uploads$|revisions))/, '')}`;
    requests.push(request);
    return intercept(() => fetch(url, init), request);
  };
  return { requests, handle: (await member(service, model, 'ana', 'editor', { fetch: fetcher })).model };
}

const isStored = async (bytes) => (await service.download(`${model.path}/ifc`)).equals(bytes);

test('a small file goes in one request, under its own name', async () => {
  const { handle, requests } = await uploader();
  const revision = await handle.upload(new File([smallHouse()], 'Häuschen #1.ifc'));
  expect(revision).toMatchObject({
    status: 'ready',
    schema: 'IFC4',
    filename: 'Häuschen #1.ifc',
    by: 'ana',
    current: true,
  });
  expect(requests.filter((request) => !request.startsWith('GET'))).toEqual(['POST revisions']);
});

test.each([
  ['bytes', () => large],
  ['a Blob', () => new Blob([large])],
  ['a File', () => new File([large], 'large.ifc')],
  ['a stream', () => streamOf(large)],
])('a large file from %s goes in parts, with progress for both phases', async (_, source) => {
  const { handle, requests } = await uploader();
  const seen = [];
  await handle.upload(source(), {
    size: large.length,
    onProgress: ({ phase, progress }) => seen.push([phase, progress]),
  });
  expect(requests.filter((request) => request.startsWith('PUT')).sort()).toEqual([
    'PUT parts/1',
    'PUT parts/2',
    'PUT parts/3',
  ]);
  expect(seen.filter(([phase]) => phase === 'uploading')).toMatchObject({
    length: 4,
    0: ['uploading', 0],
    3: ['uploading', 1],
  });
  expect(seen.at(-1)).toEqual(['reading', 1]);
  expect(await isStored(large)).toBe(true);
});

test('a lost request or reply costs one repeat, and makes no second revision', async () => {
  const failOnce = new Set(['POST uploads', 'PUT parts/2', 'POST complete']);
  const { handle, requests } = await uploader(async (send, request) => {
    const reply = await send();
    if (failOnce.delete(request)) throw new TypeError('the connection dropped');
    return reply;
  });
  await handle.upload(streamOf(large));
  expect(requests.filter((request) => request.startsWith('PUT'))).toHaveLength(4);
  expect(await service.list(`${model.path}/revisions`)).toMatchObject([{ number: 1, size: large.length }]);
  expect(await isStored(large)).toBe(true);
});

test('an upload that was given up goes on where it stopped', async () => {
  const upload = await service.post(`${model.path}/uploads`, { filename: 'house.ifc' });
  await service.ok('PUT', `${model.path}/uploads/${upload.id}/parts/1`, { body: large.subarray(0, upload.partSize) });
  const { handle, requests } = await uploader();
  expect(await handle.upload(new Blob([large]), { resume: upload.id })).toMatchObject({
    id: upload.id,
    filename: 'house.ifc',
  });
  expect(requests).not.toContain('PUT parts/1');
  expect(await isStored(large)).toBe(true);
});

test('a file that cannot be read rejects with its code', async () => {
  const { handle } = await uploader();
  await expect(handle.upload(smallHouse().slice(0, -30))).rejects.toMatchObject({ code: 'truncated-file' });
  await expect(handle.upload(streamOf(Buffer.alloc(0)))).rejects.toMatchObject({ code: 'not-ifc' });
});

describe('the routes', () => {
  test('take a body that does not state its length', async () => {
    const { token } = await service.grant(model.project, 'ana', 'editor');
    const init = {
      method: 'POST',
      headers: { authorization: `Bearer ${token}` },
      body: streamOf(large),
      duplex: 'half',
    };
    const { id } = await (await fetch(`${service.url}${model.path}/revisions`, init)).json();
    expect(await service.settled(model, id)).toMatchObject({ status: 'ready', size: large.length });
    expect(await isStored(large)).toBe(true);
  });

  test('name a missing or short part, and one past the limit', async () => {
    const path = `${model.path}/uploads/${(await service.post(`${model.path}/uploads`, {})).id}`;
    await service.ok('PUT', `${path}/parts/2`, { body: 'end' });
    expect(await service.problem('POST', `${path}/complete`)).toMatchObject({
      code: 'missing-part',
      detail: expect.stringContaining('Part 1'),
    });
    await service.ok('PUT', `${path}/parts/1`, { body: Buffer.alloc(MiB) });
    expect(await service.problem('POST', `${path}/complete`)).toMatchObject({ code: 'wrong-part-size' });
    await service.ok('PUT', `${path}/parts/128`, { body: 'last that fits' });
    expect(await service.problem('PUT', `${path}/parts/129`, { body: 'x' })).toMatchObject({
      status: 413,
      detail: expect.stringContaining('1 GiB'),
    });
    await service.delete(path);
    expect(await service.problem('GET', path)).toMatchObject({ status: 404 });
    expect(await service.list(`${model.path}/revisions`)).toEqual([]);
  });
});
