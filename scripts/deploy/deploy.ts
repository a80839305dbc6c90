import { randomBytes } from 'node:crypto';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../scratch.ts';
import { DeployError, type Wrangler } from './wrangler.ts';

interface DeployOptions {
  worker: string;
  bucket: string;
  rotateToken?: boolean;
  /** Holds values for the secrets that are to be set. One that is left out is made at random. */
  given: Record<string, string | undefined>;
  /** A token that is made here is saved in this folder for the operator. */
  tokenFolder: string;
  log: (line: string) => void;
}

const TOKEN_NAME = 'STOREYBOARD_ADMIN_TOKEN';
const KEY_NAME = 'STOREYBOARD_SECRET_KEY';

const MIN_SECRET_LENGTH = 32;
const VALID_SECRET = new RegExp(`^[\\w-]{${MIN_SECRET_LENGTH},}$`);

const NO_SUCH_BUCKET = /\[code: 10006\]/;
const NO_SUCH_WORKER = /Worker ".*" not found/;

function requireSignedIn(wrangler: Wrangler): void {
  if (wrangler.readUnless(/"loggedIn":\s*false/, 'whoami', '--json') === undefined)
    throw new DeployError('Sign in with `npx wrangler login`, or set CLOUDFLARE_API_TOKEN and CLOUDFLARE_ACCOUNT_ID.');
}

function ensureBucket(wrangler: Wrangler, { bucket, log }: DeployOptions): void {
  if (wrangler.readUnless(NO_SUCH_BUCKET, 'r2', 'bucket', 'info', bucket, '--json') !== undefined) return;
  wrangler.read('r2', 'bucket', 'create', bucket, '--update-config=false');
  log(`Created the bucket ${bucket}.`);
}

/** A secret that is already set is kept: under another key, the stored credentials could not be read. */
function secretsToSet(wrangler: Wrangler, { rotateToken, given }: DeployOptions): Record<string, string> {
  const listed = wrangler.readUnless(NO_SUCH_WORKER, 'secret', 'list', '--format', 'json') ?? '[]';
  const present = (JSON.parse(listed) as { name: string }[]).map(({ name }) => name);
  const names = [TOKEN_NAME, KEY_NAME].filter(
    (name) => !present.includes(name) || (name === TOKEN_NAME && rotateToken),
  );
  for (const name of names)
    if (given[name] && !VALID_SECRET.test(given[name]))
      throw new DeployError(
        `${name} must be ${MIN_SECRET_LENGTH} or more letters, digits, - and _. Unset it to have one made.`,
      );
  return Object.fromEntries(names.map((name) => [name, given[name] || randomBytes(32).toString('hex')]));
}

/** Saves a new token before it is sent: Cloudflare never shows a secret again, and a terminal may be a shared log. */
function saveToken(token: string, { worker, tokenFolder, log }: DeployOptions): void {
  const file = join(tokenFolder, `${worker}-admin-token-${new Date().toISOString().replace(/\D/g, '')}`);
  mkdirSync(tokenFolder, { recursive: true });
  writeFileSync(file, `${token}\n`, { mode: 0o600, flag: 'wx' });
  log(`The operator's new token is in ${file}. Once the deployment is done, move it to a password manager.`);
}

/** Deploys, and adds only what is missing, so it can be run again at any time. Code and secrets go live together. */
export function deploy(wrangler: Wrangler, deployment: DeployOptions): void {
  requireSignedIn(wrangler);
  const secrets = secretsToSet(wrangler, deployment);
  ensureBucket(wrangler, deployment);
  for (const name of Object.keys(secrets))
    if (deployment.given[name]) deployment.log(`${name} is taken from the environment.`);
  if (secrets[TOKEN_NAME] && !deployment.given[TOKEN_NAME]) saveToken(secrets[TOKEN_NAME], deployment);

  const file = join(scratchFolder('secrets'), 'secrets.json');
  writeFileSync(file, JSON.stringify(secrets), { mode: 0o600 });
  try {
    wrangler.runInteractively('deploy', ...(Object.keys(secrets).length ? ['--secrets-file', file] : []));
  } finally {
    rmSync(file);
  }
  deployment.log(`Deployed ${deployment.worker}. Secrets set: ${Object.keys(secrets).join(', ') || 'none'}.`);
}
