import { withoutUndefined } from '../../../core/json.ts';
import { LIMITS } from '../../../core/limits.ts';
import { idTaken, notFound } from '../../../core/problem.ts';
import type { ProjectMaps } from '../../../core/protocol/documents.ts';
import type { Comment, NewComment } from '../../../core/schemas/issues.ts';
import type { Actor } from '../../contracts/issues.ts';
import type { Database } from '../../platform/database.ts';
import type { ProjectEvents } from '../../platform/project-events.ts';
import type { Room } from '../../sync/room.ts';
import { authorOf, type IssueHistory } from './issue-history.ts';
import { type IssueStore, timeOf } from './issue-store.ts';

interface Dependencies {
  db: Database;
  room: Room<ProjectMaps>;
  events: ProjectEvents;
  history: IssueHistory;
  issues: IssueStore;
}

/** Stores comments. Each change goes to the table, the live document and the history in one transaction. */
export class CommentStore {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
    const { db, room, issues } = deps;
    db.migrate('comments', { archive: ['comments'] }, [
      `CREATE TABLE comments (seq INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, issue TEXT NOT NULL, json TEXT NOT NULL);
      CREATE INDEX comments_by_issue ON comments (issue)`,
    ]);
    issues.onRemoval((issue) => {
      for (const { id } of db.all<{ id: string }>('DELETE FROM comments WHERE issue = ? RETURNING id', issue))
        room.document.delete('comments', id);
    });
    issues.onTrash((issue) => {
      for (const { id } of this.ofIssue(issue)) room.document.delete('comments', id);
    });
    issues.onRestore((issue) => {
      const comments = this.ofIssue(issue);
      for (const comment of comments) room.document.reserve(LIMITS.projectBytes, comment);
      for (const comment of comments) room.document.set('comments', comment.id, comment);
    });
  }

  /** Finds the comments of a trashed issue too, since their ids stay taken. */
  find(id: string): Comment | undefined {
    const json = this.#deps.db.value<string>('SELECT json FROM comments WHERE id = ?', id);
    return json ? JSON.parse(json) : undefined;
  }

  get(issue: string, id: string): Comment {
    this.#deps.issues.get(issue);
    const comment = this.find(id);
    if (comment?.issue !== issue) throw notFound('comment', id);
    return comment;
  }

  /** Lists an issue's comments, oldest first. */
  ofIssue(issue: string): Comment[] {
    const rows = this.#deps.db.all<{ json: string }>('SELECT json FROM comments WHERE issue = ? ORDER BY seq', issue);
    return rows
      .map(({ json }): Comment => JSON.parse(json))
      .sort((a, b) => Date.parse(a.createdAt) - Date.parse(b.createdAt));
  }

  add(
    issueId: string,
    id: string,
    fields: NewComment & Pick<Comment, 'updatedAt' | 'updatedBy'>,
    actor: Actor,
  ): Comment {
    const { db, room, history, events, issues } = this.#deps;
    const issue = issues.get(issueId);
    if (this.find(id)) throw idTaken('comment', id);
    const comment = withoutUndefined({
      id,
      issue: issueId,
      author: actor.id,
      external: actor.external ?? false,
      ...fields,
      createdAt: timeOf(actor),
    });
    room.document.reserve(LIMITS.projectBytes, comment);
    return room.document.write(() => {
      db.run('INSERT INTO comments (id, issue, json) VALUES (?, ?, ?)', id, issueId, JSON.stringify(comment));
      room.document.set('comments', id, comment);
      history.add(issueId, { kind: 'commented', ...authorOf(actor), at: comment.createdAt, changes: {}, comment: id });
      events.emit({
        type: 'comment.created',
        data: { issue, place: issue.place, by: actor.id, comment },
        origin: actor.origin,
      });
      return comment;
    });
  }

  change(issue: string, id: string, { text, viewpoint }: NewComment, actor: Actor): Comment {
    const { db, room, history } = this.#deps;
    const was = this.get(issue, id);
    if (was.text === text && was.viewpoint === viewpoint) return was;
    const comment = withoutUndefined({ ...was, text, viewpoint, updatedAt: timeOf(actor), updatedBy: actor.id });
    room.document.reserve(LIMITS.projectBytes, text, [was.text]);
    return room.document.write(() => {
      db.run('UPDATE comments SET json = ? WHERE id = ?', JSON.stringify(comment), id);
      room.document.set('comments', id, comment);
      history.add(issue, {
        kind: 'comment-changed',
        ...authorOf(actor),
        at: timeOf(actor),
        changes: { text: { from: was.text, to: text } },
        comment: id,
      });
      return comment;
    });
  }

  remove(issue: string, id: string, actor: Actor): void {
    const { db, room, history } = this.#deps;
    const { text } = this.get(issue, id);
    room.document.write(() => {
      db.run('DELETE FROM comments WHERE id = ?', id);
      room.document.delete('comments', id);
      history.add(issue, {
        kind: 'comment-deleted',
        ...authorOf(actor),
        at: timeOf(actor),
        changes: { text: { from: text, to: null } },
        comment: id,
      });
    });
  }
}
