import { notFound } from '../../../core/problem.ts';
import type { ProjectMaps } from '../../../core/protocol/documents.ts';
import type { Project } from '../../../core/schemas/access.ts';
import { directoryAt } from '../../contracts/addresses.ts';
import { projectPrefix } from '../../contracts/files.ts';
import type { ProjectDetailsApi } from '../../contracts/projects.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import type { Jobs } from '../../platform/jobs.ts';
import { deletePrefix } from '../../platform/r2.ts';
import type { Room } from '../../sync/room.ts';
import type { TokenStore } from '../members/token-store.ts';
import type { ModelStore } from '../models/model-store.ts';

interface Dependencies {
  db: Database;
  jobs: Jobs;
  env: Env;
  address: ProjectAddress;
  room: Room<ProjectMaps>;
  tokens: TokenStore;
  models: ModelStore;
  /** Deletes all that the project's object stores. */
  erase: () => Promise<void>;
}

/** Stores the project's name, keeps its entry in the directory up to date, and deletes it. */
export class ProjectService implements ProjectDetailsApi {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
    const { db, jobs, env, address, models, erase } = deps;
    db.migrate('project', { archive: false }, [
      'CREATE TABLE project (id TEXT PRIMARY KEY, name TEXT NOT NULL, created_at TEXT NOT NULL, deleted INTEGER NOT NULL DEFAULT 0)',
    ]);
    // One job both lists and removes the project, so that a late listing cannot follow the removal.
    jobs.handle('project-entry', async () => {
      const directory = directoryAt(env);
      await directory.create();
      const project = this.#find();
      if (project) return directory.projects.put(project);
      await directory.projects.remove(address.project);
      await models.removeAll();
      await deletePrefix(env.FILES, projectPrefix(address));
      await erase();
    });
  }

  initialize(name: string, createdAt = new Date().toISOString()): Promise<Project> {
    return this.#change(
      'INSERT OR IGNORE INTO project (id, name, created_at) VALUES (?, ?, ?)',
      this.#deps.address.project,
      name,
      createdAt,
    );
  }

  get(): Project {
    const project = this.#find();
    if (!project) throw notFound('project', this.#deps.address.project);
    return project;
  }

  rename(name: string): Promise<Project> {
    return this.#change('UPDATE project SET name = ?', name);
  }

  async remove(): Promise<void> {
    const { db, jobs, room, tokens } = this.#deps;
    db.transaction(() => {
      db.run('UPDATE project SET deleted = 1');
      tokens.removeAll();
      jobs.add('project-entry');
    });
    room.closeAsDeleted();
    await jobs.runNow('project-entry');
  }

  #find(): Project | undefined {
    return this.#deps.db.first('SELECT id, name, created_at AS createdAt FROM project WHERE NOT deleted');
  }

  /** Runs a statement on the project's row, and waits until the directory has the result. */
  async #change(statement: string, ...bindings: string[]): Promise<Project> {
    const { db, jobs } = this.#deps;
    const project = db.transaction(() => {
      db.run(statement, ...bindings);
      jobs.add('project-entry');
      return this.get();
    });
    await jobs.runNow('project-entry');
    return project;
  }
}
