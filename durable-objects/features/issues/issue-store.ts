import { issueFieldsWith, withIssueDefaults } from '../../../core/issue-fields.ts';
import { blankIssue } from '../../../core/issues.ts';
import { sameJson, withoutUndefined } from '../../../core/json.ts';
import { formatCount, LIMITS } from '../../../core/limits.ts';
import { idTaken, notFound, Problem } from '../../../core/problem.ts';
import type { ProjectMaps } from '../../../core/protocol/documents.ts';
import type { IssueEvent, IssueRecord } from '../../../core/schemas/issues.ts';
import { inTrash } from '../../../core/trash.ts';
import { issuePrefix } from '../../contracts/files.ts';
import type { Actor } from '../../contracts/issues.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import type { Jobs } from '../../platform/jobs.ts';
import type { ProjectEvents } from '../../platform/project-events.ts';
import { deletePrefix } from '../../platform/r2.ts';
import { allRowsAfter, type SqlList } from '../../platform/sql-paging.ts';
import type { Room } from '../../sync/room.ts';
import { authorOf, type IssueHistory } from './issue-history.ts';
import { withShortObjects } from './issue-objects.ts';

export type IssueFields = Partial<Omit<IssueRecord, 'id' | 'number'>>;

export const timeOf = (actor: Actor): string => actor.at ?? new Date().toISOString();

/** A change to other fields alone is bookkeeping, which makes no history, no event and no new `updatedAt`. */
const EDITABLE_FIELDS = new Set<string>(issueFieldsWith('editable'));
const SMALL_FIELDS = new Set<string>(issueFieldsWith('small'));
const LARGE_FIELDS = issueFieldsWith('editable').filter((field) => !SMALL_FIELDS.has(field));

export const DELETE_ISSUE_FILES_JOB = 'delete-issue-files';
const AFTER_RESTORE_JOB = 'after-issue-restore';

/** This SQL condition holds for a row whose column `issue` names no issue in the trash. */
export const ISSUE_NOT_TRASHED = 'issue NOT IN (SELECT id FROM trashed_issues)';

const issueOf = (json: string): IssueRecord => withIssueDefaults(JSON.parse(json) as IssueRecord);

interface Dependencies {
  db: Database;
  jobs: Jobs;
  env: Env;
  address: ProjectAddress;
  room: Room<ProjectMaps>;
  events: ProjectEvents;
  history: IssueHistory;
}

/** Each change to an issue goes to the table, the live document, the history and the listeners in one transaction. */
export class IssueStore {
  readonly #deps: Dependencies;
  readonly #removalListeners: ((issue: string) => void)[] = [];
  readonly #trashListeners: ((issue: string) => void)[] = [];
  readonly #restoreListeners: ((issue: string) => void)[] = [];
  readonly #afterRestoreListeners: ((issue: string) => Promise<void>)[] = [];

  constructor(deps: Dependencies) {
    this.#deps = deps;
    // A deleted issue keeps its row without `json`, so that its number is never given again.
    deps.db.migrate('issues', { archive: ['issues'] }, [
      'CREATE TABLE issues (number INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, json TEXT)',
    ]);
    // A trashed issue looks deleted in `issues`, and its `json` waits here. What belongs to it stays in its own tables.
    deps.db.migrate('trashed-issues', { archive: ['trashed_issues'] }, [
      'CREATE TABLE trashed_issues (id TEXT PRIMARY KEY, json TEXT NOT NULL)',
    ]);
    deps.jobs.handle(DELETE_ISSUE_FILES_JOB, async ({ key }) => {
      if (!this.find(key) && !this.findTrashed(key)) await deletePrefix(deps.env.FILES, issuePrefix(deps.address, key));
    });
    deps.jobs.handle(AFTER_RESTORE_JOB, async ({ key }) => {
      for (const listener of this.#afterRestoreListeners) if (this.find(key)) await listener(key);
    });
  }

  find(id: string): IssueRecord | undefined {
    const json = this.#deps.db.value<string | null>('SELECT json FROM issues WHERE id = ?', id);
    return json ? issueOf(json) : undefined;
  }

  get(id: string): IssueRecord {
    const issue = this.find(id);
    if (issue) return issue;
    const trashed = this.findTrashed(id);
    throw trashed ? inTrash(`Issue ${trashed.number}`) : notFound('issue', id);
  }

  findTrashed(id: string): IssueRecord | undefined {
    const json = this.#deps.db.value<string>('SELECT json FROM trashed_issues WHERE id = ?', id);
    return json ? issueOf(json) : undefined;
  }

  /** Tells whether the issue was deleted, for good or to the trash. */
  wasDeleted(id: string): boolean {
    return this.#deps.db.value('SELECT json FROM issues WHERE id = ?', id) === null;
  }

  /** Counts the issues that are neither deleted nor in the trash. */
  count(): number {
    return this.#deps.db.value('SELECT count(json) FROM issues') as number;
  }

  /**
   * Yields the issues that follow this number, in order. It reads a few at a time, so the caller may write or await in
   * between.
   */
  *each(number = 0): Generator<IssueRecord> {
    const list: SqlList<{ number: number; json: string }> = {
      table: 'issues',
      where: [['json IS NOT NULL']],
      key: 'number',
    };
    for (const { json } of allRowsAfter(this.#deps.db, list, number)) yield issueOf(json);
  }

  /**
   * Adds an issue. The id of a deleted issue is accepted only with `revive`, and the issue then gets a new number. The
   * id of a trashed one never is, because that would destroy what the trash keeps.
   */
  add(id: string, fields: IssueFields & { title: string }, actor: Actor, { revive = false } = {}): IssueRecord {
    const { db, room, history, events } = this.#deps;
    const trashed = this.findTrashed(id);
    if (trashed)
      throw new Problem(
        409,
        'in-trash',
        `Issue ${trashed.number} has this id and is in the trash. An admin can restore it.`,
      );
    if (this.find(id) || (!revive && this.wasDeleted(id))) throw idTaken('issue', id);
    const number = (db.value<number | null>('SELECT max(number) FROM issues') ?? 0) + 1;
    if (number > LIMITS.issues) this.#requireSpace();
    const issue = {
      ...blankIssue(id, actor.id, timeOf(actor)),
      external: actor.external ?? false,
      ...withoutUndefined(fields),
      number,
    };
    room.document.reserve(LIMITS.projectBytes, issue);
    return room.document.write(() => {
      db.run("UPDATE issues SET id = 'deleted ' || number WHERE id = ?", id);
      db.run('INSERT INTO issues VALUES (?, ?, ?)', number, id, JSON.stringify(issue));
      room.document.set('issues', id, issue);
      history.add(id, {
        kind: 'created',
        ...authorOf(actor),
        at: issue.createdAt,
        changes: changesBetween(blankIssue(id, '', ''), editableFieldsOf(issue)),
      });
      events.emit({ type: 'issue.created', data: { issue, place: issue.place, by: actor.id }, origin: actor.origin });
      return issue;
    });
  }

  /** Sets the fields that differ, and leaves the others. */
  change(id: string, fields: IssueFields, actor: Actor): IssueRecord {
    const { db, room, history, events } = this.#deps;
    const was = this.get(id);
    const all = changesBetween(was, fields);
    if (!Object.keys(all).length) return was;
    const changes = Object.fromEntries(Object.entries(all).filter(([field]) => EDITABLE_FIELDS.has(field)));
    const isEdited = Object.keys(changes).length > 0;
    const issue = {
      ...was,
      ...(isEdited && { updatedAt: timeOf(actor), updatedBy: actor.id, version: was.version + 1 }),
      ...withoutUndefined(fields),
    };
    room.document.reserve(LIMITS.projectBytes, largeValuesOf(issue), [largeValuesOf(was)]);
    return room.document.write(() => {
      db.run('UPDATE issues SET json = ? WHERE id = ?', JSON.stringify(issue), id);
      room.document.set('issues', id, issue);
      if (!isEdited) return issue;
      history.add(id, { kind: 'updated', ...authorOf(actor), at: timeOf(actor), version: issue.version, changes });
      events.emit({
        type: 'issue.updated',
        data: { issue, place: issue.place, by: actor.id, changes: withShortObjects(changes) },
        origin: actor.origin,
      });
      return issue;
    });
  }

  /** The listener runs in the transaction that trashes an issue. It must drop nothing that a restore needs. */
  onTrash(listener: (issue: string) => void): void {
    this.#trashListeners.push(listener);
  }

  trash(id: string, actor: Actor): void {
    const { db, room, events } = this.#deps;
    const issue = this.get(id);
    room.document.write(() => {
      db.run('INSERT INTO trashed_issues SELECT id, json FROM issues WHERE id = ?', id);
      db.run('UPDATE issues SET json = NULL WHERE id = ?', id);
      room.document.delete('issues', id);
      for (const listener of this.#trashListeners) listener(id);
      events.emit({ type: 'issue.deleted', data: { issue, place: issue.place, by: actor.id, trashed: true } });
    });
  }

  /** The listener runs in the transaction that restores an issue, and may throw a Problem to refuse that. */
  onRestore(listener: (issue: string) => void): void {
    this.#restoreListeners.push(listener);
  }

  /** The listener brings a restored issue up to date, outside the room's lock. It runs again if that is retried. */
  afterRestore(listener: (issue: string) => Promise<void>): void {
    this.#afterRestoreListeners.push(listener);
  }

  /** Brings an issue back from the trash, if it is there, under its old number. */
  restore(id: string, actor: Actor): void {
    const { db, room, events, jobs } = this.#deps;
    const issue = this.findTrashed(id);
    if (!issue) return void this.get(id);
    this.#requireSpace();
    room.document.write(() => {
      room.document.reserve(LIMITS.projectBytes, issue);
      db.run('DELETE FROM trashed_issues WHERE id = ?', id);
      db.run('UPDATE issues SET json = ? WHERE id = ?', JSON.stringify(issue), id);
      for (const listener of this.#restoreListeners) listener(id);
      room.document.set('issues', id, this.get(id));
      jobs.add(AFTER_RESTORE_JOB, id);
      events.emit({ type: 'issue.restored', data: { issue, place: issue.place, by: actor.id } });
    });
  }

  /** Waits for the `afterRestore` listeners. Call it outside the room's lock. */
  finishRestore(id: string): Promise<void> {
    return this.#deps.jobs.runNow(AFTER_RESTORE_JOB, id);
  }

  /** The listener runs in the transaction that deletes an issue for good, from the trash or not. */
  onRemoval(listener: (issue: string) => void): void {
    this.#removalListeners.push(listener);
  }

  remove(id: string, actor: Actor): void {
    const { db, room, history, events, jobs } = this.#deps;
    const trashed = this.findTrashed(id);
    const issue = trashed ?? this.get(id);
    room.document.write(() => {
      db.run('DELETE FROM trashed_issues WHERE id = ?', id);
      db.run('UPDATE issues SET json = NULL WHERE id = ?', id);
      room.document.delete('issues', id);
      history.remove(id);
      for (const listener of this.#removalListeners) listener(id);
      jobs.add(DELETE_ISSUE_FILES_JOB, id);
      if (!trashed)
        events.emit({ type: 'issue.deleted', data: { issue, place: issue.place, by: actor.id }, origin: actor.origin });
    });
  }

  #requireSpace(): void {
    if (this.count() >= LIMITS.issues)
      throw new Problem(
        413,
        'too-many-issues',
        `A project holds at most ${formatCount(LIMITS.issues)} issues. Delete some, or start another project.`,
      );
  }
}

/** Picks the values that can make an issue large. An expectation's object is left out, as a revision may change it. */
const largeValuesOf = (issue: IssueRecord): unknown[] =>
  LARGE_FIELDS.map((field) => (field === 'expects' ? issue.expects?.value : issue[field]));

const editableFieldsOf = (issue: IssueRecord): IssueFields =>
  Object.fromEntries(Object.entries(issue).filter(([field]) => EDITABLE_FIELDS.has(field)));

function changesBetween(was: IssueFields, fields: IssueFields): IssueEvent['changes'] {
  const entries = Object.entries(withoutUndefined(fields)).map(
    ([field, to]) => [field, { from: was[field as keyof IssueFields] ?? null, to }] as const,
  );
  return Object.fromEntries(entries.filter(([, { from, to }]) => !sameJson(from, to)));
}
