import { fingerprint } from '../../../core/fingerprint.ts';
import { sameJson } from '../../../core/json.ts';
import { formatBytes, LIMITS } from '../../../core/limits.ts';
import type { Principal } from '../../../core/roles.ts';
import type { BcfTopicReport, BcfWarning } from '../../../core/schemas/bcf.ts';
import type { IssueRecord } from '../../../core/schemas/issues.ts';
import type { Topic, TopicExtras, TopicField, TopicFields } from '../../../formats/bcf/topic.ts';
import { ownOrigin, topicOutlineOf } from '../../../formats/bcf/topic-outline.ts';
import type { ResolvedPin } from '../../contracts/issues.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { IssueHistory } from '../issues/issue-history.ts';
import type { IssueStore } from '../issues/issue-store.ts';
import { authorAsActor, importerAsActor, timeOrNow } from './authorship.ts';
import type { CommentMerger } from './comment-merger.ts';
import { differingFields, equalAfterRoundTrip, issueFieldsFrom, type TopicFieldValue } from './fields.ts';
import { readHistory } from './history.ts';
import { fileValueWins } from './precedence.ts';
import { extrasFit, latestTime, type TopicState, type TopicStates } from './states.ts';
import type { ViewpointMerger } from './viewpoint-merger.ts';
import type { ProjectVocabulary } from './vocabulary.ts';

const unionBy = <Item>(keyOf: (item: Item) => string, first: Item[], second: Item[]): Item[] => [
  ...new Map([...first, ...second].map((item) => [keyOf(item), item])).values(),
];

/**
 * Lists only grow, and a snippet that came inside an archive is replaced only by another that does. Many tools drop
 * what they do not show, so an omission is no request to remove anything.
 */
const mergedExtras = (stored: TopicExtras, incoming: TopicExtras): TopicExtras => ({
  ...stored,
  ...incoming,
  snippet:
    incoming.snippet?.document || !stored.snippet?.document ? (incoming.snippet ?? stored.snippet) : stored.snippet,
  referenceLinks: unionBy(String, stored.referenceLinks, incoming.referenceLinks),
  relatedTopics: unionBy(String, stored.relatedTopics, incoming.relatedTopics),
  files: unionBy(fingerprint, stored.files, incoming.files),
  documents: unionBy(({ id, url, document }) => document ?? url ?? id, stored.documents, incoming.documents),
});

/** Returns the title that an import reports for a topic, and gives to a new issue. */
export const topicTitle = ({ fields }: Topic, issue: IssueRecord | undefined): string =>
  fields.title ?? issue?.title ?? 'Untitled';

const distinctWarnings = (warnings: BcfWarning[]): BcfWarning[] => unionBy(({ detail }) => detail, warnings, []);

/** The steps of one topic's merge fill in `state` and `report`. */
interface TopicMerge {
  topic: Topic;
  /** This pin was found for the topic in the project's models. */
  found: ResolvedPin | undefined;
  importer: Principal;
  now: string;
  state: TopicState;
  report: BcfTopicReport;
}

interface Dependencies {
  address: ProjectAddress;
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

  /** Writes to several tables, so call it inside a transaction. */
  merge(topic: Topic, found: ResolvedPin | undefined, importer: Principal): BcfTopicReport {
    const { issues, states, vocabulary } = this.#deps;
    const now = new Date().toISOString();
    const state = states.get(topic.id);
    const existing = issues.find(topic.id);
    const report: BcfTopicReport = {
      id: topic.id,
      title: topicTitle(topic, existing),
      outcome: existing ? 'unchanged' : 'added',
      changed: [],
      commentsAdded: 0,
      viewpointsAdded: 0,
      warnings: [],
    };
    const merge: TopicMerge = { topic, found, importer, now, state, report };
    if (existing) this.#updateIssue(merge, existing);
    else this.#addIssue(merge);
    this.#mergeExtras(merge, existing);
    this.#mergeViewpoints(merge, existing);
    this.#mergeComments(merge);
    if (existing && (report.changed.length || report.commentsAdded || report.viewpointsAdded))
      report.outcome = 'updated';

    vocabulary.add({
      statuses: topic.fields.status ? [topic.fields.status] : [],
      stages: topic.extras.stage ? [topic.extras.stage] : [],
      snippetTypes: topic.extras.snippet ? [topic.extras.snippet.type] : [],
    });
    const { pin } = issues.get(topic.id);
    states.change(topic.id, {
      ...state,
      fileDate: latestTime(state.fileDate, topic.updatedAt),
      touchedAt: report.outcome === 'unchanged' ? state.touchedAt : now,
      unplacedPin: pin ? undefined : existing ? state.unplacedPin : (topic.pin ?? undefined),
    });
    return { ...report, warnings: distinctWarnings(report.warnings) };
  }

  #addIssue({ topic, found, now, report }: TopicMerge): void {
    const { id, fields, updatedAt, updatedBy, expects } = topic;
    const content = {
      ...issueFieldsFrom(fields),
      title: report.title,
      assigneeExternal: Boolean(fields.assignee),
      updatedAt: timeOrNow(updatedAt, now),
      updatedBy,
      expects,
      pin: found?.pin,
      place: found?.place,
    };
    this.#deps.issues.add(id, content, authorAsActor(topic, now), { revive: true });
  }

  #updateIssue({ topic, found, importer, state, report }: TopicMerge, issue: IssueRecord): void {
    const { address, history, issues, states } = this.#deps;
    const differing = (Object.entries(differingFields(issue, topic.fields)) as [TopicField, TopicFieldValue][]).filter(
      ([field, value]) => !equalAfterRoundTrip(field, value, issue[field]),
    );
    if (!differing.length && !found) return;
    const events = readHistory(history, issue.id);
    const timeline = {
      history: events,
      state,
      fileDate: topic.updatedAt,
      exportedAt: ownOrigin(topic, address.project)?.exportedAt,
      lastExportAt: states.lastExportAt(),
    };
    const taken = differing.filter(([field, value]) => fileValueWins(field, value, timeline));
    const kept = differing.filter((entry) => !taken.includes(entry)).map(([field]) => field);
    if (kept.length)
      report.warnings.push({
        code: 'kept-newer',
        detail: `The issue has newer work than the file, and keeps its ${kept.join(', ')}.`,
      });

    const fields: Partial<TopicFields> = Object.fromEntries(taken);
    const hadPin = events.some(({ changes }) => changes.pin?.from);
    const pinFields = found && !issue.pin && !hadPin ? { pin: found.pin, place: found.place } : undefined;
    report.changed.push(...Object.keys(fields), ...(pinFields ? ['pin'] : []));
    if (!report.changed.length) return;
    const isFileNewer = taken.length && topic.updatedAt > issue.updatedAt;
    const changes = {
      ...fields,
      ...pinFields,
      assigneeExternal: fields.assignee === undefined ? undefined : fields.assignee !== null,
      updatedAt: isFileNewer ? topic.updatedAt : issue.updatedAt,
      updatedBy: isFileNewer ? topic.updatedBy : issue.updatedBy,
    };
    issues.change(issue.id, changes, importerAsActor(importer));
    const positions = Object.fromEntries(taken.map(([field]) => [field, events.length + 1]));
    state.importedAt = { ...state.importedAt, ...positions };
  }

  #mergeExtras({ topic, state, report }: TopicMerge, existing: IssueRecord | undefined): void {
    const { extras: stored, fileDate = '', extrasChangedAt = '' } = state;
    const seenUpTo = ownOrigin(topic, this.#deps.address.project)?.exportedAt ?? topic.updatedAt;
    if (topic.updatedAt < fileDate || seenUpTo < extrasChangedAt) return;
    // An export names the pin's model and node in the header. That entry is not a file that the topic has gained.
    const files = topic.extras.files.filter(
      ({ url, document, spatialElement }) => !existing?.pin || !spatialElement || url || document,
    );
    const extras = existing ? mergedExtras(stored, { ...topic.extras, files }) : topic.extras;
    if (!extrasFit(extras)) {
      report.warnings.push({
        code: 'too-large',
        detail: `The files, links, documents and related topics are over ${formatBytes(LIMITS.recordBytes)}, and were left out.`,
      });
      return;
    }
    const changed = (Object.keys(extras) as (keyof TopicExtras)[]).filter((key) => !sameJson(extras[key], stored[key]));
    if (existing) report.changed.push(...changed);
    state.extras = extras;
  }

  #mergeViewpoints({ topic, importer, now, state, report }: TopicMerge, existing: IssueRecord | undefined): void {
    const { viewpointMerger } = this.#deps;
    const missingIds = existing && viewpointMerger.missingIds(topicOutlineOf(topic));
    const missing = missingIds ? topic.viewpoints.filter(({ id }) => missingIds.includes(id)) : topic.viewpoints;
    const { addedIds, warnings } = viewpointMerger.merge(topic.id, missing, importer, now);
    if (addedIds.length) state.importedViewpoints = [...(state.importedViewpoints ?? []), ...addedIds];
    report.viewpointsAdded = addedIds.length;
    report.warnings = report.warnings.concat(warnings);
  }

  #mergeComments({ topic, importer, now, report }: TopicMerge): void {
    const { added, edited, warnings } = this.#deps.commentMerger.merge(topic, importer, now);
    if (edited) report.changed.push('comments');
    report.commentsAdded = added;
    report.warnings = report.warnings.concat(warnings);
  }
}
