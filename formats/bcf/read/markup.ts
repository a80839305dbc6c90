import { derivedId } from '../../../core/ids.ts';
import { withoutUndefined } from '../../../core/json.ts';
import { XmlFault } from '../../xml/fault.ts';
import type { XmlElement } from '../../xml/parse.ts';
import type { Topic, TopicComment, TopicFields } from '../topic.ts';
import { guidFrom } from '../values.ts';
import type { TopicContext } from './context.ts';
import { attribute, first, listed, text, trimmedText } from './elements.ts';
import { readExtras } from './extras.ts';
import { type ArchiveFile, baseName } from './files.ts';
import { memberId, readViewpoints } from './viewpoints.ts';

const UNKNOWN_AUTHOR = 'unknown';
/** This time replaces a date that the file lacks, so any known date counts as later. */
export const UNDATED = new Date(0).toISOString();
const MOST_LABELS = 100;

/** Returns a child's text with its spaces and line ends, or '' if it is blank. */
const prose = (parent: XmlElement, name: string): string =>
  text(parent, name) === undefined ? '' : (first(parent, name) as XmlElement).text;

export function topicElement(markup: XmlElement): XmlElement {
  const topic = first(markup, 'Topic');
  if (!topic) throw new XmlFault('it has no Topic element');
  return topic;
}

export async function topicId(topic: XmlElement, { folder, warnings }: TopicContext): Promise<string> {
  const written = attribute(topic, 'Guid');
  const guid = guidFrom(written) ?? (written ? undefined : guidFrom(baseName(folder)));
  if (guid) return guid;
  warnings.add('bad-guid', 'The topic has no valid GUID. It was given one, which is the same on every import.');
  return derivedId('topic', written ?? baseName(folder), text(topic, 'CreationDate') ?? text(topic, 'Title') ?? '');
}

function readFields(topic: XmlElement, comments: XmlElement[], context: TopicContext): Partial<TopicFields> {
  const { warnings } = context;
  const labels = [...new Set(listed(topic, 'Labels', 'Label').flatMap((label) => trimmedText(label) ?? []))];
  if (labels.length > MOST_LABELS) warnings.add('too-large', `Only the first ${MOST_LABELS} labels were kept.`);
  const writtenDue = text(topic, 'DueDate');
  const due = warnings.time('due date', writtenDue);
  const saysNoDue = writtenDue === undefined && !/^(1|2\.0)/.test(context.shared.version ?? '');
  return withoutUndefined({
    title:
      warnings.text('title', text(topic, 'Title')) ?? warnings.add('no-title', 'The topic has no title in this file.'),
    description: warnings.text('description', prose(topic, 'Description')),
    // Before 2.1, the status could be kept on the comments alone.
    status: warnings.name('status', attribute(topic, 'TopicStatus') ?? text(comments.at(-1), 'VerbalStatus')),
    type: warnings.name('type', attribute(topic, 'TopicType')) ?? null,
    priority: warnings.name('priority', text(topic, 'Priority')) ?? null,
    assignee: warnings.name('assignee', text(topic, 'AssignedTo')) ?? null,
    due: saysNoDue ? null : due,
    labels: labels.slice(0, MOST_LABELS).map((label) => warnings.name('label', label)),
  });
}

async function readComment(element: XmlElement, topic: string, { warnings }: TopicContext): Promise<TopicComment> {
  const viewpoint = attribute(first(element, 'Viewpoint'), 'Guid');
  const content = {
    author: warnings.name('author', text(element, 'Author') ?? UNKNOWN_AUTHOR),
    text: warnings.text('comment', prose(element, 'Comment')),
    createdAt: warnings.time("comment's date", text(element, 'Date')) ?? UNDATED,
  };
  return withoutUndefined({
    id: await memberId(topic, attribute(element, 'Guid') ?? JSON.stringify(content)),
    ...content,
    viewpoint: viewpoint && (await memberId(topic, viewpoint)),
    updatedAt: warnings.time("comment's date", text(element, 'ModifiedDate')),
    updatedBy: warnings.name('author', text(element, 'ModifiedAuthor')),
  });
}

/**
 * Drops references to missing viewpoints, and comments that are then empty. A comment that repeats a GUID is dropped
 * too, or gets an id of its own if its text differs.
 */
async function settled(comments: TopicComment[], viewpoints: Set<string>): Promise<TopicComment[]> {
  const kept = new Map<string, TopicComment>();
  for (const { viewpoint, ...rest } of comments) {
    const comment = viewpoint && viewpoints.has(viewpoint) ? { ...rest, viewpoint } : rest;
    if (!rest.text && !('viewpoint' in comment)) continue;
    const namesake = kept.get(comment.id);
    if (namesake && namesake.text !== comment.text) comment.id = await derivedId(comment.id, comment.text);
    if (!kept.has(comment.id)) kept.set(comment.id, comment);
  }
  return [...kept.values()];
}

export async function readMarkup(markup: XmlElement, context: TopicContext): Promise<Topic<ArchiveFile>> {
  const { warnings } = context;
  const topic = topicElement(markup);
  const id = await topicId(topic, context);
  // 3.0 moved both lists into the topic.
  const members = (wrapper: string, item: string): XmlElement[] =>
    [markup, topic].flatMap((parent) => listed(parent, wrapper, item));
  const commentElements = members('Comments', 'Comment');
  const comments = await Promise.all(commentElements.map((element) => readComment(element, id, context)));
  const viewpoints = await readViewpoints(id, members('Viewpoints', 'ViewPoint'), context);
  const modified = warnings.time('modified date', text(topic, 'ModifiedDate'));
  const createdAt =
    warnings.time('creation date', text(topic, 'CreationDate')) ?? comments[0]?.createdAt ?? modified ?? UNDATED;
  const author = warnings.name('author', text(topic, 'CreationAuthor')) ?? comments[0]?.author ?? UNKNOWN_AUTHOR;
  return {
    id,
    fields: readFields(topic, commentElements, context),
    author,
    createdAt,
    updatedAt: modified ?? createdAt,
    updatedBy: warnings.name('author', text(topic, 'ModifiedAuthor')) ?? author,
    extras: await readExtras(markup, topic, context),
    comments: await settled(comments, new Set(viewpoints.map((viewpoint) => viewpoint.id))),
    viewpoints,
    pin: null,
    expects: null,
  };
}
