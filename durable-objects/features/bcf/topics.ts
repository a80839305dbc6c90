import { sameJson } from '../../../core/json.ts';
import { idTaken, notFound } from '../../../core/problem.ts';
import type { ProjectMaps } from '../../../core/protocol/documents.ts';
import type { Principal } from '../../../core/roles.ts';
import type { IssueRecord } from '../../../core/schemas/issues.ts';
import type { DocumentReference, HeaderFile, TopicExtras } from '../../../formats/bcf/topic.ts';
import { statusFrom, timeFrom } from '../../../formats/bcf/values.ts';
import type { ODataQuery } from '../../../formats/odata/query.ts';
import { applyQuery, type ODataRow } from '../../../formats/odata/select.ts';
import type { ApiTopic, BcfTopicsApi, IdempotentCreate, TopicContent } from '../../contracts/bcf.ts';
import type { Room } from '../../sync/room.ts';
import type { CommentStore } from '../issues/comment-store.ts';
import type { IssueHistory } from '../issues/issue-history.ts';
import type { IssueStore } from '../issues/issue-store.ts';
import type { ViewpointStore } from '../issues/viewpoint-store.ts';
import type { ModelStore } from '../models/model-store.ts';
import type { BcfAttachments } from './attachments.ts';
import { withExtras } from './extras.ts';
import { differingFields, issueFieldsFrom } from './fields.ts';
import { ifPast } from './future-dates.ts';
import { staleFields } from './history.ts';
import type { IdempotentCreator } from './idempotent-creator.ts';
import type { PinViews } from './pin-views.ts';
import { latestTime, type TopicStates } from './states.ts';
import type { TopicPinner } from './topic-pinner.ts';
import type { ProjectVocabulary } from './vocabulary.ts';

const CHARACTERS_PER_CALL = 2_000_000;

interface Dependencies {
  room: Room<ProjectMaps>;
  models: ModelStore;
  history: IssueHistory;
  issues: IssueStore;
  comments: CommentStore;
  viewpoints: ViewpointStore;
  states: TopicStates;
  vocabulary: ProjectVocabulary;
  attachments: BcfAttachments;
  pinViews: PinViews;
  pinner: TopicPinner;
  creator: IdempotentCreator;
}

export class BcfTopics implements BcfTopicsApi {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  search(query: ODataQuery): string[] {
    const candidates = this.#deps.issues.each().map((issue) => ({ row: this.#queryRowOf(issue), result: issue.id }));
    return applyQuery(candidates, query);
  }

  getMany(ids: string[]): (ApiTopic | null)[] {
    const topics: (ApiTopic | null)[] = [];
    let length = 0;
    for (const id of ids) {
      const topic = this.#deps.issues.find(id) ? this.get(id) : null;
      topics.push(topic);
      length += JSON.stringify(topic).length;
      if (length > CHARACTERS_PER_CALL) break;
    }
    return topics;
  }

  get(id: string): ApiTopic {
    const { issues, states, vocabulary } = this.#deps;
    const issue = issues.get(id);
    const state = states.get(id);
    states.recordExport(issue, state);
    return {
      issue: { ...issue, status: vocabulary.statusSpelling(issue.status) },
      extras: state.extras,
      modifiedAt: this.#modifiedAt(issue),
    };
  }

  create({ fields, extras }: TopicContent, creation: IdempotentCreate): ApiTopic {
    const { issues, creator } = this.#deps;
    const id = creator.run(creation, () => {
      const content = { ...issueFieldsFrom(fields), title: fields.title };
      issues.add(creation.id, content, creation.principal.user, { revive: true });
      this.#changeExtras(creation.id, extras);
    });
    return this.get(id);
  }

  replace(id: string, { fields, extras, readAt }: TopicContent, { user }: Principal): ApiTopic {
    const { history, issues, room } = this.#deps;
    room.document.write(() => {
      const changes = differingFields(issues.get(id), fields);
      if (readAt)
        for (const field of staleFields(history.each(id, { newestFirst: true }), changes, readAt, user.id))
          delete changes[field];
      this.#changeExtras(id, extras);
      issues.change(id, { ...changes, ...('assignee' in changes && { assigneeExternal: false }) }, user);
    });
    return this.get(id);
  }

  async files(id: string): Promise<HeaderFile[]> {
    const { issues, states, pinViews } = this.#deps;
    const { files } = states.get(id).extras;
    const pinFile = await pinViews.pinFile(issues.get(id).pin, files);
    return pinFile ? [pinFile, ...files] : files;
  }

  async setFiles(id: string, incoming: HeaderFile[], principal: Principal): Promise<HeaderFile[]> {
    const { issues, states, pinViews, pinner } = this.#deps;
    const pinFile = await pinViews.pinFile(issues.get(id).pin, states.get(id).extras.files);
    const stored = states.get(id).extras.files;
    // The API cannot name a file that came inside an archive, so sending the rest of its entry back keeps it.
    const files = incoming
      .filter((file) => !sameJson(file, pinFile))
      .map((file) => stored.find((old) => sameJson({ ...old, document: undefined }, file)) ?? file);
    this.#changeExtras(id, { files });
    await pinner.pinIfUnpinned(id, { files }, principal);
    return this.files(id);
  }

  async modelFiles(): Promise<{ name: string; file: HeaderFile }[]> {
    const { models, pinViews } = this.#deps;
    const all = models.ids().map((id) => models.get(id));
    const files = await Promise.all(all.map(({ id }) => pinViews.modelFile(id)));
    return all.flatMap(({ name }, index) => (files[index] ? [{ name, file: files[index] }] : []));
  }

  setRelated(id: string, relatedTopics: string[]): string[] {
    this.#changeExtras(id, { relatedTopics: [...new Set(relatedTopics)] });
    return this.#deps.states.get(id).extras.relatedTopics;
  }

  addDocument(topic: string, reference: Omit<DocumentReference, 'id'>, creation: IdempotentCreate): DocumentReference {
    const { states, attachments, creator } = this.#deps;
    const id = creator.run(creation, () => {
      const { documents } = states.get(topic).extras;
      if (documents.some((stored) => stored.id === creation.id)) throw idTaken('document reference', creation.id);
      if (reference.document) attachments.get(reference.document);
      this.#changeExtras(topic, { documents: [...documents, { ...reference, id: creation.id }] });
    });
    return { ...reference, id };
  }

  replaceDocument(topic: string, reference: DocumentReference): DocumentReference {
    const { states, attachments } = this.#deps;
    const { documents } = states.get(topic).extras;
    if (!documents.some(({ id }) => id === reference.id)) throw notFound('document reference', reference.id);
    if (reference.document) attachments.get(reference.document);
    this.#changeExtras(topic, {
      documents: documents.map((stored) => (stored.id === reference.id ? reference : stored)),
    });
    return reference;
  }

  #changeExtras(id: string, changes: Partial<TopicExtras>): void {
    const { issues, states, vocabulary } = this.#deps;
    // This throws 404 for an unknown topic.
    issues.get(id);
    const stored = states.get(id).extras;
    const extras = { ...stored, ...changes };
    // The API shows a snippet that came inside an archive with its document's id as the reference.
    if (extras.snippet?.url && extras.snippet.url === stored.snippet?.document)
      extras.snippet = { ...extras.snippet, url: undefined, document: extras.snippet.url };
    if (sameJson(extras, stored)) return;
    const now = new Date().toISOString();
    states.change(id, { ...withExtras(states.get(id), extras), extrasChangedAt: now, touchedAt: now });
    vocabulary.add({
      stages: extras.stage ? [extras.stage] : [],
      snippetTypes: extras.snippet ? [extras.snippet.type] : [],
    });
  }

  #modifiedAt(issue: IssueRecord): string {
    const { states, comments, viewpoints } = this.#deps;
    const records = [...comments.ofIssue(issue.id), ...(issue.viewpointCount ? viewpoints.ofIssue(issue.id) : [])];
    const times = records.map((record) => ('updatedAt' in record && record.updatedAt) || record.createdAt);
    const now = new Date().toISOString();
    const last = [issue.updatedAt, ...times].reduce(
      (latest, time) => latestTime(latest, ifPast(timeFrom(time), now)),
      '',
    );
    return latestTime(last, states.get(issue.id).touchedAt) || now;
  }

  /** Returns what a query can filter and sort by. The getters cost further reads, so they run only if it uses them. */
  #queryRowOf(issue: IssueRecord): ODataRow {
    const extras = (): TopicExtras => this.#deps.states.get(issue.id).extras;
    const modifiedAt = (): string => this.#modifiedAt(issue);
    return {
      guid: issue.id,
      server_assigned_id: issue.number,
      title: issue.title,
      description: issue.description,
      topic_status: statusFrom(issue.status),
      topic_type: issue.type,
      priority: issue.priority,
      labels: issue.labels,
      assigned_to: issue.assignee,
      creation_author: issue.author,
      modified_author: issue.updatedBy,
      creation_date: issue.createdAt,
      due_date: (issue.due && timeFrom(issue.due)) ?? null,
      get modified_date() {
        return modifiedAt();
      },
      get stage() {
        return extras().stage ?? null;
      },
      get index() {
        return extras().index ?? null;
      },
    };
  }
}
