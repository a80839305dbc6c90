// A topic has one shape, whichever version of BCF it comes from or goes to.
import type { Point } from '../../core/schemas/common.ts';
import type { Comment, IssueRecord, Pin } from '../../core/schemas/issues.ts';
import type { StoredImage, Viewpoint } from '../../core/schemas/viewpoints.ts';

/** An attachment is a file inside the archive: a document, a snippet or a model. */
export interface TopicAttachment {
  id: string;
  filename: string;
  description?: string;
}

/** A reference points outside the archive by `url`, or at an attachment by `document`. */
export interface FileReference {
  url?: string;
  document?: string;
}

export interface HeaderFile extends FileReference {
  ifcProject?: string;
  spatialElement?: string;
  filename?: string;
  date?: string;
}

export interface DocumentReference extends FileReference {
  id: string;
  description?: string;
}

export interface Snippet extends FileReference {
  type: string;
  schema?: string;
}

/** The extras are what a topic holds and an issue does not. */
export interface TopicExtras {
  index?: number;
  stage?: string;
  snippet?: Snippet;
  referenceLinks: string[];
  relatedTopics: string[];
  files: HeaderFile[];
  documents: DocumentReference[];
}

export const emptyExtras = (): TopicExtras => ({ referenceLinks: [], relatedTopics: [], files: [], documents: [] });

export interface Bitmap<Image> {
  image: Image;
  location: Point;
  normal: Point;
  up: Point;
  height: number;
}

export type TopicViewpoint<Image = StoredImage> = Omit<Viewpoint, 'author' | 'createdAt' | 'snapshot' | 'bitmaps'> & {
  snapshot?: Image;
  bitmaps?: Bitmap<Image>[];
};

/** Turns an empty list into undefined, because a viewpoint has no empty lists. */
export const nonEmpty = <Item>(items: Item[]): Item[] | undefined => (items.length ? items : undefined);

export type TopicComment = Omit<Comment, 'issue' | 'external'>;

export const TOPIC_FIELDS = [
  'title',
  'description',
  'status',
  'type',
  'priority',
  'assignee',
  'due',
  'labels',
] as const;
export type TopicField = (typeof TOPIC_FIELDS)[number];
export type TopicFields = Pick<IssueRecord, TopicField>;

export type TopicPin = Pick<Pin, 'model' | 'storey' | 'space' | 'object' | 'position'>;

export interface Topic<Image = StoredImage>
  extends Pick<IssueRecord, 'id' | 'author' | 'createdAt' | 'updatedAt' | 'expects'> {
  /** This is absent if the file names nobody. */
  updatedBy?: string;
  /** A field is absent when the file says nothing about it, and null when the file says that it is empty. */
  fields: Partial<TopicFields>;
  extras: TopicExtras;
  comments: TopicComment[];
  viewpoints: TopicViewpoint<Image>[];
  pin: TopicPin | null;
  origin?: TopicOrigin;
}

/** Records where and when a topic was exported. */
export interface TopicOrigin {
  project: string;
  exportedAt: string;
  /** Lists the viewpoints of that export. Only the companion file tells them. */
  viewpoints?: string[];
}

/** Returns the space or storey that represents a pin in a topic's header. */
export const nodeOfPin = (pin: TopicPin): string | undefined => pin.space ?? pin.storey;

export const EXTENSION_KINDS = [
  'statuses',
  'types',
  'priorities',
  'labels',
  'stages',
  'users',
  'snippetTypes',
] as const;
export type ExtensionKind = (typeof EXTENSION_KINDS)[number];

/** Lists the values that a project allows, by kind. */
export type Extensions = Record<ExtensionKind, string[]>;

/** Names each kind in the extension schema of 2.x, and as a list and an item in 3.0. The order is that of 3.0. */
export const EXTENSION_NAMES: { kind: ExtensionKind; type: string; list: string; item: string }[] = [
  { kind: 'types', type: 'TopicType', list: 'TopicTypes', item: 'TopicType' },
  { kind: 'statuses', type: 'TopicStatus', list: 'TopicStatuses', item: 'TopicStatus' },
  { kind: 'priorities', type: 'Priority', list: 'Priorities', item: 'Priority' },
  { kind: 'labels', type: 'TopicLabel', list: 'TopicLabels', item: 'TopicLabel' },
  { kind: 'users', type: 'UserIdType', list: 'Users', item: 'User' },
  { kind: 'snippetTypes', type: 'SnippetType', list: 'SnippetTypes', item: 'SnippetType' },
  { kind: 'stages', type: 'Stage', list: 'Stages', item: 'Stage' },
];

export const extensionsFrom = (valuesOf: (kind: ExtensionKind) => string[]): Extensions =>
  Object.fromEntries(EXTENSION_KINDS.map((kind) => [kind, valuesOf(kind)])) as Extensions;

/** Returns the ids of the attachments that a topic's extras refer to. */
export const attachmentIdsOf = ({ files, documents, snippet }: TopicExtras): string[] =>
  [...files, ...documents, snippet].flatMap((reference) => reference?.document ?? []);
