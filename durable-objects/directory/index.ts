import { cursorPosition, toPage } from '../../core/paging.ts';
import type { Project } from '../../core/schemas/access.ts';
import type { Page, PageQuery } from '../../core/schemas/common.ts';
import type { Database } from '../platform/database.ts';
import { type Host, ServiceObject } from '../platform/service-object.ts';

class ProjectList {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
    db.migrate('projects', [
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
    const rows = this.#db.all<{ seq: number; json: string }>(
      'SELECT * FROM projects WHERE seq > ? ORDER BY seq LIMIT ?',
      cursorPosition(query),
      query.limit + 1,
    );
    return toPage(
      rows,
      query.limit,
      ({ seq }) => seq,
      ({ json }) => JSON.parse(json),
    );
  }
}

export interface DirectoryServices {
  projects: ProjectList;
}

/** The operator's list of projects. It is the only object that projects share, and none of their work passes it. */
export class DirectoryObject extends ServiceObject<object, DirectoryServices> {
  protected readonly noun = 'directory';

  protected openServices({ db }: Host<object>): DirectoryServices {
    return { projects: new ProjectList(db) };
  }
}
