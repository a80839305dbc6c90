import type { User } from '../../../core/schemas/access.ts';
import type { Page, PageQuery } from '../../../core/schemas/common.ts';
import type { MembersApi } from '../../contracts/members.ts';
import type { Database } from '../../platform/database.ts';
import { sqlPage } from '../../platform/sql-paging.ts';

/** Keeps the users that a project's tokens have named, also after those tokens have ended. */
export class MemberStore implements MembersApi {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
    db.migrate('members', { archive: ['members'] }, [
      'CREATE TABLE members (seq INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, name TEXT NOT NULL)',
    ]);
  }

  put({ id, name }: User): void {
    this.#db.run(
      'INSERT INTO members (id, name) VALUES (?, ?) ON CONFLICT DO UPDATE SET name = excluded.name WHERE name != excluded.name',
      id,
      name,
    );
  }

  has(id: string): boolean {
    return this.#db.value('SELECT 1 FROM members WHERE id = ?', id) !== undefined;
  }

  /** Returns the latest name of a user, or the id if no token has named them. */
  nameOf(id: string): string {
    return this.#db.value<string>('SELECT name FROM members WHERE id = ?', id) ?? id;
  }

  list(query: PageQuery): Page<User> {
    const itemOf = ({ id, name }: User & { seq: number }): User => ({ id, name });
    return sqlPage(this.#db, query, { table: 'members', key: 'seq', itemOf });
  }
}
