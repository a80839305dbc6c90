import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { checkUpload } from '../../scripts/deploy/check-upload.ts';
import { deploy } from '../../scripts/deploy/deploy.ts';
import { Wrangler } from '../../scripts/deploy/wrangler.ts';
import { scratchFolder } from '../support/command.ts';

const wrangler = new Wrangler('test/scripts/wrangler-stand-in.ts');
const OWN_TOKEN = 'a-token-that-the-operator-chose-0123456789';
const DEPLOYED = { buckets: ['files'], secrets: { STOREYBOARD_ADMIN_TOKEN: 'old', STOREYBOARD_SECRET_KEY: 'key' } };

function anAccount(state = {}) {
  const folder = scratchFolder();
  const [file, tokenFolder] = [join(folder, 'account.json'), join(folder, 'tokens')];
  writeFileSync(file, JSON.stringify({ signedIn: true, buckets: [], deployments: 0, calls: [], ...state }));
  vi.stubEnv('STAND_IN_ACCOUNT', file);
  const logged = [];
  const log = (line) => logged.push(line);
  return {
    logged,
    read: () => JSON.parse(readFileSync(file, 'utf8')),
    tokenFiles: () => (existsSync(tokenFolder) ? readdirSync(tokenFolder).map((name) => join(tokenFolder, name)) : []),
    deploy: (options?) =>
      deploy(wrangler, { worker: 'storeyboard', bucket: 'files', given: {}, tokenFolder, log, ...options }),
    checkUpload: (modules, options?) => checkUpload(wrangler, modules, { log, ...options }),
  };
}

test('the first deployment makes the bucket and both secrets, and shows neither; the second keeps them', () => {
  const account = anAccount();
  account.deploy();
  const { secrets, calls } = account.read();
  const random = expect.stringMatching(/^[0-9a-f]{64}$/);
  expect(secrets).toEqual({ STOREYBOARD_ADMIN_TOKEN: random, STOREYBOARD_SECRET_KEY: random });
  const [tokenFile] = account.tokenFiles();
  expect(readFileSync(tokenFile, 'utf8').trim()).toBe(secrets.STOREYBOARD_ADMIN_TOKEN);
  expect(statSync(tokenFile).mode & 0o077).toBe(0);
  for (const secret of Object.values(secrets)) expect([...account.logged, ...calls].join()).not.toContain(secret);
  expect(existsSync(calls.at(-1).split('--secrets-file ')[1])).toBe(false);

  account.deploy({ given: { STOREYBOARD_ADMIN_TOKEN: OWN_TOKEN, STOREYBOARD_SECRET_KEY: OWN_TOKEN } });
  expect(account.read()).toMatchObject({ buckets: ['files'], secrets, deployments: 2 });
  expect(account.tokenFiles()).toHaveLength(1);
});

test('rotating replaces the token and never the key', () => {
  const account = anAccount(DEPLOYED);
  account.deploy({ rotateToken: true, given: { STOREYBOARD_ADMIN_TOKEN: OWN_TOKEN } });
  expect(account.read().secrets).toEqual({ STOREYBOARD_ADMIN_TOKEN: OWN_TOKEN, STOREYBOARD_SECRET_KEY: 'key' });
  expect(account.tokenFiles()).toEqual([]);
});

test.for([
  ['nobody is signed in', { signedIn: false }, {}, /npx wrangler login/],
  ['the secrets cannot be listed', { ...DEPLOYED, broken: 'secret list' }, {}, /secret list.*failed.*10013/s],
  ['the bucket cannot be asked for', { broken: 'r2 bucket info' }, {}, /bucket info.*failed/],
  ['a given token is weak', {}, { STOREYBOARD_ADMIN_TOKEN: 'secret' }, /32 or more/],
])('nothing changes when %s', ([, state, given, message]) => {
  const account = anAccount(state);
  const before = account.read();
  expect(() => account.deploy({ given })).toThrow(message);
  expect({ ...account.read(), calls: [] }).toEqual(before);
});

test('a deployment that fails says so, and leaves no file of secrets', () => {
  const account = anAccount({ broken: 'deploy' });
  expect(() => account.deploy()).toThrow(/wrangler deploy.*failed/);
  expect(existsSync(account.read().calls.at(-1).split('--secrets-file ')[1])).toBe(false);
  expect(account.logged.join()).not.toContain('Deployed');
});

test.for([
  ['Bundle: 9 KiB / gzip: 10240.00 KiB\nActive: 1000.1 ms', ['index.js'], /1000 ms for the start-up/],
  ['Bundle: 9 KiB / gzip: 10240.01 KiB\nActive: 1000.0 ms', ['index.js'], /10240 KiB gzipped/],
  ['Another layout', ['index.js'], /does not tell/],
  ['', ['index.js', 'mesher.wasm'], /leave out mesher.wasm/],
])('the check of the upload refuses what Cloudflare would: %j', ([startupReport, modules, message]) => {
  expect(() => anAccount({ startupReport }).checkUpload(modules)).toThrow(message);
});

test('told to ignore the start-up time, the check of the upload still prints it, and still checks the size', () => {
  const options = { ignoreStartupTime: true };
  const slow = anAccount({ startupReport: 'gzip: 9.00 KiB\nActive: 5000.0 ms' });
  slow.checkUpload(['index.js'], options);
  expect(slow.logged.join()).toContain('starts in 5000 ms');
  const large = anAccount({ startupReport: 'gzip: 10240.01 KiB\nActive: 5000.0 ms' });
  expect(() => large.checkUpload(['index.js'], options)).toThrow(/KiB gzipped/);
});
