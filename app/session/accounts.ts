import { type Me, Storeyboard } from '@storeyboard/sdk';
import { clearReplies } from '../offline/reply-store.ts';
import { isTransient } from '../queries/errors.ts';

export interface Account {
  token: string;
  me: Me;
}

/** A keyring holds an account under its project's id, and the operator's under `operator`. */
type Keyring = Record<string, Account>;

const STORAGE_KEY = 'storeyboard-accounts-1';
/** The tab's own accounts come first, so that opening someone's invitation to try it changes no other tab. */
const STORES = ['sessionStorage', 'localStorage'] as const;
/** This is the only keyring where the browser allows no storage. */
const inMemory: Keyring = {};
const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
const SLOW_PAGE_MS = 600;
/**
 * The page, the sign-in, the project and the model load one after the other, and what is kept must show within 3 s. If
 * the page itself was slow to arrive, the connection has had its chance.
 */
const KEPT_COPY_AFTER_MS = (navigation?.responseEnd ?? 0) > SLOW_PAGE_MS ? 100 : 800;
const KEPT_ACCOUNT_AFTER_MS = KEPT_COPY_AFTER_MS / 4;

function read(store: (typeof STORES)[number]): Keyring {
  try {
    return JSON.parse(window[store].getItem(STORAGE_KEY) ?? '{}');
  } catch {
    return {};
  }
}

function write(change: (keyring: Keyring) => void): void {
  change(inMemory);
  for (const store of STORES) {
    const keyring = read(store);
    change(keyring);
    try {
      window[store].setItem(STORAGE_KEY, JSON.stringify(keyring));
    } catch {
      // The keyring in memory still lasts until the page is closed.
    }
  }
}

const keyrings = (): Keyring[] => [inMemory, ...STORES.map(read)];

export const createClient = (token: string): Storeyboard =>
  new Storeyboard({ url: location.origin, token, keptCopyAfter: KEPT_COPY_AFTER_MS });

export const allAccounts = (): Account[] => Object.values<Account>(Object.assign({}, ...keyrings().toReversed()));

export function accountFor(project: string): Account | undefined {
  const candidates = keyrings().flatMap((keyring) => Object.values(keyring).sort(byOwnProjectFirst));
  return candidates.find(({ me }) => me.operator || me.project === project);
}

const byOwnProjectFirst = (a: Account, b: Account): number => Number(a.me.operator) - Number(b.me.operator);

/** Stores a token if the server accepts it. A token that it has accepted before needs no connection. */
export async function signIn(token: string): Promise<Me> {
  const known = allAccounts().find((account) => account.token === token);
  const asking = createClient(token)
    .me()
    .catch((error) => (known && isTransient(error) ? known.me : Promise.reject(error)));
  const kept = new Promise<Me>((resolve) => known && setTimeout(resolve, KEPT_ACCOUNT_AFTER_MS, known.me));
  const me = await Promise.race([asking, kept]);
  write((keyring) => {
    keyring[me.project ?? 'operator'] = { token, me };
  });
  return me;
}

export function forgetToken(token: string): void {
  write((keyring) => {
    for (const [name, account] of Object.entries(keyring)) if (account.token === token) delete keyring[name];
  });
}

export async function signOut(): Promise<void> {
  write((keyring) => {
    for (const name of Object.keys(keyring)) delete keyring[name];
  });
  await clearReplies();
  location.assign('/');
}

export const parseTokenFragment = (fragment: string): string | null =>
  new URLSearchParams(fragment.replace(/^.*#/, '')).get('token');
