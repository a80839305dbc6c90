import type { StateAgainstFile } from '../../../core/edits/file-state.ts';
import { withConflicts } from '../../../core/edits/resolve.ts';
import type { Edit, EditRecord, HistoryEntry, PropertyAddress } from '../../../core/schemas/edits.ts';
import type { PropertyValue } from '../../../core/schemas/objects.ts';
import type { ModelVersion } from '../../contracts/edits.ts';
import type { Database } from '../../platform/database.ts';
import { allRowsAfter, rowsAfter, type SqlList } from '../../platform/sql-paging.ts';

/** The server works these out when it accepts an edit. They are stored as JSON. */
export interface EditAnnotations extends Pick<Edit, 'type' | 'kind' | 'unit' | 'at'> {
  /** These are the fingerprints of the values that the author knowingly replaced. */
  seen: string[];
  /** The property showed this value just before the edit. */
  before: PropertyValue;
}

export interface LoggedEdit {
  /** Edits are numbered in the order in which they were accepted. */
  seq: number;
  /** The record stays as its author wrote it. */
  record: EditRecord;
  annotations: EditAnnotations;
  /** The object has this id in the current revision. */
  object: string;
  /** This compares the edit with the file alone. Other live edits of the property can still make it a conflict. */
  state: StateAgainstFile;
  live: boolean;
}

interface EditRow extends Pick<LoggedEdit, 'seq' | 'object' | 'state'> {
  record: string;
  particulars: string;
  ended: number | null;
}

const loggedEditOf = ({ seq, record, particulars, object, state, ended }: EditRow): LoggedEdit => ({
  seq,
  record: JSON.parse(record),
  annotations: JSON.parse(particulars),
  object,
  state,
  live: ended === null,
});

/** Converts a logged edit to the API's form. Its state does not yet reflect the property's other live edits. */
export function editOf({ record, annotations: { type, kind, unit, at }, object, state }: LoggedEdit): Edit {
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

export function historyEntryOf(logged: LoggedEdit): HistoryEntry {
  const { state: _, ...edit } = editOf(logged);
  return { ...edit, before: logged.annotations.before, live: logged.live };
}

interface EditFilter {
  object?: string;
  live?: boolean;
}

const listOf = ({ object, live }: EditFilter): SqlList<EditRow> => ({
  table: 'edits',
  where: [['object = ?', object], [live ? 'ended IS NULL' : '1']],
  key: 'seq',
});

const OF_OBJECTS = 'object IN (SELECT value FROM json_each(?))';

/** Stores every edit that a model has ever accepted, live or not. */
export class EditLog {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
    // `particulars` holds the annotations. `clashed` is 1 if the edit was in conflict when it arrived.
    // `ended` is null while the edit is live. It then is the seq of the edit that replaced it, or 0 if a revision
    // retired it, whose number is in `retired_in`.
    db.migrate('edits', { archive: ['edits'] }, [
      `CREATE TABLE edits (seq INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, object TEXT NOT NULL, set_name TEXT NOT NULL,
        name TEXT NOT NULL, record TEXT NOT NULL, particulars TEXT NOT NULL, state TEXT NOT NULL,
        clashed INTEGER NOT NULL, ended INTEGER, retired_in INTEGER);
      CREATE INDEX edits_by_object ON edits (object);
      CREATE INDEX live_edits ON edits (object, set_name, name) WHERE ended IS NULL`,
    ]);
  }

  /** Appends a live edit, and ends those that it replaces. */
  add(
    { record, annotations, object, state }: Omit<LoggedEdit, 'seq' | 'live'>,
    replaced: LoggedEdit[],
    arrivedInConflict: boolean,
  ): LoggedEdit {
    const seq = this.#db.value<number>(
      `INSERT INTO edits (id, object, set_name, name, record, particulars, state, clashed) VALUES (?, ?, ?, ?, ?, ?, ?, ?) RETURNING seq`,
      record.id,
      object,
      record.set,
      record.name,
      JSON.stringify(record),
      JSON.stringify(annotations),
      state,
      Number(arrivedInConflict),
    ) as number;
    for (const old of replaced) this.#db.run('UPDATE edits SET ended = ? WHERE seq = ?', seq, old.seq);
    return { seq, record, annotations, object, state, live: true };
  }

  /** Ends an edit without a successor, as of the revision with this number. */
  retire(seq: number, revision: number): void {
    this.#db.run('UPDATE edits SET ended = 0, retired_in = ? WHERE seq = ?', revision, seq);
  }

  setState(seq: number, state: StateAgainstFile): void {
    this.#db.run('UPDATE edits SET state = ? WHERE seq = ?', state, seq);
  }

  /** Moves an object's edits, live or not, to its new GlobalId. */
  renameObject(oldId: string, newId: string): void {
    this.#db.run('UPDATE edits SET object = ? WHERE object = ?', newId, oldId);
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

  /** Lists the objects and types that have live edits. */
  editedObjects(): string[] {
    return this.#db
      .all<{ object: string }>('SELECT DISTINCT object FROM edits INDEXED BY live_edits WHERE ended IS NULL')
      .map(({ object }) => object);
  }

  liveOfProperty({ object, set, name }: PropertyAddress): LoggedEdit[] {
    return this.#liveWhere('object = ? AND set_name = ? AND name = ?', object, set, name);
  }

  liveOf(objects: string[]): LoggedEdit[] {
    return this.#liveWhere(OF_OBJECTS, JSON.stringify(objects));
  }

  /** Returns the length of these objects' live records, as JSON. */
  liveLengthOf(objects: string[]): number {
    const query = `SELECT total(length(record)) FROM edits INDEXED BY live_edits WHERE ended IS NULL AND ${OF_OBJECTS}`;
    return this.#db.value(query, JSON.stringify(objects)) as number;
  }

  /** Returns these objects' edits that were live at a version. */
  liveAt({ revision, edit }: ModelVersion, objects: string[]): LoggedEdit[] {
    return this.#where(
      `${OF_OBJECTS} AND seq <= ? AND (ended IS NULL OR ended > ? OR retired_in > ?)`,
      JSON.stringify(objects),
      edit,
      edit,
      revision,
    );
  }

  /** Reads up to `limit` edits that follow `seq`. */
  after(seq: number, limit: number, filter: EditFilter = {}): LoggedEdit[] {
    return Array.from(rowsAfter(this.#db, listOf(filter), seq, limit), loggedEditOf);
  }

  /** Yields all edits that follow `seq`, and holds only a few in memory at once. */
  *each(seq: number, filter: EditFilter = {}): Generator<LoggedEdit> {
    for (const row of allRowsAfter(this.#db, listOf(filter), seq)) yield loggedEditOf(row);
  }

  /** Lists the seqs in a range whose edits were in conflict when they arrived. */
  conflictSeqsBetween(after: number, upTo: number): number[] {
    return this.#db
      .all<{ seq: number }>('SELECT seq FROM edits WHERE seq > ? AND seq <= ? AND clashed', after, upTo)
      .map(({ seq }) => seq);
  }

  /** Converts edits to the API's form. A live edit that disagrees with another of its property is a conflict. */
  toApiEdits(edits: LoggedEdit[]): Edit[] {
    return edits.map((logged) => {
      const edit = editOf(logged);
      const competing = logged.live ? withConflicts(this.liveOfProperty(edit).map(editOf)) : [];
      return competing.find(({ id }) => id === edit.id) ?? edit;
    });
  }

  #liveWhere(condition: string, ...bindings: string[]): LoggedEdit[] {
    // Left to itself, SQLite may walk a much-edited object's whole history.
    return this.#db
      .all<EditRow>(`SELECT * FROM edits INDEXED BY live_edits WHERE ended IS NULL AND ${condition}`, ...bindings)
      .map(loggedEditOf);
  }

  #where(condition: string, ...bindings: (string | number)[]): LoggedEdit[] {
    return this.#db.all<EditRow>(`SELECT * FROM edits WHERE ${condition}`, ...bindings).map(loggedEditOf);
  }
}
