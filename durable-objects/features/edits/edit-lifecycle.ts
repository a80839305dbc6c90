import type { StateAgainstFile } from '../../../core/edits/file-state.ts';
import type { EditEvent, HistoryEntry } from '../../../core/schemas/edits.ts';
import type { Database } from '../../platform/database.ts';
import { type EditLog, ENDED, editOf, type LoggedEdit, OF_PROPERTY } from './edit-log.ts';

/** A history entry lists an edit's latest events, so that a page keeps a bound. */
const MAX_LISTED_EVENTS = 100;

/** Tells what made something happen to an edit. With neither `laterEdit` nor `withdrawal`, the revision's file did. */
export interface Cause {
  /** This is the number of the current revision. */
  revision: number;
  by?: string;
  /** This is the seq of the edit that caused it. */
  laterEdit?: number;
  /** This is the seq of the withdrawal that caused it. */
  withdrawal?: number;
}

/**
 * Selects a property's live edits, and those after the seq `?4` that have ended but were not withdrawn. The indexes keep
 * a withdrawal of many edits from walking the object's history for each.
 */
const LIVE_OR_LATER = `(SELECT * FROM edits INDEXED BY live_edits WHERE ended IS NULL AND ${OF_PROPERTY}
  UNION ALL SELECT * FROM edits INDEXED BY ended_edits WHERE ended >= 0 AND ${OF_PROPERTY} AND seq > ?4)`;

const propertyOf = ({ object, record }: LoggedEdit): string[] => [object, record.set, record.name];

/**
 * Ends and revives edits, changes their states, and records each of these as an event. An edit can end and return many
 * times, so only its events tell when it was live.
 */
export class EditLifecycle {
  readonly #db: Database;
  readonly #log: EditLog;

  constructor(db: Database, log: EditLog) {
    this.#db = db;
    this.#log = log;
  }

  /** Records an event that changes nothing else. */
  record({ seq }: LoggedEdit, kind: EditEvent['kind'], { revision, by, laterEdit, withdrawal }: Cause): void {
    this.#db.run(
      'INSERT INTO edit_events SELECT ?1, ifnull(max(number), 0) + 1, ?2, ?3, ?4, ?5, ?6, ?7 FROM edit_events WHERE edit = ?1',
      ...[seq, kind, new Date().toISOString(), by, revision, laterEdit, withdrawal],
    );
  }

  setState(edit: LoggedEdit, state: StateAgainstFile, cause: Cause): void {
    if (state === edit.state) return;
    this.#db.run('UPDATE edits SET state = ? WHERE seq = ?', state, edit.seq);
    this.record(edit, editOf({ ...edit, state }).state, cause);
  }

  /** Ends an edit in favour of `cause.laterEdit`. It counts as `kept` if that settles a conflict on its value. */
  replace(edit: LoggedEdit, kind: 'replaced' | 'kept', cause: Cause & { laterEdit: number }): void {
    this.#log.setEnded(edit, cause.laterEdit);
    this.record(edit, kind, cause);
  }

  withdraw(edit: LoggedEdit, cause: Cause): void {
    this.#log.setEnded(edit, ENDED.withdrawn);
    this.record(edit, 'withdrawn', cause);
  }

  /** Ends an edit that a file has adopted. */
  retire(edit: LoggedEdit, cause: Cause): void {
    this.#log.setEnded(edit, ENDED.retired, cause.revision);
    this.record(edit, 'retired', cause);
  }

  /** Makes an ended edit live again, in this state. */
  revive(edit: LoggedEdit, state: StateAgainstFile, cause: Cause): void {
    this.#log.setEnded(edit, null);
    this.record(edit, 'returned', cause);
    this.setState(edit, state, cause);
  }

  /** Tells whether an edit has ended because another replaced it. */
  isReplaced({ seq }: LoggedEdit): boolean {
    return this.#db.value('SELECT 1 FROM edits WHERE seq = ? AND ended > 0', seq) !== undefined;
  }

  /** Returns the seq of an edit that replaces this one and has not been withdrawn, if there is one. */
  findReplacement(edit: LoggedEdit): number | undefined {
    return this.#db.value(
      `SELECT seq FROM ${LIVE_OR_LATER}
        WHERE EXISTS (SELECT 1 FROM json_each(record, '$.replaces') WHERE value = ?5) LIMIT 1`,
      ...propertyOf(edit),
      edit.seq,
      edit.record.id,
    );
  }

  /** Tells whether a retired edit's property has been edited since. Edits that were retired with it do not count. */
  isEditedSince(edit: LoggedEdit): boolean {
    const found = this.#db.value(
      `SELECT 1 FROM ${LIVE_OR_LATER}
        WHERE retired_in IS NOT (SELECT retired_in FROM edits WHERE seq = ?4) LIMIT 1`,
      ...propertyOf(edit),
      edit.seq,
    );
    return found !== undefined;
  }

  /** Tells whether an edit was retired when the revision with this number was last current. */
  wasRetiredAt({ seq }: LoggedEdit, revision: number): boolean {
    const query = `SELECT kind FROM edit_events WHERE edit = ? AND kind IN ('retired', 'returned') AND revision <= ?
      ORDER BY number DESC LIMIT 1`;
    return this.#db.value(query, seq, revision) === 'retired';
  }

  /** Lists the ids of the edits that a withdrawal took back, or that returned through it. */
  idsAffectedBy(withdrawal: number, kind: 'withdrawn' | 'returned'): string[] {
    const query = 'SELECT id FROM edit_events JOIN edits ON seq = edit WHERE withdrawal = ? AND kind = ? ORDER BY seq';
    return this.#db.all<{ id: string }>(query, withdrawal, kind).map(({ id }) => id);
  }

  historyEntryOf(logged: LoggedEdit): HistoryEntry {
    const { state: _, ...edit } = editOf(logged);
    const { before, settles } = logged.annotations;
    const events = this.#db
      .all<Record<keyof EditEvent, unknown>>(
        'SELECT kind, at, author AS "by", revision FROM edit_events WHERE edit = ? ORDER BY number DESC LIMIT ?',
        logged.seq,
        MAX_LISTED_EVENTS,
      )
      .map((row) => Object.fromEntries(Object.entries(row).filter(([, value]) => value !== null)) as EditEvent);
    return { ...edit, before, live: logged.live, ...(settles && { settles }), events: events.reverse() };
  }
}
