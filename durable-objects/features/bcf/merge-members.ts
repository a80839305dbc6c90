import { fingerprint } from '../../../core/fingerprint.ts';
import { uuidFromHex } from '../../../core/ids.ts';
import { withoutUndefined } from '../../../core/json.ts';
import { Problem, resultOrProblem } from '../../../core/problem.ts';
import { allows } from '../../../core/roles.ts';
import type { Comment } from '../../../core/schemas/issues.ts';
import type { Component } from '../../../core/schemas/viewpoints.ts';
import { isPinViewpoint } from '../../../formats/bcf/pin-viewpoint.ts';
import type { TopicComment, TopicViewpoint } from '../../../formats/bcf/topic.ts';
import type { TopicOutline } from '../../../formats/bcf/topic-outline.ts';
import { topicOutlineOf } from '../../../formats/bcf/topic-outline.ts';
import type { BcfContext } from './context.ts';
import { sameText } from './fields.ts';
import type { MergeRun } from './merge-run.ts';
import { ORIGIN, ownOrigin, wholeHistory } from './merge-run.ts';
import type { TopicState } from './states.ts';

/** Those that the issue lacks, unless they were deleted from it, or were only made of its pin for an export. */
export function newViewpoints(context: BcfContext, topic: TopicOutline): string[] {
  if (!context.issues.find(topic.id)) return topic.viewpoints;
  const once = [
    ...(context.states.get(topic.id).importedViewpoints ?? []),
    ...(ownOrigin(context, topic)?.viewpoints ?? []),
  ];
  const isWanted = (id: string): boolean =>
    isPinViewpoint(topic.id, id) ? topic.discussed.includes(id) : !once.includes(id);
  return topic.viewpoints.filter((id) => isWanted(id) && !context.viewpoints.find(topic.id, id));
}

/** The viewpoint, and then what is left of it each time that it proves too large to store. */
function* shrinking(viewpoint: TopicViewpoint): Generator<[TopicViewpoint, string?]> {
  yield [viewpoint];
  const bare = (components: Component[]): Component[] =>
    components.map((component) => (component.id ? { id: component.id } : component));
  const { selection, visibility, coloring, lines, ...rest } = viewpoint;
  const lean = {
    ...viewpoint,
    selection: selection && bare(selection),
    visibility: visibility && { ...visibility, exceptions: bare(visibility.exceptions) },
    coloring: coloring?.map(({ color, components }) => ({ color, components: bare(components) })),
  };
  yield [lean, "its components' authoring tools"];
  yield [{ ...rest, selection: lean.selection }, 'its visibility, colouring and lines'];
  yield [rest, 'its components and lines'];
}

export function mergeViewpoints(merge: MergeRun, state: TopicState): void {
  const { context, topic, report, importer } = merge;
  const wanted = report.outcome === 'added' ? undefined : newViewpoints(context, topicOutlineOf(topic));
  for (const whole of topic.viewpoints.filter(({ id }) => wanted?.includes(id) ?? true))
    for (const [viewpoint, lost] of shrinking(whole)) {
      const stored = { ...viewpoint, author: importer.user.id, createdAt: merge.now };
      if (resultOrProblem(() => context.viewpoints.add(topic.id, stored, importer.user)) instanceof Problem) continue;
      if (lost) merge.warn('too-large', `A viewpoint is over the limit of 1.9 MB, and was kept without ${lost}.`);
      state.importedViewpoints = [...(state.importedViewpoints ?? []), viewpoint.id];
      report.viewpointsAdded++;
      break;
    }
}

/** Copying a topic in some tools copies its comments' GUIDs, which are one name space here. */
function commentIdIn({ comments }: BcfContext, issue: string, id: string): string {
  const other = uuidFromHex(fingerprint(['comment', issue, id]).slice(1));
  const isTaken = (comments.find(id)?.issue ?? issue) !== issue;
  return isTaken || comments.find(other) ? other : id;
}

function edit(merge: MergeRun, held: Comment, given: TopicComment): boolean {
  const { context, importer } = merge;
  if (sameText(held.text, given.text)) return false;
  if (!given.updatedAt || given.updatedAt <= (held.updatedAt ?? held.createdAt)) {
    merge.warn('kept-newer', 'A comment differs from the file, which has no later date for it, and keeps its text.');
    return false;
  }
  if (!held.external && held.author !== importer.user.id && !allows(importer.role, 'admin')) {
    merge.warn('forbidden', "The file changes another user's comment, which only its author or an admin may do.");
    return false;
  }
  const actor = { id: given.updatedBy ?? given.author, at: given.updatedAt };
  context.comments.change(held.issue, held.id, { text: given.text, viewpoint: held.viewpoint }, actor);
  return true;
}

/** Tells whether a comment was edited. */
export function mergeComments(merge: MergeRun): boolean {
  const { context, topic, report } = merge;
  let deleted: Set<string | undefined> | undefined;
  let edited = false;
  for (const comment of topic.comments) {
    const id = commentIdIn(context, topic.id, comment.id);
    const held = context.comments.find(id);
    if (held) {
      edited = edit(merge, held, comment) || edited;
      continue;
    }
    deleted ??= new Set(
      wholeHistory(context, topic.id).map(({ kind, comment }) => (kind === 'comment-deleted' ? comment : undefined)),
    );
    const { text, author, createdAt, updatedAt, updatedBy } = comment;
    const viewpoint = comment.viewpoint && context.viewpoints.find(topic.id, comment.viewpoint)?.id;
    if (deleted.has(id) || (!text && !viewpoint)) continue;
    const actor = { id: author, external: true, at: merge.dated(createdAt), origin: ORIGIN };
    context.comments.add(topic.id, id, withoutUndefined({ text, viewpoint, updatedAt, updatedBy }), actor);
    report.commentsAdded++;
  }
  return edited;
}
