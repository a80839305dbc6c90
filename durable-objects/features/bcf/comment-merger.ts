import { fingerprint } from '../../../core/fingerprint.ts';
import { uuidFromHex } from '../../../core/ids.ts';
import { withoutUndefined } from '../../../core/json.ts';
import { allows, type Principal } from '../../../core/roles.ts';
import type { BcfWarning } from '../../../core/schemas/bcf.ts';
import type { Comment } from '../../../core/schemas/issues.ts';
import type { Topic, TopicComment } from '../../../formats/bcf/topic.ts';
import type { CommentStore } from '../issues/comment-store.ts';
import type { IssueHistory } from '../issues/issue-history.ts';
import type { ViewpointStore } from '../issues/viewpoint-store.ts';
import { authorAsActor } from './authorship.ts';
import { sameText } from './fields.ts';
import { readHistory } from './history.ts';

/** Returns the reason why a file may not change a stored comment's text, or undefined if it may. */
function editRefusal(stored: Comment, { updatedAt }: TopicComment, importer: Principal): BcfWarning | undefined {
  if (!updatedAt || updatedAt <= (stored.updatedAt ?? stored.createdAt))
    return {
      code: 'kept-newer',
      detail: 'A comment differs from the file, which has no later date for it, and keeps its text.',
    };
  if (!stored.external && stored.author !== importer.user.id && !allows(importer.role, 'admin'))
    return {
      code: 'forbidden',
      detail: "The file changes another user's comment, which only its author or an admin may do.",
    };
  return undefined;
}

interface CommentMergeResult {
  added: number;
  edited: number;
  warnings: BcfWarning[];
}

interface Dependencies {
  history: IssueHistory;
  comments: CommentStore;
  viewpoints: ViewpointStore;
}

/** Merges an imported topic's comments into its issue. A comment that was deleted here stays deleted. */
export class CommentMerger {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  /** Adds and edits comments. Merge the viewpoints first, since a comment can refer only to a stored one. */
  merge(topic: Topic, importer: Principal, now: string): CommentMergeResult {
    const { comments, viewpoints } = this.#deps;
    const result: CommentMergeResult = { added: 0, edited: 0, warnings: [] };
    let deletedIds: Set<string | undefined> | undefined;
    for (const comment of topic.comments) {
      const { text, author, updatedAt, updatedBy } = comment;
      const id = this.#localId(topic.id, comment.id);
      const stored = comments.find(id);
      if (stored) {
        if (sameText(stored.text, text)) continue;
        const refusal = editRefusal(stored, comment, importer);
        if (refusal) {
          result.warnings.push(refusal);
          continue;
        }
        const editor = { id: updatedBy ?? author, at: updatedAt };
        comments.change(stored.issue, stored.id, { text, viewpoint: stored.viewpoint }, editor);
        result.edited++;
      } else {
        deletedIds ??= this.#deletedIds(topic.id);
        const viewpoint = comment.viewpoint && viewpoints.find(topic.id, comment.viewpoint)?.id;
        if (deletedIds.has(id) || (!text && !viewpoint)) continue;
        const fields = withoutUndefined({ text, viewpoint, updatedAt, updatedBy });
        comments.add(topic.id, id, fields, authorAsActor(comment, now));
        result.added++;
      }
    }
    return result;
  }

  /**
   * Returns the id that a file's comment has here. Some tools copy the comments' GUIDs when they copy a topic, but ids
   * are unique in a project, so such a copy gets a derived one.
   */
  #localId(issue: string, guid: string): string {
    const { comments } = this.#deps;
    const derived = uuidFromHex(fingerprint(['comment', issue, guid]).slice(1));
    const isTaken = (comments.find(guid)?.issue ?? issue) !== issue;
    return isTaken || comments.find(derived) ? derived : guid;
  }

  #deletedIds(issue: string): Set<string | undefined> {
    const deletions = readHistory(this.#deps.history, issue).filter(({ kind }) => kind === 'comment-deleted');
    return new Set(deletions.map(({ comment }) => comment));
  }
}
