import type { BcfVersion } from '../../../core/schemas/bcf.ts';
import { leaf, type Tag, tag, wrapped } from '../../xml/write.ts';
import type {
  Attachment,
  DocumentReference,
  HeaderFile,
  Origin,
  Reference,
  Snippet,
  Topic,
  TopicComment,
} from '../topic.ts';
import { isGlobalId, STAND_IN_TYPE, timeFrom } from '../values.ts';
import { attachmentPath, stated, textTag } from './parts.ts';

export interface OutgoingTopic extends Omit<Topic, 'origin'> {
  number: number;
  origin: Omit<Origin, 'viewpoints'>;
  /** This entry of the header names the pin's model and node. */
  pinFile?: HeaderFile;
  /** These are the attachments that the topic's extras refer to. */
  attachments: Attachment[];
}

export interface ViewpointFiles {
  id: string;
  view?: string;
  snapshot?: string;
  index?: number;
}

const timeTag = (name: string, time: string | null | undefined): Tag[] => leaf(name, time ? timeFrom(time) : null);
const authorTag = (name: string, author: string): Tag[] => leaf(name, stated(author) ?? 'unknown');
const globalId = (id: string | undefined): string | undefined => (isGlobalId(id) ? id : undefined);
const indexTag = (index: number | undefined): Tag[] => leaf('Index', index === ((index ?? 0) | 0) ? index : null);

/** Writes the markup of one topic; the two versions differ in their wrappers and in a few names. */
export class MarkupWriter {
  readonly #topic: OutgoingTopic;
  readonly #is3: boolean;

  constructor(topic: OutgoingTopic, version: BcfVersion) {
    this.#topic = topic;
    this.#is3 = version === '3.0';
  }

  markup(viewpoints: ViewpointFiles[]): Tag {
    const { extras, comments, pinFile } = this.#topic;
    const files = [...(pinFile ? [pinFile] : []), ...extras.files].map((file) => this.#file(file));
    const commentTags = comments.map((comment) => this.#comment(comment));
    const viewpointTags = viewpoints.map(({ id, view, snapshot, index }) =>
      tag(
        this.#is3 ? 'ViewPoint' : 'Viewpoints',
        { Guid: id },
        leaf('Viewpoint', view),
        leaf('Snapshot', snapshot),
        indexTag(index),
      ),
    );
    const members = [...this.#list('Comments', commentTags), ...this.#list('Viewpoints', viewpointTags)];
    const header = wrapped('Header', this.#list('Files', files));
    return tag('Markup', {}, header, this.#is3 ? this.#topicTag(members) : [this.#topicTag([]), ...members]);
  }

  #topicTag(members: Tag[]): Tag {
    const { id, number, fields, extras, author, createdAt, updatedAt, updatedBy } = this.#topic;
    const links = extras.referenceLinks.flatMap((link) => textTag('ReferenceLink', link));
    const labels = (fields.labels ?? []).flatMap((label) => textTag(this.#is3 ? 'Label' : 'Labels', label));
    const documents = extras.documents.map((document) => this.#document(document));
    const related = extras.relatedTopics.map((guid) => tag('RelatedTopic', { Guid: guid }));
    return tag(
      'Topic',
      {
        Guid: id,
        ServerAssignedId: this.#is3 ? number : undefined,
        TopicType: stated(fields.type) ?? (this.#is3 ? STAND_IN_TYPE : undefined),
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
      extras.snippet && this.#snippet(extras.snippet),
      this.#list('DocumentReferences', documents),
      this.#list('RelatedTopics', related),
      members,
    );
  }

  #file(file: HeaderFile): Tag {
    const attributes = {
      IfcProject: globalId(file.ifcProject),
      IfcSpatialStructureElement: globalId(file.spatialElement),
      ...this.#whereabouts(file),
    };
    const reference = textTag('Reference', this.#target(file));
    return tag('File', attributes, textTag('Filename', file.filename), timeTag('Date', file.date), reference);
  }

  #snippet(snippet: Snippet): Tag {
    return tag(
      'BimSnippet',
      { SnippetType: stated(snippet.type) ?? 'Unknown', ...this.#whereabouts(snippet) },
      leaf('Reference', stated(this.#target(snippet)) ?? 'about:blank'),
      leaf('ReferenceSchema', stated(snippet.schema) ?? (this.#is3 ? 'about:blank' : '')),
    );
  }

  #document(reference: DocumentReference): Tag {
    const { id, document, url } = reference;
    const description = textTag('Description', reference.description);
    if (this.#is3)
      return tag(
        'DocumentReference',
        { Guid: id },
        document ? leaf('DocumentGuid', document) : textTag('Url', url),
        description,
      );
    const target = textTag('ReferencedDocument', this.#target(reference));
    return tag('DocumentReference', { Guid: id, ...this.#whereabouts(reference) }, target, description);
  }

  #comment({ id, createdAt, author, text, viewpoint, updatedAt, updatedBy }: TopicComment): Tag {
    return tag(
      'Comment',
      { Guid: id },
      timeTag('Date', createdAt),
      authorTag('Author', author),
      this.#is3 ? textTag('Comment', text) : leaf('Comment', text),
      viewpoint ? tag('Viewpoint', { Guid: viewpoint }) : undefined,
      timeTag('ModifiedDate', updatedAt),
      textTag('ModifiedAuthor', updatedBy),
    );
  }

  #list(wrapper: string, items: Tag[]): Tag[] {
    return this.#is3 ? wrapped(wrapper, items) : items;
  }

  #whereabouts({ document }: Reference): Record<string, boolean> {
    return { [this.#is3 ? 'IsExternal' : 'isExternal']: !document };
  }

  #target({ url, document }: Reference): string | undefined {
    const attachment = this.#topic.attachments.find(({ id }) => id === document);
    return attachment ? `../${attachmentPath(attachment)}` : url;
  }
}
