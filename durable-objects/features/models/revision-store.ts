import { notFound, Problem } from '../../../core/problem.ts';
import type { CurrentRevision } from '../../../core/protocol/documents.ts';
import type { Page, PageQuery } from '../../../core/schemas/common.ts';
import type { Revision } from '../../../core/schemas/revisions.ts';
import type { NewRevision } from '../../contracts/models.ts';
import type { Database } from '../../platform/database.ts';
import { sqlPage } from '../../platform/sql-paging.ts';

/**
 * A revision passes through these stages, in order:
 * - `receiving`: its bytes are arriving.
 * - `reading`: its own object is reading the file.
 * - `read`: the reading has succeeded or failed.
 * - `adopted`: the model has made it current, or has found that it should not be.
 * - `settled`: the project knows of it. Only now does it show as ready or failed.
 * - `deleted`: its file is gone. The row stays for the edits that were made on it.
 */
type RevisionStage = 'receiving' | 'reading' | 'read' | 'adopted' | 'settled' | 'deleted';

export interface StoredRevision
  extends Pick<
    Revision,
    | 'id'
    | 'number'
    | 'filename'
    | 'size'
    | 'by'
    | 'createdAt'
    | 'schema'
    | 'error'
    | 'geometry'
    | 'restoredFrom'
    | 'summary'
  > {
  stage: RevisionStage;
  /** A deleted revision keeps its file's units, in which a late edit gives its value. */
  units?: Record<string, string>;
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
    // `served` is 1 for a revision that is or was current. A rename to the same id says that this id has come back.
    db.migrate('revisions', { archive: ['revisions', 'renames'] }, [
      `CREATE TABLE revisions (number INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT NOT NULL UNIQUE, stage TEXT NOT NULL,
        served INTEGER NOT NULL DEFAULT 0, json TEXT NOT NULL);
      CREATE TABLE renames (was TEXT, revision INTEGER, now TEXT NOT NULL, PRIMARY KEY (was, revision)) WITHOUT ROWID`,
    ]);
  }

  add(fields: NewRevision): StoredRevision {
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

  /** Returns a revision whose bytes have all arrived and that is not deleted, and throws for any other. */
  get(id: string): StoredRevision {
    const revision = this.find(id);
    if (!revision || revision.stage === 'receiving' || revision.stage === 'deleted') throw notFound('revision', id);
    return revision;
  }

  /** Returns undefined unless the revision has been read without an error. It may have been deleted since. */
  findRead(id: string): CurrentRevision | undefined {
    const found = this.find(id);
    return found?.schema && !found.error ? { id, number: found.number, schema: found.schema } : undefined;
  }

  /** Returns the units of a deleted revision's file, and undefined for any other revision. */
  unitsIfDeleted(id: string): Record<string, string> | undefined {
    return this.find(id)?.units;
  }

  findByNumber(number: number): StoredRevision | undefined {
    return this.#where('number = ?', number)[0];
  }

  /** Lists the revisions that are not deleted, oldest first. */
  all(): StoredRevision[] {
    return this.#where("stage != 'deleted' ORDER BY number");
  }

  /** Lists the ids of all revisions, since the object of a deleted one may not be gone yet. */
  allIds(): string[] {
    return this.#db.all<{ id: string }>('SELECT id FROM revisions').map(({ id }) => id);
  }

  /** Returns the next revision to activate or report. One that is activated and not yet reported comes first. */
  nextToFinish(): StoredRevision | undefined {
    return this.#where("stage IN ('read', 'adopted') ORDER BY stage = 'read', number LIMIT 1")[0];
  }

  /** Lists the revisions whose bytes have all arrived, newest first. */
  page(query: PageQuery): Page<StoredRevision> {
    return sqlPage(this.#db, query, {
      table: 'revisions',
      where: [["stage NOT IN ('receiving', 'deleted')"]],
      key: 'number',
      descending: true,
      itemOf: revisionOf,
    });
  }

  /** Lists the revisions that are or were current, newest first. */
  currentAndEarlier(limit: number): CurrentRevision[] {
    return this.#where("served AND stage != 'deleted' ORDER BY number DESC LIMIT ?", limit).map(
      ({ id, number, schema }) => ({ id, number, schema }) as CurrentRevision,
    );
  }

  /** Returns the numbers of the revisions that led to the current one. A restore leaves out those in between. */
  lineage(): Set<number> {
    const sources = new Map(this.#restores().map(({ number, source }) => [number, source]));
    const numbers = new Set<number>();
    for (let n = this.current()?.number ?? 0; n > 0; n = sources.get(n) ?? n - 1) numbers.add(n);
    return numbers;
  }

  /** Returns the ids of the revisions that hold the same upload as this one, through restores. Its own is among them. */
  idsSharingUpload(number: number): Set<string> {
    const uploads = new Map<number, number>();
    const uploadOf = (n: number): number => uploads.get(n) ?? n;
    for (const { number: restored, source } of this.#restores()) uploads.set(restored, uploadOf(source));
    const numbers = [uploadOf(number), ...uploads.keys().filter((n) => uploadOf(n) === uploadOf(number))];
    return new Set(numbers.flatMap((n) => this.findByNumber(n)?.id ?? []));
  }

  current(): CurrentRevision | undefined {
    this.#current ??= this.currentAndEarlier(1)[0];
    return this.#current;
  }

  makeCurrent(number: number): void {
    const clearCache = (): void => {
      this.#current = undefined;
    };
    clearCache();
    this.#db.onRollback(clearCache);
    this.#db.run('UPDATE revisions SET served = 1 WHERE number = ?', number);
  }

  /** Records that an object has another id from a revision on. It takes effect when that revision is current. */
  addRename(was: string, now: string, revision: number): void {
    this.#db.run('INSERT OR REPLACE INTO renames VALUES (?, ?, ?)', was, revision, now);
  }

  /** Removes the renames of the revisions after this one, which an interrupted activation has left. */
  removeRenamesAfter(revision: number): void {
    this.#db.run('DELETE FROM renames WHERE revision > ?', revision);
  }

  /**
   * Returns the id that an object has now, or in the revision numbered `upTo`, given its id in the revision numbered
   * `sinceRevision`. An id's latest rename counts, since the id must have come back after its earlier ones.
   */
  currentIdOf(id: string, sinceRevision = 0, upTo = this.current()?.number ?? 0): string {
    const query =
      'SELECT now, revision FROM renames WHERE was = ? AND revision > ? AND revision <= ? ORDER BY revision DESC LIMIT 1';
    let at = { now: id, revision: sinceRevision };
    for (let next: typeof at | undefined = at; next; next = this.#db.first(query, at.now, at.revision, upTo)) at = next;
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

  #restores(): { number: number; source: number }[] {
    return this.#db.all(
      "SELECT number, json ->> 'restoredFrom' AS source FROM revisions WHERE source IS NOT NULL ORDER BY number",
    );
  }

  #where(condition: string, ...bindings: (string | number)[]): StoredRevision[] {
    return this.#db.all<RevisionRow>(`SELECT * FROM revisions WHERE ${condition}`, ...bindings).map(revisionOf);
  }
}
