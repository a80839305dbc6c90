import { type Me, Storeyboard } from '@storeyboard/sdk';
import { clearReplies } from '../offline/reply-store.ts';
import { isOffline } from '../queries/errors.ts';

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

export const createClient = (token: string): Storeyboard => new Storeyboard({ url: location.origin, token });

export const allAccounts = (): Account[] => Object.values<Account>(Object.assign({}, ...keyrings().toReversed()));

export function accountFor(project: string): Account | undefined {
  const candidates = keyrings().flatMap((keyring) => Object.values(keyring).sort(byOwnProjectFirst));
  return candidates.find(({ me }) => me.operator || me.project === project);
}

const byOwnProjectFirst = (a: Account, b: Account): number => Number(a.me.operator) - Number(b.me.operator);

/** Stores a token if the server accepts it. A token that it has accepted before needs no connection. */
export async function signIn(token: string): Promise<Me> {
  const known = allAccounts().find((account) => account.token === token);
  const me = await createClient(token)
    .me()
    .catch((error) => (known && isOffline(error) ? known.me : Promise.reject(error)));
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
