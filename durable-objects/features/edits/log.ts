import type { StateAgainstFile } from '../../../core/edits/file-state.ts';
import { withConflicts } from '../../../core/edits/resolve.ts';
import type { Edit, EditRecord, HistoryEntry, PropertyAddress } from '../../../core/schemas/edits.ts';
import type { PropertyValue } from '../../../core/schemas/objects.ts';
import type { ModelVersion } from '../../contracts/edits.ts';
import type { Database } from '../../platform/database.ts';
import type { SqlList } from '../../platform/sql-paging.ts';
import { allRowsAfter, rowsAfter } from '../../platform/sql-paging.ts';

/** What the server worked out when it took an edit. */
export interface Particulars extends Pick<Edit, 'type' | 'kind' | 'unit' | 'at'> {
  /** Marks of the values that its author knowingly replaced. */
  seen: string[];
  before: PropertyValue;
}

export interface LoggedEdit {
  seq: number;
  /** As its author wrote it. */
  record: EditRecord;
  particulars: Particulars;
  /** The id that its object has now. */
  object: string;
  /** Against the file alone; rivals can still make it a conflict. */
  state: StateAgainstFile;
  live: boolean;
}

interface Row extends Pick<LoggedEdit, 'seq' | 'object' | 'state'> {
  record: string;
  particulars: string;
  ended: number | null;
}

const loggedOf = ({ seq, record, particulars, object, state, ended }: Row): LoggedEdit => ({
  seq,
  record: JSON.parse(record),
  particulars: JSON.parse(particulars),
  object,
  state,
  live: ended === null,
});

export function editOf({ record, particulars: { type, kind, unit, at }, object, state }: LoggedEdit): Edit {
  const written = record.remove ? null : (record.value ?? null);
  const value = kind === 'enumerated' && written !== null && typeof written !== 'object' ? [written] : written;
  return {
    ...record,
    object,
    value,
    ...(type && { type }),
    kind,
    ...(unit && { unit }),
    state: state === 'other-unit' ? 'conflict' : state,
    at,
  };
}

export function historyOf(logged: LoggedEdit): HistoryEntry {
  const { state: _, ...edit } = editOf(logged);
  return { ...edit, before: logged.particulars.before, live: logged.live };
}

interface Filter {
  object?: string;
  live?: boolean;
}

const listOf = ({ object, live }: Filter): SqlList<Row> => ({
  table: 'edits',
  where: [['object = ?', object], [live ? 'ended IS NULL' : '1']],
  key: 'seq',
});

const OF_OBJECTS = 'object IN (SELECT value FROM json_each(?))';

/** Every edit ever accepted. `ended` is the seq of its successor, or 0 if a revision retired it. */
export class EditLog {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
    db.migrate('edits', { archive: ['edits'] }, [
      `CREATE TABLE edits (seq INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, object TEXT NOT NULL, set_name TEXT NOT NULL,
        name TEXT NOT NULL, record TEXT NOT NULL, particulars TEXT NOT NULL, state TEXT NOT NULL,
        clashed INTEGER NOT NULL, ended INTEGER, retired_in INTEGER);
      CREATE INDEX edits_by_object ON edits (object);
      CREATE INDEX live_edits ON edits (object, set_name, name) WHERE ended IS NULL`,
    ]);
  }

  add(
    { record, particulars, object, state }: Omit<LoggedEdit, 'seq' | 'live'>,
    replaced: LoggedEdit[],
    clashed: boolean,
  ): LoggedEdit {
    const seq = this.#db.value<number>(
      `INSERT INTO edits (id, object, set_name, name, record, particulars, state, clashed) VALUES (?, ?, ?, ?, ?, ?, ?, ?) RETURNING seq`,
      record.id,
      object,
      record.set,
      record.name,
      JSON.stringify(record),
      JSON.stringify(particulars),
      state,
      Number(clashed),
    ) as number;
    for (const old of replaced) this.#db.run('UPDATE edits SET ended = ? WHERE seq = ?', seq, old.seq);
    return { seq, record, particulars, object, state, live: true };
  }

  retire(seq: number, revision: number): void {
    this.#db.run('UPDATE edits SET ended = 0, retired_in = ? WHERE seq = ?', revision, seq);
  }

  setState(seq: number, state: StateAgainstFile): void {
    this.#db.run('UPDATE edits SET state = ? WHERE seq = ?', state, seq);
  }

  rename(was: string, now: string): void {
    this.#db.run('UPDATE edits SET object = ? WHERE object = ?', now, was);
  }

  has(id: string): boolean {
    return this.#db.value('SELECT 1 FROM edits WHERE id = ?', id) !== undefined;
  }

  find(id: string): LoggedEdit | undefined {
    return this.#where('id = ?', id)[0];
  }

  lastSeq(): number {
    return this.#db.value<number | null>('SELECT max(seq) FROM edits') ?? 0;
  }

  liveCount(): number {
    return this.#db.value('SELECT count(*) FROM edits WHERE ended IS NULL') as number;
  }

  /** The objects and types that have live edits. */
  editedObjects(): string[] {
    return this.#db
      .all<{ object: string }>('SELECT DISTINCT object FROM edits INDEXED BY live_edits WHERE ended IS NULL')
      .map(({ object }) => object);
  }

  rivalsOf({ object, set, name }: PropertyAddress): LoggedEdit[] {
    return this.#live('object = ? AND set_name = ? AND name = ?', object, set, name);
  }

  liveOf(objects: string[]): LoggedEdit[] {
    return this.#live(OF_OBJECTS, JSON.stringify(objects));
  }

  /** The length of their live records, as JSON. */
  liveLengthOf(objects: string[]): number {
    const query = `SELECT total(length(record)) FROM edits INDEXED BY live_edits WHERE ended IS NULL AND ${OF_OBJECTS}`;
    return this.#db.value(query, JSON.stringify(objects)) as number;
  }

  liveAt({ revision, edit }: ModelVersion, objects: string[]): LoggedEdit[] {
    return this.#where(
      `${OF_OBJECTS} AND seq <= ? AND (ended IS NULL OR ended > ? OR retired_in > ?)`,
      JSON.stringify(objects),
      edit,
      edit,
      revision,
    );
  }

  after(seq: number, limit: number, filter: Filter = {}): LoggedEdit[] {
    return Array.from(rowsAfter(this.#db, listOf(filter), seq, limit), loggedOf);
  }

  /** The same without end, and never many in memory at once. */
  *each(seq: number, filter: Filter = {}): Generator<LoggedEdit> {
    for (const row of allRowsAfter(this.#db, listOf(filter), seq)) yield loggedOf(row);
  }

  /** The seqs in a range of the edits that arrived into a conflict. */
  clashesBetween(after: number, upTo: number): number[] {
    return this.#db
      .all<{ seq: number }>('SELECT seq FROM edits WHERE seq > ? AND seq <= ? AND clashed', after, upTo)
      .map(({ seq }) => seq);
  }

  /** As the API shows them: live ones with their state against their rivals too. */
  present(edits: LoggedEdit[]): Edit[] {
    return edits.map((logged) => {
      const edit = editOf(logged);
      const rivals = logged.live ? withConflicts(this.rivalsOf(edit).map(editOf)) : [];
      return rivals.find(({ id }) => id === edit.id) ?? edit;
    });
  }

  #live(condition: string, ...bindings: string[]): LoggedEdit[] {
    // Left to itself, SQLite may walk a much-edited object's whole history.
    return this.#db
      .all<Row>(`SELECT * FROM edits INDEXED BY live_edits WHERE ended IS NULL AND ${condition}`, ...bindings)
      .map(loggedOf);
  }

  #where(condition: string, ...bindings: (string | number)[]): LoggedEdit[] {
    return this.#db.all<Row>(`SELECT * FROM edits WHERE ${condition}`, ...bindings).map(loggedOf);
  }
}
