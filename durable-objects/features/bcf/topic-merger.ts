import { sameJson } from '../../../core/json.ts';
import { formatBytes, LIMITS } from '../../../core/limits.ts';
import { Problem, quote, resultOrProblem } from '../../../core/problem.ts';
import type { Principal } from '../../../core/roles.ts';
import type { BcfTopicReport } from '../../../core/schemas/bcf.ts';
import type { IssueRecord } from '../../../core/schemas/issues.ts';
import type { Topic, TopicExtras, TopicField, TopicFields } from '../../../formats/bcf/topic.ts';
import { ownOrigin } from '../../../formats/bcf/topic-outline.ts';
import type { IncomingTopic } from '../../contracts/bcf.ts';
import type { ResolvedPin } from '../../contracts/issues.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { IssueHistory } from '../issues/issue-history.ts';
import type { IssueFields, IssueStore } from '../issues/issue-store.ts';
import type { MemberStore } from '../members/member-store.ts';
import { authorAsActor, creditedEditor, importerAsActor, timeOrNow } from './authorship.ts';
import type { CommentMerger } from './comment-merger.ts';
import { mergeExtras, withExtras } from './extras.ts';
import { issueFieldsFrom } from './fields.ts';
import { dateOfMisdatedFile, ifPast, isInFuture, withoutFutureDates } from './future-dates.ts';
import { type HistorySummary, summarizeHistory } from './history.ts';
import { changedFields, fileMemory, mergeFields, sourceFingerprint } from './precedence.ts';
import { mergedObjects } from './selected-objects.ts';
import { extrasFit, type TopicStates } from './states.ts';
import type { FoundInModels, TopicMerge } from './topic-merge.ts';
import type { ViewpointMerger } from './viewpoint-merger.ts';
import type { ProjectVocabulary } from './vocabulary.ts';

/** Returns the title that an import reports for a topic, and gives to a new issue. */
export const topicTitle = ({ fields }: Topic, issue: IssueRecord | undefined): string =>
  fields.title ?? issue?.title ?? 'Untitled';

const listValues = (fields: TopicField[], values: Partial<TopicFields>): string =>
  fields.map((field) => `${field} ${quote(values[field] ?? undefined)}`).join(', ');

interface Dependencies {
  address: ProjectAddress;
  members: MemberStore;
  history: IssueHistory;
  issues: IssueStore;
  states: TopicStates;
  vocabulary: ProjectVocabulary;
  viewpointMerger: ViewpointMerger;
  commentMerger: CommentMerger;
}

/** Merges an imported topic into its issue, or creates the issue. */
export class TopicMerger {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  /**
   * Writes to several tables, so call it inside a transaction. It throws a Problem only if a new issue is refused,
   * before anything is written. Any other part that is refused becomes a warning.
   */
  merge(incoming: IncomingTopic, found: FoundInModels, importer: Principal): BcfTopicReport {
    const { vocabulary, viewpointMerger, commentMerger } = this.#deps;
    const merge = this.#begin(incoming, importer);
    const { topic, existing, report } = merge;
    const objects = mergedObjects(merge, found);
    if (!existing) this.#addIssue(merge, found.pin, objects);
    this.#mergeExtras(merge);
    const version = existing ? this.#mergeFields(merge, existing) : 0;
    if (existing && found.pin && !existing.pin && !merge.history().hadPin)
      this.#change(merge, ['pin'], { pin: found.pin.pin, place: found.pin.place });
    if (existing && objects) this.#change(merge, ['objects'], { objects });
    viewpointMerger.merge(merge);
    commentMerger.merge(merge);
    if (existing && (report.changed.length || report.commentsAdded || report.viewpointsAdded))
      report.outcome = 'updated';
    vocabulary.add({
      statuses: topic.fields.status ? [topic.fields.status] : [],
      stages: topic.extras.stage ? [topic.extras.stage] : [],
      snippetTypes: topic.extras.snippet ? [topic.extras.snippet.type] : [],
    });
    this.#storeState(merge, version);
    return report;
  }

  #begin(incoming: IncomingTopic, importer: Principal): TopicMerge {
    const { address, history, issues, states, commentMerger } = this.#deps;
    const now = new Date().toISOString();
    const { id } = incoming;
    const { topic, warnings } = withoutFutureDates(
      { ...incoming, comments: commentMerger.withLocalIds(id, incoming.comments) },
      now,
    );
    const existing = issues.find(id);
    const stored = states.get(id);
    const fileDate = stored.fileDate && (ifPast(stored.fileDate, now) ?? dateOfMisdatedFile(stored.touchedAt ?? now));
    const state = { ...stored, fileDate };
    let summary: HistorySummary | undefined;
    return {
      topic,
      source: {
        date: topic.updatedAt,
        isMisdated: isInFuture(incoming.updatedAt, now),
        author: topic.updatedBy,
        exportedAt: ownOrigin(topic, address.project)?.exportedAt,
        fingerprint: sourceFingerprint(incoming),
      },
      existing,
      importer,
      now,
      history: () => (summary ??= summarizeHistory(history.each(id), topic, state)),
      state,
      report: {
        id,
        title: topicTitle(topic, existing),
        outcome: existing ? 'unchanged' : 'added',
        changed: [],
        commentsAdded: 0,
        viewpointsAdded: 0,
        warnings,
      },
    };
  }

  #editorOf({ topic, importer }: TopicMerge): string {
    return creditedEditor(topic.updatedBy ?? topic.author, importer, this.#deps.members);
  }

  #addIssue(merge: TopicMerge, found: ResolvedPin | undefined, objects: IssueFields['objects']): void {
    const { topic, source, now, state, report } = merge;
    const { id, fields, updatedAt, expects } = topic;
    const content = {
      ...issueFieldsFrom(fields),
      title: report.title,
      assigneeExternal: Boolean(fields.assignee),
      updatedAt: timeOrNow(updatedAt, now),
      updatedBy: this.#editorOf(merge),
      expects,
      pin: found?.pin,
      place: found?.place,
      objects,
    };
    this.#deps.issues.add(id, content, authorAsActor(topic, now), { revive: true });
    Object.assign(state, fileMemory(state, topic, source));
  }

  /** Returns the version that the issue got, if it took any field. */
  #mergeFields(merge: TopicMerge, issue: IssueRecord): number | undefined {
    const { topic, source, state, now, report } = merge;
    const unlistedExportsUntil = this.#deps.states.unlistedExportsUntil(issue, state);
    const { taken, kept, overridden } = changedFields(issue, topic.fields).length
      ? mergeFields({ issue, topic, source, state, history: merge.history(), unlistedExportsUntil })
      : { taken: {}, kept: [], overridden: [] };
    if (kept.length)
      report.warnings.push({
        code: 'kept-newer',
        detail: `The issue has newer work than the file, and keeps its ${kept.join(', ')}. The file has ${listValues(kept, topic.fields)}.`,
      });
    const names = Object.keys(taken);
    const isFileNewer = source.date > (ifPast(issue.updatedAt, now) ?? '');
    const changed =
      names.length > 0 &&
      this.#change(merge, names, {
        ...taken,
        assigneeExternal: taken.assignee === undefined ? undefined : taken.assignee !== null,
        ...(isFileNewer && { updatedAt: source.date, updatedBy: this.#editorOf(merge) }),
      });
    // The values that did not fit must count as new when the file is sent again.
    if (names.length && !changed) return undefined;
    if (overridden.length)
      report.warnings.push({
        code: 'overridden',
        detail: `Both sides have changed the ${overridden.join(', ')}, and the file is later. It has replaced ${listValues(overridden, issue)}, which the history keeps.`,
      });
    Object.assign(state, fileMemory(state, topic, source));
    return changed ? changed.version : undefined;
  }

  /** Changes an existing issue, or reports why that was refused. */
  #change({ topic, importer, report }: TopicMerge, names: string[], fields: IssueFields): IssueRecord | undefined {
    const { issues } = this.#deps;
    const { updatedAt, updatedBy } = issues.get(topic.id);
    const changed = resultOrProblem(() =>
      issues.change(topic.id, { updatedAt, updatedBy, ...fields }, importerAsActor(importer)),
    );
    if (changed instanceof Problem) {
      report.warnings.push({
        code: changed.code,
        detail: `The issue keeps its ${names.join(', ')}. ${changed.message}`,
      });
      return undefined;
    }
    report.changed.push(...names);
    return changed;
  }

  #mergeExtras(merge: TopicMerge): void {
    const { topic, source, existing, state, report } = merge;
    // An export names the pin's model and node in the header. That entry is not a file that the topic has gained.
    const files = topic.extras.files.filter(
      ({ url, document, spatialElement }) =>
        !existing || !spatialElement || url || document || !(existing.pin || merge.history().hadPin),
    );
    const { extras, kept } = existing
      ? mergeExtras(state, { ...topic.extras, files }, source)
      : { extras: topic.extras, kept: [] };
    if (kept.length)
      report.warnings.push({
        code: 'kept-newer',
        detail: `The topic has newer work than the file, and keeps its ${kept.join(', ')}.`,
      });
    if (!extrasFit(extras)) {
      report.warnings.push({
        code: 'too-large',
        detail: `The files, links, documents and related topics are over ${formatBytes(LIMITS.recordBytes)}, and were left out.`,
      });
      return;
    }
    const parts = Object.keys(extras) as (keyof TopicExtras)[];
    const changed = parts.filter((part) => !sameJson(extras[part], state.extras[part]));
    if (existing) report.changed.push(...changed);
    if (changed.length) Object.assign(state, withExtras(state, extras));
  }

  /** `version` is the one that the issue got from the topic's fields, if it took any. */
  #storeState(
    { topic, source, existing, now, state, report, addedComment }: TopicMerge,
    version: number | undefined,
  ): void {
    const { issues, states } = this.#deps;
    const isRepeat = states.get(topic.id).importedFiles?.includes(source.fingerprint);
    const date = source.isMisdated ? dateOfMisdatedFile(now) : source.date;
    const change = { date, author: source.author, comment: addedComment };
    states.change(topic.id, {
      ...state,
      ...(!isRepeat && date >= (state.fileDate ?? '') && { fileDate: date, fileAuthor: source.author }),
      ...(version !== undefined && { importedChanges: { ...state.importedChanges, [version]: change } }),
      touchedAt: report.outcome === 'unchanged' ? state.touchedAt : now,
      unplacedPin: issues.get(topic.id).pin ? undefined : existing ? state.unplacedPin : (topic.pin ?? undefined),
    });
  }
}
