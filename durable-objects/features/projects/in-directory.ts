import type { Project } from '../../../core/schemas/access.ts';
import type { Page, PageQuery } from '../../../core/schemas/common.ts';
import type { ProjectListApi } from '../../contracts/projects.ts';
import type { Database } from '../../platform/database.ts';
import { type JsonRow, sqlPage } from '../../platform/sql-paging.ts';

export class ProjectList implements ProjectListApi {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
    db.migrate('projects', { archive: false }, [
      'CREATE TABLE projects (seq INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, json TEXT NOT NULL)',
    ]);
  }

  put(project: Project): void {
    this.#db.run(
      'INSERT INTO projects (id, json) VALUES (?, ?) ON CONFLICT DO UPDATE SET json = excluded.json',
      project.id,
      JSON.stringify(project),
    );
  }

  remove(id: string): void {
    this.#db.run('DELETE FROM projects WHERE id = ?', id);
  }

  list(query: PageQuery): Page<Project> {
    return sqlPage(this.#db, query, {
      table: 'projects',
      key: 'seq',
      itemOf: ({ json }: JsonRow): Project => JSON.parse(json),
    });
  }
}
