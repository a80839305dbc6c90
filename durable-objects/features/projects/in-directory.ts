import type { Page } from '../../../core/schemas/common.ts';
import type { ListedProject } from '../../../core/schemas/trash.ts';
import type { ProjectListApi, ProjectQuery } from '../../contracts/projects.ts';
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

  put(project: ListedProject): void {
    this.#db.run(
      'INSERT INTO projects (id, json) VALUES (?, ?) ON CONFLICT DO UPDATE SET json = excluded.json',
      project.id,
      JSON.stringify(project),
    );
  }

  remove(id: string): void {
    this.#db.run('DELETE FROM projects WHERE id = ?', id);
  }

  list(query: ProjectQuery): Page<ListedProject> {
    return sqlPage(this.#db, query, {
      table: 'projects',
      where: [[`json ->> 'trashedAt' IS ${query.trashed ? 'NOT NULL' : 'NULL'}`]],
      key: 'seq',
      itemOf: ({ json }: JsonRow): ListedProject => JSON.parse(json),
    });
  }
}
