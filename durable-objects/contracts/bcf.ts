import type { Principal } from '../../core/roles.ts';
import type { BcfImportQuery, BcfTopicReport } from '../../core/schemas/bcf.ts';
import type { Comment, IssueFilter, IssueRecord, NewComment } from '../../core/schemas/issues.ts';
import type { Viewpoint } from '../../core/schemas/viewpoints.ts';
import type { PinScene } from '../../formats/bcf/pin-viewpoint.ts';
import type {
  DocumentReference,
  Extensions,
  HeaderFile,
  Topic,
  TopicAttachment,
  TopicExtras,
  TopicFields,
  TopicViewpoint,
} from '../../formats/bcf/topic.ts';
import type { TopicOutline } from '../../formats/bcf/topic-outline.ts';
import type { OutgoingTopic } from '../../formats/bcf/write/markup.ts';
import type { ODataQuery } from '../../formats/odata/query.ts';
import type { FileKind } from '../platform/file-kind.ts';
export const BCF_FILES = {
  /** A document is stored before the row that names it. */
  bcfDocument: { path: 'bcf/documents/{id}', archive: true },
  /** A large BCF file waits here while it is imported. */
  bcfUpload: { path: 'bcf/uploads/{id}', archive: false },
} as const satisfies Record<string, FileKind>;

/** A request that makes something. `key` stands for its Idempotency-Key, if it has one. */
export interface IdempotentCreate {
  id: string;
  principal: Principal;
  key?: string;
}

/** A topic with its new viewpoints only, whose images are in R2. */
export interface IncomingTopic extends Topic {
  /** From all its viewpoints. */
  selected: string[];
}

export const skippedTopicReport = (
  id: string | null,
  title: string,
  warnings: BcfTopicReport['warnings'],
): BcfTopicReport => ({
  id,
  title,
  outcome: 'skipped',
  changed: [],
  commentsAdded: 0,
  viewpointsAdded: 0,
  warnings,
});

export interface ExportedTopic extends OutgoingTopic {
  /** For a pinned topic that lacks a viewpoint or a camera. */
  scene?: PinScene;
}

/** An issue as the BCF API shows it. */
export interface ApiTopic {
  /** With its status in BCF's spelling. */
  issue: IssueRecord;
  extras: TopicExtras;
  /** Comments and viewpoints advance it too. */
  modifiedAt: string;
}

export interface TopicContent {
  fields: Partial<TopicFields> & { title: string };
  extras: Partial<TopicExtras>;
}

export interface VocabularyApi {
  /** A default status keeps the first other spelling that a file has for it, and goes back out in that spelling. */
  learn(words: Partial<Extensions>): void;
  /** The defaults, then what files have declared, then what issues use. */
  words(): Extensions;
  /** The same, as BCF spells them. */
  extensions(): Extensions;
}

export interface BcfAttachmentsApi {
  /** A `listed` one is a document of the project, even if no topic refers to it. A repeat changes nothing. */
  add(attachment: TopicAttachment, options: { listed: boolean }): void;
  /** Unknown ids are left out. */
  find(ids: string[]): TopicAttachment[];
  get(id: string): TopicAttachment;
  list(options: { listedOnly: boolean }): TopicAttachment[];
}

export interface BcfImportApi {
  /** A key in R2 for a large upload, which is deleted later even if the import never ends. */
  reserveSpool(): string;
  releaseSpool(key: string): Promise<void>;
  /** How many more issues the project can take. */
  spaceLeft(): number;
  requireSpaceFor(ids: string[], options: BcfImportQuery): void;
  /** For each topic the viewpoints whose images are needed, or null if it will be skipped. */
  wanted(topics: TopicOutline[], options: BcfImportQuery): Promise<(string[] | null)[]>;
  merge(topics: IncomingTopic[], options: BcfImportQuery, importer: Principal): Promise<BcfTopicReport[]>;
}

export interface BcfExportApi {
  /** The next topics whose numbers are above `after`; none at the end. */
  page(filter: IssueFilter, after: number): Promise<ExportedTopic[]>;
}

export interface BcfTopicsApi {
  /** The ids of the topics that a query asks for. */
  search(query: ODataQuery): string[];
  /** The first of these, as many as fit in one reply; null for one that has been deleted. */
  some(ids: string[]): (ApiTopic | null)[];
  get(id: string): ApiTopic;
  create(content: TopicContent, making: IdempotentCreate): ApiTopic;
  /** Sets only what differs, so that the history and the trackers hear of real changes alone. */
  replace(id: string, content: TopicContent, principal: Principal): ApiTopic;
  files(id: string): Promise<HeaderFile[]>;
  setFiles(id: string, given: HeaderFile[], principal: Principal): Promise<HeaderFile[]>;
  /** The current file of each model. */
  modelFiles(): Promise<{ name: string; file: HeaderFile }[]>;
  setRelated(id: string, relatedTopics: string[]): string[];
  addDocument(topic: string, reference: Omit<DocumentReference, 'id'>, making: IdempotentCreate): DocumentReference;
  replaceDocument(topic: string, reference: DocumentReference): DocumentReference;
}

export interface BcfCommentsApi {
  list(topic: string): Comment[];
  get(topic: string, id: string): Comment;
  add(topic: string, fields: NewComment, making: IdempotentCreate): Promise<Comment>;
  replace(topic: string, id: string, fields: NewComment, principal: Principal): Promise<Comment>;
}

export interface BcfViewpointsApi {
  /** A pinned issue without viewpoints shows one of its pin, as in an export. */
  list(topic: string): Promise<Viewpoint[]>;
  scene(topic: string): Promise<PinScene | undefined>;
  get(topic: string, id: string): Promise<Viewpoint>;
  /** Its images are in R2 already. */
  add(topic: string, view: Omit<TopicViewpoint, 'id'>, making: IdempotentCreate): Promise<Viewpoint>;
}
