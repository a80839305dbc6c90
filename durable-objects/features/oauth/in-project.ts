import { Problem } from '../../../core/problem.ts';
import type { Principal } from '../../../core/roles.ts';
import type { Consent, OAuthApi, TokenHashes } from '../../contracts/oauth.ts';
import type { Database } from '../../platform/database.ts';
import type { Jobs } from '../../platform/jobs.ts';
import type { TokenStore } from '../members/token-store.ts';

const MINUTE = 60_000;
const LIFETIMES = { code: 5 * MINUTE, access: 60 * MINUTE, refresh: 30 * 24 * 60 * MINUTE };

type Kind = keyof typeof LIFETIMES;

interface Row {
  session: string;
  consent: string;
  spent: number;
}

const invalidGrant = (detail: string): Problem => new Problem(400, 'invalid_grant', detail);

interface Dependencies {
  db: Database;
  jobs: Jobs;
  tokens: TokenStore;
}

/**
 * The codes and tokens of OAuth sign-ins, as hashes. They hold no rights of their own: each use looks up the
 * Storeyboard token behind them, so they end the moment that it expires or is revoked.
 */
export class OAuthStore implements OAuthApi {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
    const { db, jobs } = deps;
    db.migrate('oauth', { archive: false }, [
      `CREATE TABLE oauth_secrets (hash TEXT PRIMARY KEY, kind TEXT NOT NULL, session TEXT NOT NULL, consent TEXT NOT NULL,
        expires_at INTEGER NOT NULL, spent INTEGER NOT NULL DEFAULT 0) WITHOUT ROWID`,
    ]);
    jobs.handle('forget-oauth-secrets', async () => {
      db.run('DELETE FROM oauth_secrets WHERE expires_at <= ?', Date.now());
      const next = db.value<number | null>('SELECT min(expires_at) FROM oauth_secrets');
      return next ? { againAt: Math.max(next, Date.now() + LIFETIMES.access) } : undefined;
    });
  }

  grant(code: string, consent: Consent): void {
    this.#deps.db.transaction(() => this.#keep(code, 'code', { session: code, consent: JSON.stringify(consent) }));
  }

  /** Trades a code for tokens, and gives the seconds that the access token lasts. */
  redeem(code: string, claimed: Omit<Consent, 'token'>, pair: TokenHashes): number {
    const { db } = this.#deps;
    const row = this.#find(code, 'code', claimed.client);
    if (row.spent) {
      // Two parties have had the code, and there is no telling which of them is the client.
      db.run('DELETE FROM oauth_secrets WHERE session = ?', row.session);
      throw invalidGrant('The code has been used already. Sign in again.');
    }
    const { redirect, challenge }: Consent = JSON.parse(row.consent);
    if (claimed.challenge !== challenge) throw invalidGrant('code_verifier does not match the code_challenge.');
    if (claimed.redirect && claimed.redirect !== redirect)
      throw invalidGrant('redirect_uri is not the one that the code was sent to.');
    return this.#issue(row, pair, 'UPDATE oauth_secrets SET spent = 1 WHERE hash = ?', code);
  }

  /** A refresh token is good for one use. */
  refresh(token: string, client: string, pair: TokenHashes): number {
    return this.#issue(this.#find(token, 'refresh', client), pair, 'DELETE FROM oauth_secrets WHERE hash = ?', token);
  }

  authenticate(token: string): Principal | null {
    const row = this.#row(token, 'access');
    return row ? this.#principalOf(row) : null;
  }

  #row(hash: string, kind: Kind): Row | undefined {
    const query = 'SELECT * FROM oauth_secrets WHERE hash = ? AND kind = ? AND expires_at > ?';
    return this.#deps.db.first<Row>(query, hash, kind, Date.now());
  }

  #find(hash: string, kind: Kind, client: string): Row {
    const row = this.#row(hash, kind);
    if (!row || (JSON.parse(row.consent) as Consent).client !== client)
      throw invalidGrant(`The ${kind === 'code' ? 'code' : 'refresh token'} is unknown or has expired. Sign in again.`);
    return row;
  }

  #principalOf({ consent }: Row): Principal | null {
    return this.#deps.tokens.principalOf((JSON.parse(consent) as Consent).token);
  }

  #issue(row: Row, { access, refresh }: TokenHashes, spend: string, hash: string): number {
    const { db } = this.#deps;
    const principal = this.#principalOf(row);
    if (!principal)
      throw invalidGrant('The token that was used to sign in has expired or been revoked. Sign in again.');
    db.transaction(() => {
      db.run(spend, hash);
      this.#keep(access, 'access', row);
      this.#keep(refresh, 'refresh', row);
    });
    return Math.floor(
      Math.min(LIFETIMES.access, (principal.expiresAt ?? Number.POSITIVE_INFINITY) - Date.now()) / 1000,
    );
  }

  #keep(hash: string, kind: Kind, { session, consent }: Omit<Row, 'spent'>): void {
    const { db, jobs } = this.#deps;
    const expiresAt = Date.now() + LIFETIMES[kind];
    db.run('INSERT INTO oauth_secrets VALUES (?, ?, ?, ?, ?, 0)', hash, kind, session, consent, expiresAt);
    jobs.add('forget-oauth-secrets', '', { at: expiresAt });
  }
}
