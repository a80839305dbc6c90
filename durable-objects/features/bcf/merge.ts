import { fingerprint } from '../../../core/fingerprint.ts';
import { sameJson } from '../../../core/json.ts';
import type { Principal } from '../../../core/roles.ts';
import type { BcfTopicReport } from '../../../core/schemas/bcf.ts';
import type { IssueRecord } from '../../../core/schemas/issues.ts';
import { UNDATED } from '../../../formats/bcf/read/markup.ts';
import type { Topic, TopicExtras, TopicField, TopicFields } from '../../../formats/bcf/topic.ts';
import type { ResolvedPin } from '../../contracts/issues.ts';
import type { BcfContext } from './context.ts';
import { differingFields, type FieldValue, issueFieldsFrom, standsFor } from './fields.ts';
import { mergeComments, mergeViewpoints } from './merge-members.ts';
import type { MergeRun } from './merge-run.ts';
import { ORIGIN, ownOrigin, wholeHistory } from './merge-run.ts';
import { judge } from './precedence.ts';
import { fitsState, latest, type TopicState } from './states.ts';

const union = <Item>(keyOf: (item: Item) => string, held: Item[], given: Item[]): Item[] => [
  ...new Map([...held, ...given].map((item) => [keyOf(item), item])).values(),
];

/** Lists only grow, and a packed snippet yields only to another: many tools drop what they do not show, and that is no wish to remove it. */
const mergedExtras = (held: TopicExtras, given: TopicExtras): TopicExtras => ({
  ...held,
  ...given,
  snippet: given.snippet?.document || !held.snippet?.document ? (given.snippet ?? held.snippet) : held.snippet,
  referenceLinks: union(String, held.referenceLinks, given.referenceLinks),
  relatedTopics: union(String, held.relatedTopics, given.relatedTopics),
  files: union(fingerprint, held.files, given.files),
  documents: union(({ id, url, document }) => document ?? url ?? id, held.documents, given.documents),
});

/** Brings one topic into its issue. Run it in one transaction. */
export class Merge implements MergeRun {
  readonly context: BcfContext;
  readonly topic: Topic;
  readonly importer: Principal;
  readonly report: BcfTopicReport;
  readonly now = new Date().toISOString();
  readonly #state: TopicState;

  constructor(context: BcfContext, topic: Topic, importer: Principal) {
    this.context = context;
    this.topic = topic;
    this.importer = importer;
    this.#state = context.states.get(topic.id);
    const title = topic.fields.title ?? context.issues.find(topic.id)?.title ?? 'Untitled';
    this.report = {
      id: topic.id,
      title,
      outcome: 'unchanged',
      changed: [],
      commentsAdded: 0,
      viewpointsAdded: 0,
      warnings: [],
    };
  }

  run(placed: ResolvedPin | undefined): BcfTopicReport {
    const { context, topic, report } = this;
    const was = context.issues.find(topic.id);
    if (was) this.#update(was, placed);
    else this.#add(placed);
    this.#mergeExtras(was);
    mergeViewpoints(this, this.#state);
    const edited = mergeComments(this);
    if (edited) report.changed.push('comments');
    if (was && (report.changed.length || report.commentsAdded || report.viewpointsAdded)) report.outcome = 'updated';
    context.vocabulary.learn({
      statuses: topic.fields.status ? [topic.fields.status] : [],
      stages: topic.extras.stage ? [topic.extras.stage] : [],
      snippetTypes: topic.extras.snippet ? [topic.extras.snippet.type] : [],
    });
    const { pin } = context.issues.get(topic.id);
    context.states.change(topic.id, {
      ...this.#state,
      fileDate: latest(this.#state.fileDate, topic.updatedAt),
      touchedAt: report.outcome === 'unchanged' ? this.#state.touchedAt : this.now,
      unplacedPin: pin ? undefined : was ? this.#state.unplacedPin : (topic.pin ?? undefined),
    });
    return report;
  }

  warn(code: string, detail: string): void {
    if (!this.report.warnings.some((warning) => warning.detail === detail)) this.report.warnings.push({ code, detail });
  }

  /** A date that the file lacks becomes the time of the import. */
  dated(time: string): string {
    return time === UNDATED ? this.now : time;
  }

  #add(placed: ResolvedPin | undefined): void {
    const { id, fields, author, createdAt, updatedAt, updatedBy, expects } = this.topic;
    const content = {
      ...issueFieldsFrom(fields),
      title: this.report.title,
      assigneeExternal: Boolean(fields.assignee),
      updatedAt: this.dated(updatedAt),
      updatedBy,
      expects,
      pin: placed?.pin,
      place: placed?.place,
    };
    const actor = { id: author, external: true, at: this.dated(createdAt), origin: ORIGIN };
    this.context.issues.add(id, content, actor, { revive: true });
    this.report.outcome = 'added';
  }

  #update(issue: IssueRecord, placed: ResolvedPin | undefined): void {
    const { context, topic } = this;
    const differing = (Object.entries(differingFields(issue, topic.fields)) as [TopicField, FieldValue][]).filter(
      ([field, value]) => !standsFor(field, value, issue[field]),
    );
    if (!differing.length && !placed) return;
    const history = wholeHistory(context, issue.id);
    const circumstances = {
      history,
      state: this.#state,
      fileDate: topic.updatedAt,
      exportedAt: ownOrigin(context, topic)?.exportedAt,
      lastExportAt: context.states.lastExportAt(),
    };
    const taken = differing.filter(([field, value]) => judge(field, value, circumstances) === 'take');
    const kept = differing.filter((entry) => !taken.includes(entry)).map(([field]) => field);
    if (kept.length)
      this.warn('kept-newer', `The issue has newer work than the file, and keeps its ${kept.join(', ')}.`);

    const fields: Partial<TopicFields> = Object.fromEntries(taken);
    const wasUnpinned = history.some(({ changes }) => changes.pin?.from);
    const pinned = placed && !issue.pin && !wasUnpinned ? { pin: placed.pin, place: placed.place } : undefined;
    this.report.changed.push(...Object.keys(fields), ...(pinned ? ['pin'] : []));
    if (!this.report.changed.length) return;
    const isLatest = taken.length && topic.updatedAt > issue.updatedAt;
    const changes = {
      ...fields,
      ...pinned,
      assigneeExternal: fields.assignee === undefined ? undefined : fields.assignee !== null,
      updatedAt: isLatest ? topic.updatedAt : issue.updatedAt,
      updatedBy: isLatest ? topic.updatedBy : issue.updatedBy,
    };
    // The history names who brought the change in, since a file can claim any author.
    context.issues.change(issue.id, changes, { id: this.importer.user.id, origin: ORIGIN });
    const positions = Object.fromEntries(taken.map(([field]) => [field, history.length + 1]));
    this.#state.importedAt = { ...this.#state.importedAt, ...positions };
  }

  #mergeExtras(was: IssueRecord | undefined): void {
    const { topic } = this;
    const { extras: held, fileDate = '', extrasChangedAt = '' } = this.#state;
    const seenUpTo = ownOrigin(this.context, topic)?.exportedAt ?? topic.updatedAt;
    if (topic.updatedAt < fileDate || seenUpTo < extrasChangedAt) return;
    // An export names the pin's model and node in the header, which is no file that the topic has gained.
    const files = topic.extras.files.filter(
      ({ url, document, spatialElement }) => !was?.pin || !spatialElement || url || document,
    );
    const extras = was ? mergedExtras(held, { ...topic.extras, files }) : topic.extras;
    if (!fitsState(extras)) {
      this.warn('too-large', 'The files, links, documents and related topics are over 256 KiB, and were left out.');
      return;
    }
    const changed = (Object.keys(extras) as (keyof TopicExtras)[]).filter((key) => !sameJson(extras[key], held[key]));
    if (was) this.report.changed.push(...changed);
    this.#state.extras = extras;
  }
}
