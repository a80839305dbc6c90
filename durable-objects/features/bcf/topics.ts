import { sameJson } from '../../../core/json.ts';
import { idTaken, notFound } from '../../../core/problem.ts';
import type { Principal } from '../../../core/roles.ts';
import type { IssueRecord } from '../../../core/schemas/issues.ts';
import type { DocumentReference, HeaderFile, TopicExtras } from '../../../formats/bcf/topic.ts';
import { statusFrom, timeFrom } from '../../../formats/bcf/values.ts';
import type { ODataQuery } from '../../../formats/odata/query.ts';
import { applyQuery, type ODataRow } from '../../../formats/odata/select.ts';
import type { ApiTopic, BcfTopicsApi, IdempotentCreate, TopicContent } from '../../contracts/bcf.ts';
import type { BcfContext } from './context.ts';
import { differingFields, issueFieldsFrom } from './fields.ts';
import { createOnce } from './making.ts';
import { pinBy } from './placing.ts';
import { latest } from './states.ts';

const CHARACTERS_PER_CALL = 2_000_000;

/** The issues, for the BCF API. */
export class BcfTopics implements BcfTopicsApi {
  readonly #context: BcfContext;

  constructor(context: BcfContext) {
    this.#context = context;
  }

  /** The ids of the topics that a query asks for. */
  search(query: ODataQuery): string[] {
    const candidates = this.#context.issues.after().map((issue) => ({ row: this.#rowOf(issue), result: issue.id }));
    return applyQuery(candidates, query);
  }

  /** The first of these, as many as fit in one reply; null for one that has been deleted. */
  some(ids: string[]): (ApiTopic | null)[] {
    const topics: (ApiTopic | null)[] = [];
    let size = 0;
    for (const id of ids) {
      const topic = this.#context.issues.find(id) ? this.get(id) : null;
      topics.push(topic);
      size += JSON.stringify(topic).length;
      if (size > CHARACTERS_PER_CALL) break;
    }
    return topics;
  }

  get(id: string): ApiTopic {
    const { issues, states, vocabulary } = this.#context;
    const issue = issues.get(id);
    return {
      issue: { ...issue, status: vocabulary.spelled(issue.status) },
      extras: states.get(id).extras,
      modifiedAt: this.#modifiedAt(issue),
    };
  }

  create({ fields, extras }: TopicContent, making: IdempotentCreate): ApiTopic {
    const { issues } = this.#context;
    const id = createOnce(this.#context, making, () => {
      issues.add(making.id, { ...issueFieldsFrom(fields), title: fields.title }, making.principal.user, {
        revive: true,
      });
      this.#changeExtras(making.id, extras);
    });
    return this.get(id);
  }

  /** Sets only what differs, so that the history and the trackers hear of real changes alone. */
  replace(id: string, { fields, extras }: TopicContent, { user }: Principal): ApiTopic {
    const { issues, room } = this.#context;
    room.document.write(() => {
      const changes = differingFields(issues.get(id), fields);
      this.#changeExtras(id, extras);
      issues.change(id, { ...changes, ...('assignee' in changes && { assigneeExternal: false }) }, user);
    });
    return this.get(id);
  }

  async files(id: string): Promise<HeaderFile[]> {
    const { issues, states, pinViews } = this.#context;
    const { files } = states.get(id).extras;
    const pinFile = await pinViews.pinFile(issues.get(id).pin, files);
    return pinFile ? [pinFile, ...files] : files;
  }

  async setFiles(id: string, given: HeaderFile[], principal: Principal): Promise<HeaderFile[]> {
    const { issues, states, pinViews } = this.#context;
    const pinFile = await pinViews.pinFile(issues.get(id).pin, states.get(id).extras.files);
    const held = states.get(id).extras.files;
    // The API cannot name a file that came inside an archive, so sending the rest of its entry back keeps it.
    const files = given
      .filter((file) => !sameJson(file, pinFile))
      .map((file) => held.find((old) => sameJson({ ...old, document: undefined }, file)) ?? file);
    this.#changeExtras(id, { files });
    await pinBy(this.#context, id, { files }, principal);
    return this.files(id);
  }

  /** The current file of each model. */
  async modelFiles(): Promise<{ name: string; file: HeaderFile }[]> {
    const { models, pinViews } = this.#context;
    const named = models.ids().map((id) => models.get(id));
    const files = await Promise.all(named.map(({ id }) => pinViews.modelFile(id)));
    return named.flatMap(({ name }, at) => (files[at] ? [{ name, file: files[at] }] : []));
  }

  setRelated(id: string, relatedTopics: string[]): string[] {
    this.#changeExtras(id, { relatedTopics: [...new Set(relatedTopics)] });
    return this.#context.states.get(id).extras.relatedTopics;
  }

  addDocument(topic: string, reference: Omit<DocumentReference, 'id'>, making: IdempotentCreate): DocumentReference {
    const id = createOnce(this.#context, making, () => {
      const { documents } = this.#context.states.get(topic).extras;
      if (documents.some((held) => held.id === making.id)) throw idTaken('document reference', making.id);
      if (reference.document) this.#context.attachments.get(reference.document);
      this.#changeExtras(topic, { documents: [...documents, { ...reference, id: making.id }] });
    });
    return { ...reference, id };
  }

  replaceDocument(topic: string, reference: DocumentReference): DocumentReference {
    const { documents } = this.#context.states.get(topic).extras;
    if (!documents.some(({ id }) => id === reference.id)) throw notFound('document reference', reference.id);
    if (reference.document) this.#context.attachments.get(reference.document);
    this.#changeExtras(topic, { documents: documents.map((held) => (held.id === reference.id ? reference : held)) });
    return reference;
  }

  #changeExtras(id: string, changes: Partial<TopicExtras>): void {
    const { issues, states, vocabulary } = this.#context;
    issues.get(id);
    const held = states.get(id).extras;
    const extras = { ...held, ...changes };
    // A snippet that came inside an archive goes by its document's id in the API.
    if (extras.snippet?.url && extras.snippet.url === held.snippet?.document)
      extras.snippet = { ...extras.snippet, url: undefined, document: extras.snippet.url };
    if (sameJson(extras, held)) return;
    const now = new Date().toISOString();
    states.change(id, { extras, extrasChangedAt: now, touchedAt: now });
    vocabulary.learn({
      stages: extras.stage ? [extras.stage] : [],
      snippetTypes: extras.snippet ? [extras.snippet.type] : [],
    });
  }

  #modifiedAt(issue: IssueRecord): string {
    const { states, comments, viewpoints } = this.#context;
    const members = [...comments.of(issue.id), ...(issue.viewpointCount ? viewpoints.of(issue.id) : [])];
    const times = members.map((member) => ('updatedAt' in member && member.updatedAt) || member.createdAt);
    return times.reduce(
      (last, time) => latest(last, timeFrom(time)),
      latest(issue.updatedAt, states.get(issue.id).touchedAt),
    );
  }

  /** What takes further reading is read only if the query asks for it. */
  #rowOf(issue: IssueRecord): ODataRow {
    const extras = (): TopicExtras => this.#context.states.get(issue.id).extras;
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
