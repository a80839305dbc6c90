import type { BcfVersion } from '../../../core/schemas/bcf.ts';
import { leaf, type Tag, tag, wrapIfAny } from '../../xml/write.ts';
import type { CompanionFile } from '../companion.ts';
import type {
  DocumentReference,
  FileReference,
  HeaderFile,
  Snippet,
  Topic,
  TopicAttachment,
  TopicComment,
} from '../topic.ts';
import { isGlobalId, PLACEHOLDER_TYPE, timeFrom } from '../values.ts';
import { attachmentPath } from './attachment-path.ts';
import { nonBlank, textTag } from './text.ts';

export interface OutgoingTopic extends Omit<Topic, 'origin'> {
  number: number;
  origin: CompanionFile['origin'];
  /** This entry of the header names the pin's model and node. */
  pinFile?: HeaderFile;
  /** These are the attachments that the topic's extras refer to. */
  attachments: TopicAttachment[];
}

export interface ViewpointFiles {
  id: string;
  view?: string;
  snapshot?: string;
  index?: number;
}

const timeTag = (name: string, time: string | null | undefined): Tag[] => leaf(name, time ? timeFrom(time) : null);
const authorTag = (name: string, author: string): Tag[] => leaf(name, nonBlank(author) ?? 'unknown');
const ifGlobalId = (id: string | undefined): string | undefined => (isGlobalId(id) ? id : undefined);
const indexTag = (index: number | undefined): Tag[] => leaf('Index', index === ((index ?? 0) | 0) ? index : null);

/** Writes the markup of one topic; the two versions differ in their wrappers and in a few names. */
export class MarkupWriter {
  readonly #topic: OutgoingTopic;
  readonly #isVersion3: boolean;

  constructor(topic: OutgoingTopic, version: BcfVersion) {
    this.#topic = topic;
    this.#isVersion3 = version === '3.0';
  }

  markup(viewpoints: ViewpointFiles[]): Tag {
    const { extras, comments, pinFile } = this.#topic;
    const files = [...(pinFile ? [pinFile] : []), ...extras.files].map((file) => this.#fileTag(file));
    const commentTags = comments.map((comment) => this.#commentTag(comment));
    const viewpointTags = viewpoints.map(({ id, view, snapshot, index }) =>
      tag(
        this.#isVersion3 ? 'ViewPoint' : 'Viewpoints',
        { Guid: id },
        leaf('Viewpoint', view),
        leaf('Snapshot', snapshot),
        indexTag(index),
      ),
    );
    const members = [...this.#list('Comments', commentTags), ...this.#list('Viewpoints', viewpointTags)];
    const header = wrapIfAny('Header', this.#list('Files', files));
    return tag('Markup', {}, header, this.#isVersion3 ? this.#topicTag(members) : [this.#topicTag([]), ...members]);
  }

  #topicTag(members: Tag[]): Tag {
    const { id, number, fields, extras, author, createdAt, updatedAt, updatedBy } = this.#topic;
    const links = extras.referenceLinks.flatMap((link) => textTag('ReferenceLink', link));
    const labels = (fields.labels ?? []).flatMap((label) => textTag(this.#isVersion3 ? 'Label' : 'Labels', label));
    const documents = extras.documents.map((document) => this.#documentTag(document));
    const related = extras.relatedTopics.map((guid) => tag('RelatedTopic', { Guid: guid }));
    return tag(
      'Topic',
      {
        Guid: id,
        ServerAssignedId: this.#isVersion3 ? number : undefined,
        TopicType: nonBlank(fields.type) ?? (this.#isVersion3 ? PLACEHOLDER_TYPE : undefined),
        TopicStatus: fields.status,
      },
      this.#list('ReferenceLinks', links),
      leaf('Title', fields.title),
      textTag('Priority', fields.priority),
      indexTag(extras.index),
      this.#list('Labels', labels),
      timeTag('CreationDate', createdAt),
      authorTag('CreationAuthor', author),
      timeTag('ModifiedDate', updatedAt),
      textTag('ModifiedAuthor', updatedBy),
      timeTag('DueDate', fields.due),
      textTag('AssignedTo', fields.assignee),
      textTag('Stage', extras.stage),
      textTag('Description', fields.description),
      extras.snippet && this.#snippetTag(extras.snippet),
      this.#list('DocumentReferences', documents),
      this.#list('RelatedTopics', related),
      members,
    );
  }

  #fileTag(file: HeaderFile): Tag {
    const attributes = {
      IfcProject: ifGlobalId(file.ifcProject),
      IfcSpatialStructureElement: ifGlobalId(file.spatialElement),
      ...this.#isExternalAttribute(file),
    };
    const reference = textTag('Reference', this.#target(file));
    return tag('File', attributes, textTag('Filename', file.filename), timeTag('Date', file.date), reference);
  }

  #snippetTag(snippet: Snippet): Tag {
    return tag(
      'BimSnippet',
      { SnippetType: nonBlank(snippet.type) ?? 'Unknown', ...this.#isExternalAttribute(snippet) },
      leaf('Reference', nonBlank(this.#target(snippet)) ?? 'about:blank'),
      leaf('ReferenceSchema', nonBlank(snippet.schema) ?? (this.#isVersion3 ? 'about:blank' : '')),
    );
  }

  #documentTag(reference: DocumentReference): Tag {
    const { id, document, url } = reference;
    const description = textTag('Description', reference.description);
    if (this.#isVersion3)
      return tag(
        'DocumentReference',
        { Guid: id },
        document ? leaf('DocumentGuid', document) : textTag('Url', url),
        description,
      );
    const target = textTag('ReferencedDocument', this.#target(reference));
    return tag('DocumentReference', { Guid: id, ...this.#isExternalAttribute(reference) }, target, description);
  }

  #commentTag({ id, createdAt, author, text, viewpoint, updatedAt, updatedBy }: TopicComment): Tag {
    return tag(
      'Comment',
      { Guid: id },
      timeTag('Date', createdAt),
      authorTag('Author', author),
      this.#isVersion3 ? textTag('Comment', text) : leaf('Comment', text),
      viewpoint ? tag('Viewpoint', { Guid: viewpoint }) : undefined,
      timeTag('ModifiedDate', updatedAt),
      textTag('ModifiedAuthor', updatedBy),
    );
  }

  #list(wrapper: string, items: Tag[]): Tag[] {
    return this.#isVersion3 ? wrapIfAny(wrapper, items) : items;
  }

  #isExternalAttribute({ document }: FileReference): Record<string, boolean> {
    return { [this.#isVersion3 ? 'IsExternal' : 'isExternal']: !document };
  }

  #target({ url, document }: FileReference): string | undefined {
    const attachment = this.#topic.attachments.find(({ id }) => id === document);
    return attachment ? `../${attachmentPath(attachment)}` : url;
  }
}
