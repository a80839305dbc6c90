import { notFound, Problem } from '../../../core/problem.ts';
import type { CurrentRevision } from '../../../core/protocol/documents.ts';
import type { Page, PageQuery } from '../../../core/schemas/common.ts';
import type { Revision } from '../../../core/schemas/revisions.ts';
import type { Database } from '../../platform/database.ts';
import { sqlPage } from '../../platform/sql-paging.ts';

/**
 * An upload's way: its bytes arrive, its own object reads it, the model takes it up, and the project hears of it.
 * Only then is it settled, and shows as ready or failed.
 */
export type Stage = 'receiving' | 'reading' | 'read' | 'adopted' | 'settled';

export interface StoredRevision
  extends Pick<
    Revision,
    'id' | 'number' | 'filename' | 'size' | 'by' | 'createdAt' | 'schema' | 'error' | 'geometry' | 'summary'
  > {
  stage: Stage;
}

interface Row {
  number: number;
  stage: Stage;
  json: string;
}

const revisionOf = ({ number, stage, json }: Row): StoredRevision => ({ ...JSON.parse(json), number, stage });

export const noRevision = (): Problem =>
  new Problem(409, 'no-revision', 'The model has no revision yet. Upload an IFC file and wait until it is ready.');

/** A model's uploads, numbered in the order in which they started, and the GlobalIds that changed between them. */
export class RevisionStore {
  readonly #db: Database;
  /** Every edit and every read asks for it. */
  #current: CurrentRevision | undefined;

  constructor(db: Database) {
    this.#db = db;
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
      ) as Row,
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

  /** One whose bytes have all arrived. */
  require(id: string): StoredRevision {
    const revision = this.find(id);
    if (!revision || revision.stage === 'receiving') throw notFound('revision', id);
    return revision;
  }

  /** Undefined unless it has been read. */
  readable(id: string): CurrentRevision | undefined {
    const found = this.find(id);
    return found?.schema && !found.error ? { id, number: found.number, schema: found.schema } : undefined;
  }

  numbered(number: number): StoredRevision | undefined {
    return this.#where('number = ?', number)[0];
  }

  all(): StoredRevision[] {
    return this.#where('1 ORDER BY number');
  }

  nextUnsettled(): StoredRevision | undefined {
    return this.#where("stage IN ('read', 'adopted') ORDER BY stage = 'read', number LIMIT 1")[0];
  }

  /** Newest first. */
  page(query: PageQuery): Page<StoredRevision> {
    return sqlPage(this.#db, query, {
      table: 'revisions',
      where: [["stage != 'receiving'"]],
      key: 'number',
      descending: true,
      itemOf: revisionOf,
    });
  }

  /** Those that are or were current, newest first. */
  served(limit: number): CurrentRevision[] {
    return this.#where('served ORDER BY number DESC LIMIT ?', limit).map(
      ({ id, number, schema }) => ({ id, number, schema }) as CurrentRevision,
    );
  }

  current(): CurrentRevision | undefined {
    this.#current ??= this.served(1)[0];
    return this.#current;
  }

  makeCurrent(number: number, renames: Map<string, string>): void {
    const forget = (): void => {
      this.#current = undefined;
    };
    forget();
    this.#db.onRollback(forget);
    this.#db.run('UPDATE revisions SET served = 1 WHERE number = ?', number);
    for (const [was, now] of renames) this.#db.run('INSERT OR REPLACE INTO renames VALUES (?, ?, ?)', was, number, now);
  }

  /** The id that an object of that revision has now. */
  follow(id: string, sinceRevision = 0): string {
    const query = 'SELECT now, revision FROM renames WHERE was = ? AND revision > ? ORDER BY revision LIMIT 1';
    let at = { now: id, revision: sinceRevision };
    for (let next: typeof at | undefined = at; next; next = this.#db.first(query, at.now, at.revision)) at = next;
    return at.now;
  }

  /** As the API shows it. */
  present({ stage, ...revision }: StoredRevision, progress = 0.99): Revision {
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
    return this.#db.all<Row>(`SELECT * FROM revisions WHERE ${condition}`, ...bindings).map(revisionOf);
  }
}
