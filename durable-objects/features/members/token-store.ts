import { idTaken, ignoreNotFound, notFound } from '../../../core/problem.ts';
import type { ProjectMaps } from '../../../core/protocol/documents.ts';
import type { Principal, Role } from '../../../core/roles.ts';
import type { NewToken, Token } from '../../../core/schemas/access.ts';
import type { Page, PageQuery } from '../../../core/schemas/common.ts';
import { DAY, isoOrNull, SECOND } from '../../../core/time.ts';
import { modelAt } from '../../contracts/addresses.ts';
import type { TokensApi } from '../../contracts/members.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import type { Jobs } from '../../platform/jobs.ts';
import { sqlPage } from '../../platform/sql-paging.ts';
import type { Room } from '../../sync/room.ts';
import type { ModelStore } from '../models/model-store.ts';
import type { MemberStore } from './member-store.ts';

interface TokenRow {
  seq: number;
  id: string;
  hash: string;
  user: string;
  name: string;
  role: Role;
  created_at: string;
  expires_at: number | null;
  revoked: number;
}

const IS_VALID = 'NOT revoked AND (expires_at IS NULL OR expires_at > ?)';
/** An ended token is kept a while, so that a late repeat of its request cannot bring it back. */
const KEPT_AFTER_END_MS = 7 * DAY;

const tokenOf = ({ id, user, name, role, created_at, expires_at }: TokenRow): Token => ({
  id,
  user: { id: user, name },
  role,
  createdAt: created_at,
  expiresAt: isoOrNull(expires_at),
});

interface Dependencies {
  db: Database;
  jobs: Jobs;
  env: Env;
  address: ProjectAddress;
  room: Room<ProjectMaps>;
  models: ModelStore;
  members: MemberStore;
}

/** Keeps a project's tokens, as hashes only. */
export class TokenStore implements TokensApi {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
    const { db, jobs, env, address, models } = deps;
    // Nothing sets the column `parent`, but a released step never changes.
    db.migrate('tokens', { archive: false }, [
      `CREATE TABLE tokens (seq INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT NOT NULL UNIQUE, hash TEXT NOT NULL UNIQUE,
        user TEXT NOT NULL, name TEXT NOT NULL, role TEXT NOT NULL, created_at TEXT NOT NULL, expires_at INTEGER,
        revoked INTEGER NOT NULL DEFAULT 0, parent TEXT)`,
    ]);
    jobs.handle('close-sockets', async ({ key }) => {
      await Promise.all(
        models.ids().map((model) =>
          modelAt(env, { ...address, model })
            .room.revoke(key)
            .catch(ignoreNotFound),
        ),
      );
    });
    jobs.handle('forget-tokens', async () => {
      db.run('DELETE FROM tokens WHERE expires_at <= ?', Date.now() - KEPT_AFTER_END_MS);
      const next = db.value<number | null>('SELECT min(expires_at) FROM tokens');
      return next ? { againAt: Math.max(next + KEPT_AFTER_END_MS, Date.now() + DAY) } : undefined;
    });
  }

  mint(id: string, hash: string, { user, role, expiresIn }: NewToken): Token {
    const { db, jobs, members } = this.#deps;
    const earlier = db.first<TokenRow>('SELECT * FROM tokens WHERE id = ?', id);
    if (earlier && earlier.hash !== hash) throw idTaken('token', id);
    if (earlier) return tokenOf(earlier);
    const expiresAt = expiresIn === undefined ? null : Math.round(Date.now() + expiresIn * SECOND);
    return db.transaction(() => {
      members.put(user);
      if (expiresAt) jobs.add('forget-tokens', '', { at: expiresAt + KEPT_AFTER_END_MS });
      const insert =
        'INSERT INTO tokens (id, hash, user, name, role, created_at, expires_at) VALUES (?, ?, ?, ?, ?, ?, ?) RETURNING *';
      return tokenOf(
        db.first(insert, id, hash, user.id, user.name, role, new Date().toISOString(), expiresAt) as TokenRow,
      );
    });
  }

  authenticate(hash: string): Principal | null {
    return this.#findPrincipal('hash', hash);
  }

  /** Returns null once the token has expired or been revoked. */
  principalOf(id: string): Principal | null {
    return this.#findPrincipal('id', id);
  }

  list(query: PageQuery): Page<Token> {
    return sqlPage(this.#deps.db, query, {
      table: 'tokens',
      where: [[IS_VALID, Date.now()]],
      key: 'seq',
      itemOf: tokenOf,
    });
  }

  async revoke(id: string): Promise<void> {
    const { db, jobs, room } = this.#deps;
    const now = Date.now();
    db.transaction(() => {
      if (!db.first('UPDATE tokens SET revoked = 1, expires_at = ? WHERE id = ? RETURNING id', now, id))
        throw notFound('token', id);
      jobs.add('forget-tokens', '', { at: now + KEPT_AFTER_END_MS });
      jobs.add('close-sockets', id);
    });
    room.revoke(id);
    await jobs.runNow('close-sockets', id);
  }

  /** Deletes every token without closing its sockets, because the project is being deleted. */
  removeAll(): void {
    this.#deps.db.run('DELETE FROM tokens');
  }

  #findPrincipal(column: 'id' | 'hash', value: string): Principal | null {
    const row = this.#deps.db.first<TokenRow>(
      `SELECT * FROM tokens WHERE ${column} = ? AND ${IS_VALID}`,
      value,
      Date.now(),
    );
    if (!row) return null;
    return {
      user: { id: row.user, name: row.name },
      role: row.role,
      project: this.#deps.address.project,
      tokenId: row.id,
      expiresAt: row.expires_at,
    };
  }
}
