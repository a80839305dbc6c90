import type { ProjectMaps } from '../../../core/protocol/documents.ts';
import type { Principal } from '../../../core/roles.ts';
import type { Model } from '../../../core/schemas/access.ts';
import type { Page, PageQuery } from '../../../core/schemas/common.ts';
import type { TrashEntry } from '../../../core/schemas/trash.ts';
import { DAY, iso } from '../../../core/time.ts';
import { TRASH_DAYS } from '../../../core/trash.ts';
import { SERVER_ACTOR } from '../../contracts/issues.ts';
import { type ProjectTrashState, type TrashApi, trashFieldsFor } from '../../contracts/trash.ts';
import type { Database } from '../../platform/database.ts';
import type { IdempotencyStore } from '../../platform/idempotency-store.ts';
import type { Jobs } from '../../platform/jobs.ts';
import { type JsonRow, sqlPage } from '../../platform/sql-paging.ts';
import type { Room } from '../../sync/room.ts';
import { requireAuthorOrAdmin } from '../issues/issue-service.ts';
import type { IssueStore } from '../issues/issue-store.ts';
import type { ModelStore } from '../models/model-store.ts';

const PURGE_JOB = 'purge-trash';

interface Dependencies {
  db: Database;
  jobs: Jobs;
  idempotency: IdempotencyStore;
  room: Room<ProjectMaps>;
  project: ProjectTrashState;
  models: ModelStore;
  issues: IssueStore;
}

/** Records who trashed each model and issue, and deletes each when its time is up. Their stores hide and keep them. */
export class TrashService implements TrashApi {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
    const { db, jobs, models, issues } = deps;
    db.migrate('trash', { archive: ['trash'] }, [
      `CREATE TABLE trash (seq INTEGER PRIMARY KEY AUTOINCREMENT, kind TEXT NOT NULL, id TEXT NOT NULL,
        json TEXT NOT NULL, UNIQUE (kind, id))`,
    ]);
    models.onRestore((id) => this.#removeEntry('model', id));
    models.onRemoval((id) => this.#removeEntry('model', id));
    issues.onRestore((id) => this.#removeEntry('issue', id));
    issues.onRemoval((id) => this.#removeEntry('issue', id));
    jobs.handle(PURGE_JOB, () => this.#purgeNext());
  }

  whichIsTrashed(model?: string): 'project' | 'model' | undefined {
    if (this.#deps.project.isTrashed()) return 'project';
    return model && this.#deps.models.isTrashed(model) ? 'model' : undefined;
  }

  list(query: PageQuery): Page<TrashEntry> {
    const itemOf = ({ json }: JsonRow): TrashEntry => JSON.parse(json);
    return sqlPage(this.#deps.db, query, { table: 'trash', key: 'seq', descending: true, itemOf });
  }

  async addModel(id: string, { user }: Principal, operation: string): Promise<TrashEntry> {
    const { room, models } = this.#deps;
    const entry = await room.exclusive(() =>
      this.#once(operation, () => {
        const { name } = models.trash(id);
        return this.#addEntry({ kind: 'model', id, name, ...trashFieldsFor(user) });
      }),
    );
    await models.finishChange(id);
    return entry;
  }

  addIssue(id: string, principal: Principal, operation: string): TrashEntry {
    const { issues } = this.#deps;
    return this.#once(operation, () => {
      const issue = issues.get(id);
      requireAuthorOrAdmin(issue, principal, 'issue');
      issues.trash(id, principal.user);
      const { title: name, number } = issue;
      return this.#addEntry({ kind: 'issue', id, name, number, ...trashFieldsFor(principal.user) });
    });
  }

  async restoreModel(id: string, operation: string): Promise<Model> {
    const { room, models } = this.#deps;
    await room.exclusive(() => this.#once(operation, () => models.restore(id)));
    await models.finishChange(id);
    return models.get(id);
  }

  async restoreIssue(id: string, { user }: Principal, operation: string): Promise<void> {
    const { issues } = this.#deps;
    this.#once(operation, () => issues.restore(id, user));
    await issues.finishRestore(id);
  }

  /** Schedules the deletion of an archive's trash. What has expired since the export gets its days again. */
  resumeAfterImport(): void {
    const { db, jobs } = this.#deps;
    db.run(
      "UPDATE trash SET json = json_set(json, '$.expiresAt', ?) WHERE json ->> 'expiresAt' <= ?",
      iso(Date.now() + TRASH_DAYS * DAY),
      iso(Date.now()),
    );
    jobs.add(PURGE_JOB);
  }

  #once<Result>(operation: string, work: () => Result): Result {
    const { room, idempotency } = this.#deps;
    return room.document.write(() => idempotency.run(operation, work));
  }

  #addEntry(entry: TrashEntry): TrashEntry {
    const { db, jobs } = this.#deps;
    db.run('INSERT INTO trash (kind, id, json) VALUES (?, ?, ?)', entry.kind, entry.id, JSON.stringify(entry));
    jobs.add(PURGE_JOB, '', { at: Date.parse(entry.expiresAt) });
    return entry;
  }

  #removeEntry(kind: TrashEntry['kind'], id: string): void {
    this.#deps.db.run('DELETE FROM trash WHERE kind = ? AND id = ?', kind, id);
  }

  /** Deletes the entry that expires first, if its time is up. The lock keeps a restore from coming between. */
  #purgeNext(): Promise<{ againAt: number } | undefined> {
    const { db, room, models, issues } = this.#deps;
    return room.exclusive(() => {
      const json = db.value<string>("SELECT json FROM trash ORDER BY json ->> 'expiresAt' LIMIT 1");
      if (!json) return undefined;
      const { kind, id, expiresAt }: TrashEntry = JSON.parse(json);
      if (Date.parse(expiresAt) > Date.now()) return { againAt: Date.parse(expiresAt) };
      if (kind === 'model') models.markDeleted(id);
      else issues.remove(id, SERVER_ACTOR);
      return { againAt: Date.now() };
    });
  }
}
