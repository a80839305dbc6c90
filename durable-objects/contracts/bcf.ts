import type { Principal } from '../../core/roles.ts';
import type { BcfImportQuery, BcfTopicReport } from '../../core/schemas/bcf.ts';
import type { Comment, IssueFilter, IssueRecord, NewComment } from '../../core/schemas/issues.ts';
import type { Viewpoint } from '../../core/schemas/viewpoints.ts';
import type { PinScene } from '../../formats/bcf/pin-viewpoint.ts';
import type { ViewpointSelection } from '../../formats/bcf/selections.ts';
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

/** Describes a request that creates something, so that a repeat of it creates nothing more. */
export interface IdempotentCreate {
  /** The new thing gets this id. */
  id: string;
  principal: Principal;
  /** This is derived from the request's Idempotency-Key, if it has one. */
  key?: string;
}

/** An import sends a topic with only its new viewpoints, whose images are in R2 already. */
export interface IncomingTopic extends Topic {
  /** Lists what each of its viewpoints selects, new or not. */
  selections: ViewpointSelection[];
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
  /** A topic has a scene if a viewpoint was made of its pin or objects, or one lacks a camera. */
  scene?: PinScene;
}

/** The BCF API shows an issue as this topic. */
export interface ApiTopic {
  /** The status is in BCF's spelling. */
  issue: IssueRecord;
  extras: TopicExtras;
  /** This time also advances when comments and viewpoints are added or edited. */
  modifiedAt: string;
}

/** A client of the BCF API sends this to create or replace a topic. */
export interface TopicContent {
  fields: Partial<TopicFields> & { title: string };
  extras: Partial<TopicExtras>;
  /** The client has sent back the `modifiedAt` that it had read. */
  readAt?: string;
}

/** Keeps the project's own statuses, labels and so on. They are offered, never enforced. */
export interface VocabularyApi {
  /**
   * Adds the values that are new. A default status keeps the first other spelling that a file has for it, and goes back
   * out in that spelling.
   */
  add(values: Partial<Extensions>): void;
  /** Lists the defaults, then what files have declared, then what issues use. */
  values(): Extensions;
  /** Lists the values to offer, with the statuses as BCF spells them. */
  extensions(): Extensions;
}

/** Lists the documents, snippets and models that came with BCF. Topics share them, so they belong to the project. */
export interface BcfAttachmentsApi {
  /** A `listed` attachment is a document of the project, even if no topic refers to it. A repeat changes nothing. */
  add(attachment: TopicAttachment, options: { listed: boolean }): void;
  /** Returns the attachments with these ids, and leaves out the unknown ones. */
  find(ids: string[]): TopicAttachment[];
  get(id: string): TopicAttachment;
  list(options: { listedOnly: boolean }): TopicAttachment[];
}

/** Does the project's side of an import. The Worker reads the file and sends its topics a few at a time. */
export interface BcfImportApi {
  /** Returns a key in R2 for a large upload, which is deleted later even if the import never ends. */
  reserveUpload(): string;
  deleteUpload(key: string): Promise<void>;
  /** Returns how many more issues the project can take. */
  spaceLeft(): number;
  /** Throws 413 if the topics with these ids would add more issues than fit. */
  requireSpaceFor(ids: string[], options: BcfImportQuery): void;
  /** Lists for each topic the viewpoints whose images are needed, or null if the topic will be skipped. */
  neededViewpoints(topics: TopicOutline[], options: BcfImportQuery): Promise<(string[] | null)[]>;
  /** Merges the topics in one transaction, and returns their reports in the same order. */
  merge(topics: IncomingTopic[], options: BcfImportQuery, importer: Principal): Promise<BcfTopicReport[]>;
}

/** Does the project's side of an export. The Worker asks for the topics a few at a time, and writes the file. */
export interface BcfExportApi {
  /** Returns the next topics whose numbers are above `afterNumber`. An empty page is the end. */
  page(filter: IssueFilter, afterNumber: number): Promise<ExportedTopic[]>;
}

/** Serves the issues to the BCF API. */
export interface BcfTopicsApi {
  /** Returns the ids of the topics that a query asks for. */
  search(query: ODataQuery): string[];
  /** Returns the first topics among `ids`, as many as fit in one reply, with null for one that has been deleted. */
  getMany(ids: string[]): (ApiTopic | null)[];
  get(id: string): ApiTopic;
  create(content: TopicContent, creation: IdempotentCreate): ApiTopic;
  /**
   * Sets only what differs, so that the history and the trackers hear of real changes alone. A field that is sent back
   * as it was at `readAt` keeps what others have made of it since.
   */
  replace(id: string, content: TopicContent, principal: Principal): ApiTopic;
  /** Lists the files in a topic's header, beginning with the one that stands for its pin. */
  files(id: string): Promise<HeaderFile[]>;
  /** Replaces the files in a topic's header, and pins an unpinned issue to a space or storey that they name. */
  setFiles(id: string, files: HeaderFile[], principal: Principal): Promise<HeaderFile[]>;
  /** Lists the current file of each model. */
  modelFiles(): Promise<{ name: string; file: HeaderFile }[]>;
  setRelated(id: string, relatedTopics: string[]): string[];
  addDocument(topic: string, reference: Omit<DocumentReference, 'id'>, creation: IdempotentCreate): DocumentReference;
  replaceDocument(topic: string, reference: DocumentReference): DocumentReference;
}

/** Serves an issue's comments to the BCF API. */
export interface BcfCommentsApi {
  list(topic: string): Comment[];
  get(topic: string, id: string): Comment;
  add(topic: string, fields: NewComment, creation: IdempotentCreate): Promise<Comment>;
  replace(topic: string, id: string, fields: NewComment, principal: Principal): Promise<Comment>;
}

/** Serves an issue's viewpoints to the BCF API. */
export interface BcfViewpointsApi {
  /** Lists a topic's viewpoints. As in an export, one is made of its pin and objects if the saved ones do not name them. */
  list(topic: string): Promise<Viewpoint[]>;
  /** Returns what is needed to draw the issue's pin, or undefined if it has none. */
  scene(topic: string): Promise<PinScene | undefined>;
  get(topic: string, id: string): Promise<Viewpoint>;
  /** Adds a viewpoint whose images are in R2 already, and pins an unpinned issue to what it selects. */
  add(topic: string, view: Omit<TopicViewpoint, 'id'>, creation: IdempotentCreate): Promise<Viewpoint>;
}
