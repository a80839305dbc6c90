import { cursorPosition, toPage } from '../../core/paging.ts';
import { idTaken, ignoreNotFound, notFound } from '../../core/problem.ts';
import type { Principal, Role } from '../../core/roles.ts';
import type { NewToken, Token, User } from '../../core/schemas/access.ts';
import type { Page, PageQuery } from '../../core/schemas/common.ts';
import { modelAt } from '../addresses.ts';
import type { ProjectStores } from './context.ts';
import type { Models } from './models.ts';

interface Row {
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

const VALID = 'NOT revoked AND (expires_at IS NULL OR expires_at > ?)';
/** An ended token is kept a while, so that a late repeat of its request cannot bring it back. */
const KEPT_AFTER_END = 7 * 86_400_000;

const tokenOf = ({ id, user, name, role, created_at, expires_at }: Row): Token => ({
  id,
  user: { id: user, name },
  role,
  createdAt: created_at,
  expiresAt: expires_at === null ? null : new Date(expires_at).toISOString(),
});

/** A project's tokens, of which only hashes are kept, and the users that they have named. */
export class Tokens {
  readonly #stores: ProjectStores;

  constructor(stores: ProjectStores, models: Models) {
    this.#stores = stores;
    const { db, jobs, env, address } = stores;
    db.migrate('tokens', [
      `CREATE TABLE tokens (seq INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT NOT NULL UNIQUE, hash TEXT NOT NULL UNIQUE,
        user TEXT NOT NULL, name TEXT NOT NULL, role TEXT NOT NULL, created_at TEXT NOT NULL, expires_at INTEGER,
        revoked INTEGER NOT NULL DEFAULT 0, parent TEXT)`,
    ]);
    db.migrate('members', [
      'CREATE TABLE members (seq INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, name TEXT NOT NULL)',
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
      db.run('DELETE FROM tokens WHERE expires_at <= ?', Date.now() - KEPT_AFTER_END);
      const next = db.value<number | null>('SELECT min(expires_at) FROM tokens');
      return next ? { againAt: Math.max(next + KEPT_AFTER_END, Date.now() + 86_400_000) } : undefined;
    });
  }

  /** A token with a `parent`, another token's id, is revoked with it. */
  mint(id: string, hash: string, { user, role, expiresIn }: NewToken, parent?: string): Token {
    const { db, jobs } = this.#stores;
    const earlier = db.first<Row>('SELECT * FROM tokens WHERE id = ?', id);
    if (earlier && earlier.hash !== hash) throw idTaken('token', id);
    if (earlier) return tokenOf(earlier);
    const expiresAt = expiresIn === undefined ? null : Math.round(Date.now() + expiresIn * 1000);
    return db.transaction(() => {
      this.addMember(user);
      if (expiresAt) jobs.add('forget-tokens', '', { at: expiresAt + KEPT_AFTER_END });
      const insert =
        'INSERT INTO tokens (id, hash, user, name, role, created_at, expires_at, parent) VALUES (?, ?, ?, ?, ?, ?, ?, ?) RETURNING *';
      return tokenOf(
        db.first(insert, id, hash, user.id, user.name, role, new Date().toISOString(), expiresAt, parent) as Row,
      );
    });
  }

  authenticate(hash: string): Principal | null {
    return this.#principal('hash', hash);
  }

  /** Null once the token has expired or been revoked. */
  principalOf(id: string): Principal | null {
    return this.#principal('id', id);
  }

  list(query: PageQuery): Page<Token> {
    const rows = this.#stores.db.all<Row>(
      `SELECT * FROM tokens WHERE seq > ? AND ${VALID} ORDER BY seq LIMIT ?`,
      cursorPosition(query),
      Date.now(),
      query.limit + 1,
    );
    return toPage(rows, query.limit, ({ seq }) => seq, tokenOf);
  }

  /** Answers once no socket of the token is left. */
  async revoke(id: string): Promise<void> {
    const { db, jobs, room } = this.#stores;
    const now = Date.now();
    const revoked = db.transaction(() => {
      const rows = db.all<{ id: string }>(
        'UPDATE tokens SET revoked = 1, expires_at = ? WHERE id = ? OR parent = ? RETURNING id',
        now,
        id,
        id,
      );
      if (!rows.length) throw notFound('token', id);
      jobs.add('forget-tokens', '', { at: now + KEPT_AFTER_END });
      for (const row of rows) jobs.add('close-sockets', row.id);
      return rows.map((row) => row.id);
    });
    for (const token of revoked) room.revoke(token);
    await Promise.all(revoked.map((token) => jobs.finish('close-sockets', token)));
  }

  revokeAllForGood(): void {
    this.#stores.db.run('DELETE FROM tokens');
  }

  addMember({ id, name }: User): void {
    this.#stores.db.run(
      'INSERT INTO members (id, name) VALUES (?, ?) ON CONFLICT DO UPDATE SET name = excluded.name WHERE name != excluded.name',
      id,
      name,
    );
  }

  isMember(id: string): boolean {
    return this.#stores.db.value('SELECT 1 FROM members WHERE id = ?', id) !== undefined;
  }

  /** The latest name of a user, or the id if no token has named them. */
  nameOf(id: string): string {
    return this.#stores.db.value<string>('SELECT name FROM members WHERE id = ?', id) ?? id;
  }

  members(query: PageQuery): Page<User> {
    const rows = this.#stores.db.all<User & { seq: number }>(
      'SELECT * FROM members WHERE seq > ? ORDER BY seq LIMIT ?',
      cursorPosition(query),
      query.limit + 1,
    );
    return toPage(
      rows,
      query.limit,
      ({ seq }) => seq,
      ({ id, name }) => ({ id, name }),
    );
  }

  #principal(column: 'id' | 'hash', value: string): Principal | null {
    const row = this.#stores.db.first<Row>(`SELECT * FROM tokens WHERE ${column} = ? AND ${VALID}`, value, Date.now());
    if (!row) return null;
    return {
      user: { id: row.user, name: row.name },
      role: row.role,
      project: this.#stores.address.project,
      tokenId: row.id,
      expiresAt: row.expires_at,
    };
  }
}
