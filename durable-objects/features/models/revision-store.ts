import { notFound, Problem } from '../../../core/problem.ts';
import type { CurrentRevision } from '../../../core/protocol/documents.ts';
import type { Page, PageQuery } from '../../../core/schemas/common.ts';
import type { Revision } from '../../../core/schemas/revisions.ts';
import type { Database } from '../../platform/database.ts';
import { sqlPage } from '../../platform/sql-paging.ts';

/**
 * A revision passes through these stages, in order:
 * - `receiving`: its bytes are arriving.
 * - `reading`: its own object is reading the file.
 * - `read`: the reading has succeeded or failed.
 * - `adopted`: the model has made it current, or has found that it should not be.
 * - `settled`: the project knows of it. Only now does it show as ready or failed.
 */
type RevisionStage = 'receiving' | 'reading' | 'read' | 'adopted' | 'settled';

export interface StoredRevision
  extends Pick<
    Revision,
    'id' | 'number' | 'filename' | 'size' | 'by' | 'createdAt' | 'schema' | 'error' | 'geometry' | 'summary'
  > {
  stage: RevisionStage;
}

interface RevisionRow {
  number: number;
  stage: RevisionStage;
  json: string;
}

const revisionOf = ({ number, stage, json }: RevisionRow): StoredRevision => ({ ...JSON.parse(json), number, stage });

/** A revision's progress reaches 1 only when it shows as ready or failed. */
export const MAX_UNFINISHED_PROGRESS = 0.99;

export const noRevision = (): Problem =>
  new Problem(409, 'no-revision', 'The model has no revision yet. Upload an IFC file and wait until it is ready.');

/** Stores a model's revisions, numbered as their uploads started, and the GlobalIds that changed between them. */
export class RevisionStore {
  readonly #db: Database;
  /** This is cached, because every edit and every read asks for it. */
  #current: CurrentRevision | undefined;

  constructor(db: Database) {
    this.#db = db;
    // `served` is 1 for a revision that is or was current.
    db.migrate('revisions', { archive: ['revisions', 'renames'] }, [
      `CREATE TABLE revisions (number INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT NOT NULL UNIQUE, stage TEXT NOT NULL,
        served INTEGER NOT NULL DEFAULT 0, json TEXT NOT NULL);
      CREATE TABLE renames (was TEXT, revision INTEGER, now TEXT NOT NULL, PRIMARY KEY (was, revision)) WITHOUT ROWID`,
    ]);
  }

  add(fields: Pick<Revision, 'id' | 'filename' | 'by'>): StoredRevision {
    const json = JSON.stringify({
      ...fields,
      size: 0,
      createdAt: new Date().toISOString(),
      schema: null,
      geometry: 'pending',
    });
    return revisionOf(
      this.#db.first(
        "INSERT INTO revisions (id, stage, json) VALUES (?, 'receiving', ?) RETURNING *",
        fields.id,
        json,
      ) as RevisionRow,
    );
  }

  change(id: string, changes: Partial<StoredRevision>): StoredRevision {
    const changed = { ...(this.find(id) as StoredRevision), ...changes };
    const { number, stage, ...rest } = changed;
    this.#db.run('UPDATE revisions SET stage = ?, json = ? WHERE number = ?', stage, JSON.stringify(rest), number);
    return changed;
  }

  remove(id: string): void {
    this.#db.run('DELETE FROM revisions WHERE id = ?', id);
  }

  find(id: string): StoredRevision | undefined {
    return this.#where('id = ?', id)[0];
  }

  /** Returns a revision whose bytes have all arrived, and throws for any other. */
  get(id: string): StoredRevision {
    const revision = this.find(id);
    if (!revision || revision.stage === 'receiving') throw notFound('revision', id);
    return revision;
  }

  /** Returns undefined unless the revision has been read without an error. */
  findReadable(id: string): CurrentRevision | undefined {
    const found = this.find(id);
    return found?.schema && !found.error ? { id, number: found.number, schema: found.schema } : undefined;
  }

  findByNumber(number: number): StoredRevision | undefined {
    return this.#where('number = ?', number)[0];
  }

  all(): StoredRevision[] {
    return this.#where('1 ORDER BY number');
  }

  /** Returns the next revision to activate or report. One that is activated and not yet reported comes first. */
  nextToFinish(): StoredRevision | undefined {
    return this.#where("stage IN ('read', 'adopted') ORDER BY stage = 'read', number LIMIT 1")[0];
  }

  /** Lists the revisions whose bytes have all arrived, newest first. */
  page(query: PageQuery): Page<StoredRevision> {
    return sqlPage(this.#db, query, {
      table: 'revisions',
      where: [["stage != 'receiving'"]],
      key: 'number',
      descending: true,
      itemOf: revisionOf,
    });
  }

  /** Lists the revisions that are or were current, newest first. */
  currentAndEarlier(limit: number): CurrentRevision[] {
    return this.#where('served ORDER BY number DESC LIMIT ?', limit).map(
      ({ id, number, schema }) => ({ id, number, schema }) as CurrentRevision,
    );
  }

  current(): CurrentRevision | undefined {
    this.#current ??= this.currentAndEarlier(1)[0];
    return this.#current;
  }

  /** Makes a revision current. `renames` maps the previous revision's GlobalIds to those that replace them. */
  makeCurrent(number: number, renames: Map<string, string>): void {
    const clearCache = (): void => {
      this.#current = undefined;
    };
    clearCache();
    this.#db.onRollback(clearCache);
    this.#db.run('UPDATE revisions SET served = 1 WHERE number = ?', number);
    for (const [was, now] of renames) this.#db.run('INSERT OR REPLACE INTO renames VALUES (?, ?, ?)', was, number, now);
  }

  /** Returns the id that an object has now, given its id in the revision with the number `sinceRevision`. */
  currentIdOf(id: string, sinceRevision = 0): string {
    const query = 'SELECT now, revision FROM renames WHERE was = ? AND revision > ? ORDER BY revision LIMIT 1';
    let at = { now: id, revision: sinceRevision };
    for (let next: typeof at | undefined = at; next; next = this.#db.first(query, at.now, at.revision)) at = next;
    return at.now;
  }

  /** Converts a revision to the API's form. */
  toApiRevision({ stage, ...revision }: StoredRevision, progress = MAX_UNFINISHED_PROGRESS): Revision {
    if (stage !== 'settled')
      return { ...revision, error: undefined, status: 'reading', progress, geometry: 'pending', current: false };
    return {
      ...revision,
      status: revision.error ? 'failed' : 'ready',
      progress: 1,
      current: revision.id === this.current()?.id,
    };
  }

  #where(condition: string, ...bindings: (string | number)[]): StoredRevision[] {
    return this.#db.all<RevisionRow>(`SELECT * FROM revisions WHERE ${condition}`, ...bindings).map(revisionOf);
  }
}
