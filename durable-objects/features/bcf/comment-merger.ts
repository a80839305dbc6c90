import { groupBy } from '../../../core/collections.ts';
import { fingerprint } from '../../../core/fingerprint.ts';
import { uuidFromHex } from '../../../core/ids.ts';
import { withoutUndefined } from '../../../core/json.ts';
import { formatCount } from '../../../core/limits.ts';
import { Problem, quote, resultOrProblem } from '../../../core/problem.ts';
import type { BcfWarning } from '../../../core/schemas/bcf.ts';
import type { Comment } from '../../../core/schemas/issues.ts';
import type { TopicComment } from '../../../formats/bcf/topic.ts';
import type { CommentStore } from '../issues/comment-store.ts';
import { requireAuthorOrAdmin } from '../issues/issue-service.ts';
import type { ViewpointStore } from '../issues/viewpoint-store.ts';
import type { MemberStore } from '../members/member-store.ts';
import { authorAsActor, creditedEditor, importerAsActor } from './authorship.ts';
import { sameText } from './fields.ts';
import { ifPast } from './future-dates.ts';
import type { TopicMerge } from './topic-merge.ts';

const MAX_QUOTED_COMMENTS = 3;

const KEPT_NEWER: BcfWarning = {
  code: 'kept-newer',
  detail: "A comment keeps its text, since the file's is an earlier one or has no later date.",
};
const KEPT_DELETED: BcfWarning = { code: 'kept-deleted', detail: 'A comment was deleted here, and stays deleted.' };
const OVERRIDDEN: BcfWarning = {
  code: 'overridden',
  detail: "The file has changed another member's comment. The history keeps the text before.",
};

/** Some tools copy the comments' GUIDs when they copy a topic, but ids are unique in a project. A copy gets this id. */
const derivedCommentId = (issue: string, guid: string): string =>
  uuidFromHex(fingerprint(['comment', issue, guid]).slice(1));

/** Makes one warning of those with the same cause, and names the first comments that it is about. */
function groupedWarnings(noted: { warning: BcfWarning; comment: TopicComment }[]): BcfWarning[] {
  return [...groupBy(noted, ({ warning }) => warning.detail)].map(([detail, group]) => {
    const named = group
      .slice(0, MAX_QUOTED_COMMENTS)
      .map(({ comment }) => `${quote(comment.text)} by ${comment.author}`);
    const rest = group.length > named.length ? ` and ${formatCount(group.length - named.length)} more` : '';
    return { code: group[0]?.warning.code as string, detail: `${detail} The file has ${named.join(', ')}${rest}.` };
  });
}

interface Dependencies {
  members: MemberStore;
  comments: CommentStore;
  viewpoints: ViewpointStore;
}

/** Merges an imported topic's comments into its issue. A comment that was deleted here stays deleted. */
export class CommentMerger {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  /** Gives a topic's comments the ids that they have here. */
  withLocalIds(issue: string, incoming: TopicComment[]): TopicComment[] {
    const { comments } = this.#deps;
    return incoming.map((comment) => {
      const derived = derivedCommentId(issue, comment.id);
      const isTaken = (comments.find(comment.id)?.issue ?? issue) !== issue;
      return isTaken || comments.find(derived) ? { ...comment, id: derived } : comment;
    });
  }

  /** Adds and edits comments. Merge the viewpoints first, since a comment can refer only to a stored one. */
  merge(merge: TopicMerge): void {
    const noted = merge.topic.comments.flatMap((comment) => {
      const stored = this.#deps.comments.find(comment.id);
      const outcome = resultOrProblem(() => (stored ? this.#edit(stored, comment, merge) : this.#add(comment, merge)));
      const warning =
        outcome instanceof Problem
          ? { code: outcome.code, detail: `A comment was not ${stored ? 'changed' : 'added'}. ${outcome.message}` }
          : outcome;
      return warning ? [{ warning, comment }] : [];
    });
    merge.report.warnings.push(...groupedWarnings(noted));
  }

  #add(comment: TopicComment, merge: TopicMerge): BcfWarning | undefined {
    const { comments, viewpoints, members } = this.#deps;
    const { topic, importer, now, report } = merge;
    const { id, text, updatedAt } = comment;
    const { deletedComments } = merge.history();
    if (deletedComments.has(id) || deletedComments.has(derivedCommentId(topic.id, id))) return KEPT_DELETED;
    const viewpoint = comment.viewpoint && viewpoints.find(topic.id, comment.viewpoint)?.id;
    if (!text && !viewpoint) return undefined;
    const updatedBy = comment.updatedBy && creditedEditor(comment.updatedBy, importer, members);
    comments.add(
      topic.id,
      id,
      withoutUndefined({ text, viewpoint, updatedAt, updatedBy }),
      authorAsActor(comment, now),
    );
    report.commentsAdded++;
    merge.addedComment = id;
    return undefined;
  }

  #edit(stored: Comment, { text, updatedAt }: TopicComment, merge: TopicMerge): BcfWarning | undefined {
    const { importer, now, report } = merge;
    if (sameText(stored.text, text)) return undefined;
    const isLater = updatedAt && updatedAt > (ifPast(stored.updatedAt ?? stored.createdAt, now) ?? '');
    if (!isLater || merge.history().staleComments.has(stored.id)) return KEPT_NEWER;
    requireAuthorOrAdmin(stored, importer, 'comment');
    // An outside comment keeps the file's date, with which the next file is compared.
    const actor = { ...importerAsActor(importer), at: stored.external ? updatedAt : now };
    this.#deps.comments.change(stored.issue, stored.id, { text, viewpoint: stored.viewpoint }, actor);
    if (!report.changed.includes('comments')) report.changed.push('comments');
    return stored.external || stored.author === importer.user.id ? undefined : OVERRIDDEN;
  }
}
