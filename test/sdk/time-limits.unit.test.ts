import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Transport } from '../../sdk/src/http/transport.ts';
import { Connection } from '../../sdk/src/live/connection.ts';
import { Environment } from '../../sdk/src/live/environment.ts';

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const url = 'http://127.0.0.1';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const never = () => new Promise(() => {});
const after = (milliseconds, value) => new Promise((resolve) => setTimeout(resolve, milliseconds, value));

/** The service answers its health check at once, and all else as `answer` says. */
const transportWith = (answer, options) =>
  new Transport({
    url,
    token: 'token',
    retries: 0,
    fetch: async (address) => (address.endsWith('/v1/health') ? Response.json({}) : answer()),
    ...options,
  });

/** Lets time pass, and tells what the call has come to. */
async function outcomeAfter(milliseconds, call) {
  let outcome = 'waiting';
  call.then(
    (value) => (outcome = value),
    (error) => (outcome = error.message),
  );
  await vi.advanceTimersByTimeAsync(milliseconds);
  return outcome;
}

test('a call on a dead connection is repeated once, and leaves no timer', async () => {
  const fetch = vi.fn(never);
  const call = transportWith(never, { fetch, retries: undefined }).json('GET', '/v1/projects');
  expect(await outcomeAfter(MINUTE, call)).toBe(`${url} did not answer for 15 s.`);
  const requests = fetch.mock.calls.filter(([address]) => address.endsWith('/projects'));
  expect(requests.map(([, { signal }]) => signal.aborted)).toEqual([true, true]);
  expect(vi.getTimerCount()).toBe(0);
});

test.each([
  ['an ordinary call', 50 * SECOND, 'GET', '/m/objects', {}],
  ['a comparison', 9 * MINUTE, 'GET', '/m/changes/summary', {}],
  ['a check', 9 * MINUTE, 'POST', '/m/checks/latest', {}],
  ['an import', 9 * MINUTE, 'POST', '/m/sheet', { file: 'GlobalId' }],
  ['a large upload', 70 * MINUTE, 'PUT', '/m/parts/1', { file: new Uint8Array(8_000_000) }],
])('%s goes on while the service is alive, but not for ever', async (_, duration, ...request) => {
  const slow = transportWith(() => after(duration, Response.json('done')));
  expect(await outcomeAfter(duration, slow.json(...request))).toBe('done');
  expect(vi.getTimerCount()).toBe(0);
  expect(await outcomeAfter(duration * 2, transportWith(never).json(...request))).toMatch('did not answer');
});

test('a large upload fails soon after the connection has died', async () => {
  let isAlive = true;
  const fetch = async (address) => (isAlive && address.endsWith('/v1/health') ? Response.json({}) : never());
  const call = transportWith(never, { fetch }).send('PUT', '/m/parts/1', { file: new Uint8Array(8_000_000) });
  expect(await outcomeAfter(5 * MINUTE, call)).toBe('waiting');
  isAlive = false;
  expect(await outcomeAfter(MINUTE, call)).toBe(`${url} did not answer for 60 s.`);
});

test('a download goes on while chunks arrive, and while its reader pauses', async () => {
  let chunks = 100;
  const pull = async (controller) =>
    chunks-- ? controller.enqueue(await after(50 * SECOND, new Uint8Array([97]))) : controller.close();
  const reply = await transportWith(() => new Response(new ReadableStream({ pull }))).send('GET', '/m/ifc');
  await vi.advanceTimersByTimeAsync(60 * MINUTE);
  expect(await outcomeAfter(100 * MINUTE, reply.text())).toBe('a'.repeat(100));
});

test("the caller's signal stops a call that waits for the token function, and a download", async () => {
  const controller = new AbortController();
  const { signal } = controller;
  const reply = await transportWith(() => new Response(new ReadableStream())).send('GET', '/m/ifc', { signal });
  const calls = [reply.text(), transportWith(never, { token: never }).json('GET', '/p', { signal })];
  controller.abort(new Error('stopped'));
  expect(await Promise.all(calls.map((call) => outcomeAfter(0, call)))).toEqual(['stopped', 'stopped']);
});

test('a token that comes too late is not used', async () => {
  const token = vi.fn(() => 'next user').mockReturnValueOnce(after(MINUTE, 'earlier user'));
  const transport = transportWith(never, { token });
  expect(await outcomeAfter(2 * MINUTE, transport.token())).toBe('The token function did not answer for 15 s.');
  expect(await transport.token()).toBe('next user');
});

test.each([0, -1, Number.NaN])('a timeout of %d is refused', (timeout) => {
  expect(() => transportWith(never, { timeout })).toThrow('The option timeout');
});

test('a sync that takes minutes gets through, since each silent socket gives the next more time', async () => {
  class SlowSocket extends EventTarget {
    constructor() {
      super();
      setTimeout(() => this.dispatchEvent(new Event('open')));
      setTimeout(() => this.dispatchEvent(new MessageEvent('message', { data: [0, 1, 0] })), 3 * MINUTE);
    }
    close() {}
  }
  const fetch = async () => Response.json({ user: { id: 'ana' } });
  const environment = new Environment({ url, token: 'token', fetch, WebSocket: SlowSocket, storage: false });
  const listener = { identified() {}, opened() {}, lost: vi.fn(), message: vi.fn(() => connection.stop()) };
  const connection = new Connection(environment, '/m', 'ana', listener);
  connection.start();
  await vi.advanceTimersByTimeAsync(20 * MINUTE);
  expect([listener.lost.mock.calls.length, listener.message.mock.calls.length]).toEqual([3, 1]);
});
