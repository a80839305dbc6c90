import type { StateAgainstFile } from '../../../core/edits/file-state.ts';
import { withConflicts } from '../../../core/edits/resolve.ts';
import type { Edit, EditRecord, PropertyAddress } from '../../../core/schemas/edits.ts';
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
  /** The edit replaced all sides of a conflict. */
  settles?: true;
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

/** An edit that nothing replaced has ended in one of these ways. */
export const ENDED = { retired: 0, withdrawn: -1 } as const;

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
export const OF_PROPERTY = 'object = ?1 AND set_name = ?2 AND name = ?3';
/** Batches go by the length of their rows, since a few objects can hold all the text that a model has room for. */
const MAX_BATCH_LENGTH = 500_000;

/** Stores every edit that a model has ever accepted, live or not. */
export class EditLog {
  readonly #db: Database;
  /** This is cached, because every new edit asks for it. */
  #liveCount: number | undefined;

  constructor(db: Database) {
    this.#db = db;
    // `particulars` holds the annotations. `clashed` is 1 if the edit was in conflict when it arrived.
    // `ended` is null while the edit is live. Otherwise it is the seq of the edit that replaced it, or one of `ENDED`.
    // `retired_in` is the number of the revision that retired it. `EditLifecycle` writes `edit_events`.
    db.migrate('edits', { archive: ['edits', 'edit_events'] }, [
      `CREATE TABLE edits (seq INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, object TEXT NOT NULL, set_name TEXT NOT NULL,
        name TEXT NOT NULL, record TEXT NOT NULL, particulars TEXT NOT NULL, state TEXT NOT NULL,
        clashed INTEGER NOT NULL, ended INTEGER, retired_in INTEGER);
      CREATE INDEX edits_by_object ON edits (object);
      CREATE INDEX live_edits ON edits (object, set_name, name) WHERE ended IS NULL`,
      `CREATE TABLE edit_events (edit INTEGER, number INTEGER, kind TEXT NOT NULL, at TEXT, author TEXT, revision INTEGER,
        later_edit INTEGER, withdrawal INTEGER, PRIMARY KEY (edit, number)) WITHOUT ROWID;
      CREATE INDEX ended_edits ON edits (object, set_name, name) WHERE ended >= 0;
      CREATE INDEX retired_edits ON edits (object, set_name, name) WHERE ended = 0;
      CREATE INDEX edit_events_by_withdrawal ON edit_events (withdrawal) WHERE withdrawal IS NOT NULL;
      INSERT INTO edit_events (edit, number, kind, at, author)
        SELECT seq, 1, 'conflict', particulars ->> 'at', record ->> 'by' FROM edits WHERE clashed;
      INSERT INTO edit_events (edit, number, kind, revision) SELECT seq, 2, 'retired', retired_in FROM edits WHERE ended = 0;
      INSERT INTO edit_events (edit, number, kind, at, author, later_edit)
        SELECT old.seq, 2, 'replaced', later.particulars ->> 'at', later.record ->> 'by', later.seq
        FROM edits old JOIN edits later ON later.seq = old.ended`,
    ]);
  }

  /** Appends a live edit. */
  add(
    { record, annotations, object, state }: Omit<LoggedEdit, 'seq' | 'live'>,
    arrivedInConflict: boolean,
  ): LoggedEdit {
    this.#addToLiveCount(1);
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
    return { seq, record, annotations, object, state, live: true };
  }

  /** Lists the edits of an object, live or not, with the id and the revision that their authors gave. */
  originsOf(object: string): { seq: number; object: string; revision: string }[] {
    const columns = "seq, record ->> 'object' AS object, record ->> 'revision' AS revision";
    return this.#db.all(`SELECT ${columns} FROM edits WHERE edits.object = ?`, object);
  }

  /** Moves an edit to its object's new GlobalId. */
  move(seq: number, object: string): void {
    this.#db.run('UPDATE edits SET object = ? WHERE seq = ?', object, seq);
  }

  has(id: string): boolean {
    return this.#db.value('SELECT 1 FROM edits WHERE id = ?', id) !== undefined;
  }

  find(id: string): LoggedEdit | undefined {
    return this.#where('id = ?', id)[0];
  }

  /** Lists the ids of a step's edits, newest first. */
  idsOfStep(step: string): string[] {
    return this.#db
      .all<{ id: string }>("SELECT id FROM edits WHERE record ->> 'step' = ? ORDER BY seq DESC", step)
      .map(({ id }) => id);
  }

  lastSeq(): number {
    return this.#db.value<number | null>('SELECT max(seq) FROM edits') ?? 0;
  }

  liveCount(): number {
    this.#db.onRollback(this.#forgetLiveCount);
    this.#liveCount ??= this.#db.value('SELECT count(*) FROM edits WHERE ended IS NULL') as number;
    return this.#liveCount;
  }

  /** Ends an edit, or with null makes it live. `EditLifecycle` calls this, and records the event. */
  setEnded({ seq, live }: LoggedEdit, ended: number | null, retiredIn?: number): void {
    this.#addToLiveCount(Number(ended === null) - Number(live));
    this.#db.run('UPDATE edits SET ended = ?, retired_in = ? WHERE seq = ?', ended, retiredIn, seq);
  }

  /** Lists the objects and types that have live edits. */
  editedObjects(): string[] {
    return this.#db
      .all<{ object: string }>('SELECT DISTINCT object FROM edits INDEXED BY live_edits WHERE ended IS NULL')
      .map(({ object }) => object);
  }

  /** Splits the seqs of the live and the retired edits into batches that fit in memory. No property spans two. */
  liveOrRetiredBatches(): number[][] {
    const properties = this.#db.all<{ seqs: string; length: number }>(
      `SELECT json_group_array(seq) AS seqs, total(length(record) + length(particulars)) AS length FROM edits
        WHERE ifnull(ended, ${ENDED.retired}) = ${ENDED.retired} GROUP BY object, set_name, name`,
    );
    const batches: number[][] = [];
    let room = 0;
    for (const { seqs, length } of properties) {
      if (length > room) {
        batches.push([]);
        room = MAX_BATCH_LENGTH;
      }
      batches.at(-1)?.push(...JSON.parse(seqs));
      room -= length;
    }
    return batches;
  }

  withSeqs(seqs: number[]): LoggedEdit[] {
    return this.#where('seq IN (SELECT value FROM json_each(?)) ORDER BY seq', JSON.stringify(seqs));
  }

  retiredOfProperty({ object, set, name }: PropertyAddress): LoggedEdit[] {
    const query = `SELECT * FROM edits INDEXED BY retired_edits WHERE ended = ${ENDED.retired} AND ${OF_PROPERTY}`;
    return this.#db.all<EditRow>(query, object, set, name).map(loggedEditOf);
  }

  liveOfProperty({ object, set, name }: PropertyAddress): LoggedEdit[] {
    return this.#liveWhere(OF_PROPERTY, object, set, name);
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
  liveAt({ revision, edit, withdrawal }: ModelVersion, objects: string[]): LoggedEdit[] {
    const lastChangeOfLife = `SELECT kind FROM edit_events WHERE edit = seq
      AND kind IN ('replaced', 'kept', 'withdrawn', 'retired', 'returned')
      AND ifnull(revision, 0) <= ? AND ifnull(later_edit, 0) <= ? AND ifnull(withdrawal, 0) <= ?
      ORDER BY number DESC LIMIT 1`;
    return this.#where(
      `${OF_OBJECTS} AND seq <= ? AND ifnull((${lastChangeOfLife}), 'returned') = 'returned'`,
      JSON.stringify(objects),
      edit,
      revision,
      edit,
      withdrawal,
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

  readonly #forgetLiveCount = (): void => {
    this.#liveCount = undefined;
  };

  #addToLiveCount(change: number): void {
    this.#liveCount = this.liveCount() + change;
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
