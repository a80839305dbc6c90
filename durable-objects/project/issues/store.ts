import { blankIssue } from '../../../core/issues.ts';
import { sameJson, withoutUndefined } from '../../../core/json.ts';
import { formatCount, LIMITS } from '../../../core/limits.ts';
import { idTaken, notFound, Problem } from '../../../core/problem.ts';
import type { IssueEvent, IssueRecord } from '../../../core/schemas/issues.ts';
import { deletePrefix, issuePrefix } from '../../platform/files.ts';
import type { ProjectStores } from '../context.ts';

/** Who makes a change. */
export interface Actor {
  /** A user's id, or the author's own text if `external`. */
  id: string;
  external?: boolean;
  /** What brought the change in from outside; passed on in its event. */
  origin?: string;
  /** When it was made, if not now. */
  at?: string;
}

export type IssueFields = Partial<Omit<IssueRecord, 'id' | 'number'>>;

export const timeOf = (actor: Actor): string => actor.at ?? new Date().toISOString();

/** Changes to these alone are bookkeeping: no history, no event and no new `updatedAt`. */
const BOOKKEEPING = new Set(['links', 'viewpointCount', 'place', 'updatedAt', 'updatedBy', 'assigneeExternal']);

/** The issues: each change goes to the table, the live document, the history and the listeners in one transaction. */
export class IssueStore {
  readonly #stores: ProjectStores;
  readonly #removalListeners: ((issue: string) => void)[] = [];

  constructor(stores: ProjectStores) {
    this.#stores = stores;
    // A deleted issue keeps its row without `json`, so that its number is never given again.
    stores.db.migrate('issues', [
      'CREATE TABLE issues (number INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, json TEXT)',
    ]);
    stores.jobs.handle('delete-issue-files', async ({ key }) => {
      if (!this.find(key)) await deletePrefix(stores.env.FILES, issuePrefix(stores.address, key));
    });
  }

  find(id: string): IssueRecord | undefined {
    const json = this.#stores.db.value<string | null>('SELECT json FROM issues WHERE id = ?', id);
    return json ? JSON.parse(json) : undefined;
  }

  get(id: string): IssueRecord {
    const issue = this.find(id);
    if (!issue) throw notFound('issue', id);
    return issue;
  }

  wasDeleted(id: string): boolean {
    return this.#stores.db.value('SELECT json FROM issues WHERE id = ?', id) === null;
  }

  /** In the order of their numbers. It reads a few at a time, so the caller may write or await in between. */
  *after(number = 0): Generator<IssueRecord> {
    const query = 'SELECT number, json FROM issues WHERE number > ? AND json IS NOT NULL ORDER BY number LIMIT 100';
    for (let rows = [{ number, json: '' }]; rows.length; ) {
      rows = this.#stores.db.all(query, rows.at(-1)?.number);
      for (const { json } of rows) yield JSON.parse(json);
    }
  }

  /** The id of a deleted issue is taken only with `revive`; the issue then gets a new number. */
  add(id: string, fields: IssueFields & { title: string }, actor: Actor, { revive = false } = {}): IssueRecord {
    const { db, room, history, events } = this.#stores;
    if (this.find(id) || (!revive && this.wasDeleted(id))) throw idTaken('issue', id);
    const number = (db.value<number | null>('SELECT max(number) FROM issues') ?? 0) + 1;
    if (number > LIMITS.issues && (db.value('SELECT count(json) FROM issues') as number) >= LIMITS.issues)
      throw new Problem(
        413,
        'too-many-issues',
        `A project holds at most ${formatCount(LIMITS.issues)} issues. Delete some, or start another project.`,
      );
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
        by: actor.id,
        at: issue.createdAt,
        changes: changesBetween(blankIssue(id, '', ''), pickContent(issue)),
      });
      events.emit({ type: 'issue.created', data: { issue, place: issue.place, by: actor.id }, origin: actor.origin });
      return issue;
    });
  }

  /** Sets the fields that differ, and leaves the others. */
  change(id: string, fields: IssueFields, actor: Actor): IssueRecord {
    const { db, room, history, events } = this.#stores;
    const was = this.get(id);
    const all = changesBetween(was, fields);
    if (!Object.keys(all).length) return was;
    const changes = Object.fromEntries(Object.entries(all).filter(([field]) => !BOOKKEEPING.has(field)));
    const isNews = Object.keys(changes).length > 0;
    const issue = {
      ...was,
      ...(isNews && { updatedAt: timeOf(actor), updatedBy: actor.id }),
      ...withoutUndefined(fields),
    };
    room.document.reserve(LIMITS.projectBytes, freeText(issue), [freeText(was)]);
    return room.document.write(() => {
      db.run('UPDATE issues SET json = ? WHERE id = ?', JSON.stringify(issue), id);
      room.document.set('issues', id, issue);
      if (!isNews) return issue;
      history.add(id, { kind: 'updated', by: actor.id, at: timeOf(actor), changes });
      events.emit({
        type: 'issue.updated',
        data: { issue, place: issue.place, by: actor.id, changes },
        origin: actor.origin,
      });
      return issue;
    });
  }

  /** Runs in the transaction that removes an issue. */
  onRemoval(listener: (issue: string) => void): void {
    this.#removalListeners.push(listener);
  }

  remove(id: string, actor: Actor): void {
    const { db, room, history, events, jobs } = this.#stores;
    const issue = this.get(id);
    room.document.write(() => {
      db.run('UPDATE issues SET json = NULL WHERE id = ?', id);
      room.document.delete('issues', id);
      history.forget(id);
      for (const listener of this.#removalListeners) listener(id);
      jobs.add('delete-issue-files', id);
      events.emit({ type: 'issue.deleted', data: { issue, place: issue.place, by: actor.id }, origin: actor.origin });
    });
  }
}

/** What can make an issue large. Its status and pin can still change when the project is full. */
const freeText = ({ title, description, labels, expects }: IssueRecord): unknown[] => [
  title,
  description,
  labels,
  expects?.value,
];

function pickContent({
  title,
  description,
  status,
  type,
  priority,
  assignee,
  due,
  labels,
  pin,
  expects,
}: IssueRecord): IssueFields {
  return { title, description, status, type, priority, assignee, due, labels, pin, expects };
}

function changesBetween(was: IssueFields, fields: IssueFields): IssueEvent['changes'] {
  const entries = Object.entries(withoutUndefined(fields)).map(
    ([field, to]) => [field, { from: was[field as keyof IssueFields] ?? null, to }] as const,
  );
  return Object.fromEntries(entries.filter(([, { from, to }]) => !sameJson(from, to)));
}
