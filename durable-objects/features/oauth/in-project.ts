import { Problem } from '../../../core/problem.ts';
import type { Principal } from '../../../core/roles.ts';
import { DAY, HOUR, MINUTE, SECOND } from '../../../core/time.ts';
import type { Consent, OAuthApi, TokenHashes } from '../../contracts/oauth.ts';
import type { Database } from '../../platform/database.ts';
import type { Jobs } from '../../platform/jobs.ts';
import type { TokenStore } from '../members/token-store.ts';

const LIFETIMES_MS = { code: 5 * MINUTE, access: HOUR, refresh: 30 * DAY };

type SecretKind = keyof typeof LIFETIMES_MS;

interface SecretRow {
  /** All secrets of one sign-in share this value, which is the hash of its code. */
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
 * OAuth codes and tokens hold no rights of their own. Each use looks up the Storeyboard token behind them, so they end
 * the moment that it expires or is revoked.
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
      return next ? { againAt: Math.max(next, Date.now() + LIFETIMES_MS.access) } : undefined;
    });
  }

  grant(codeHash: string, consent: Consent): void {
    this.#deps.db.transaction(() =>
      this.#store(codeHash, 'code', { session: codeHash, consent: JSON.stringify(consent) }),
    );
  }

  redeem(codeHash: string, claimed: Omit<Consent, 'token'>, newTokens: TokenHashes): number {
    const { db } = this.#deps;
    const row = this.#require(codeHash, 'code', claimed.client);
    if (row.spent) {
      // Two parties have had the code, and there is no telling which of them is the client.
      db.run('DELETE FROM oauth_secrets WHERE session = ?', row.session);
      throw invalidGrant('The code has been used already. Sign in again.');
    }
    const { redirect, challenge }: Consent = JSON.parse(row.consent);
    if (claimed.challenge !== challenge) throw invalidGrant('code_verifier does not match the code_challenge.');
    if (claimed.redirect && claimed.redirect !== redirect)
      throw invalidGrant('redirect_uri is not the one that the code was sent to.');
    return this.#issueTokens(row, newTokens, 'UPDATE oauth_secrets SET spent = 1 WHERE hash = ?', codeHash);
  }

  refresh(tokenHash: string, client: string, newTokens: TokenHashes): number {
    const row = this.#require(tokenHash, 'refresh', client);
    return this.#issueTokens(row, newTokens, 'DELETE FROM oauth_secrets WHERE hash = ?', tokenHash);
  }

  authenticate(tokenHash: string): Principal | null {
    const row = this.#find(tokenHash, 'access');
    return row ? this.#principalOf(row) : null;
  }

  #find(hash: string, kind: SecretKind): SecretRow | undefined {
    const query = 'SELECT * FROM oauth_secrets WHERE hash = ? AND kind = ? AND expires_at > ?';
    return this.#deps.db.first<SecretRow>(query, hash, kind, Date.now());
  }

  #require(hash: string, kind: SecretKind, client: string): SecretRow {
    const row = this.#find(hash, kind);
    if (!row || (JSON.parse(row.consent) as Consent).client !== client)
      throw invalidGrant(`The ${kind === 'code' ? 'code' : 'refresh token'} is unknown or has expired. Sign in again.`);
    return row;
  }

  #principalOf({ consent }: SecretRow): Principal | null {
    return this.#deps.tokens.principalOf((JSON.parse(consent) as Consent).token);
  }

  /** Spends a code or refresh token and stores the new pair, in one transaction. */
  #issueTokens(row: SecretRow, { access, refresh }: TokenHashes, spendSql: string, spentHash: string): number {
    const { db } = this.#deps;
    const principal = this.#principalOf(row);
    if (!principal)
      throw invalidGrant('The token that was used to sign in has expired or been revoked. Sign in again.');
    db.transaction(() => {
      db.run(spendSql, spentHash);
      this.#store(access, 'access', row);
      this.#store(refresh, 'refresh', row);
    });
    return Math.floor(
      Math.min(LIFETIMES_MS.access, (principal.expiresAt ?? Number.POSITIVE_INFINITY) - Date.now()) / SECOND,
    );
  }

  #store(hash: string, kind: SecretKind, { session, consent }: Omit<SecretRow, 'spent'>): void {
    const { db, jobs } = this.#deps;
    const expiresAt = Date.now() + LIFETIMES_MS[kind];
    db.run('INSERT INTO oauth_secrets VALUES (?, ?, ?, ?, ?, 0)', hash, kind, session, consent, expiresAt);
    jobs.add('forget-oauth-secrets', '', { at: expiresAt });
  }
}
