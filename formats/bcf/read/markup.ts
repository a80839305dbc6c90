import { derivedId } from '../../../core/ids.ts';
import { withoutUndefined } from '../../../core/json.ts';
import { XmlReadError } from '../../xml/error.ts';
import type { XmlElement } from '../../xml/parse.ts';
import { originInLink } from '../issue-link.ts';
import type { Topic, TopicComment, TopicFields } from '../topic.ts';
import { guidFrom, MAX_LABELS } from '../values.ts';
import type { TopicContext } from './context.ts';
import { attribute, childText, firstChild, listItems, trimmedText } from './elements.ts';
import { readExtras } from './extras.ts';
import { type ArchiveFile, baseName } from './files.ts';
import { commentOrViewpointId, readViewpoints } from './viewpoints.ts';

const UNKNOWN_AUTHOR = 'unknown';
/** This time replaces a date that the file lacks, so any known date counts as later. */
export const UNDATED = new Date(0).toISOString();

/** Returns a child's text with its spaces and line ends, or '' if it is blank. */
const untrimmedText = (parent: XmlElement, name: string): string =>
  childText(parent, name) === undefined ? '' : (firstChild(parent, name) as XmlElement).text;

export function topicElement(markup: XmlElement): XmlElement {
  const topic = firstChild(markup, 'Topic');
  if (!topic) throw new XmlReadError('it has no Topic element');
  return topic;
}

export async function topicIdOf(topic: XmlElement, { folder, warnings }: TopicContext): Promise<string> {
  const written = attribute(topic, 'Guid');
  const guid = guidFrom(written) ?? (written ? undefined : guidFrom(baseName(folder)));
  if (guid) return guid;
  warnings.add('bad-guid', 'The topic has no valid GUID. It was given one, which is the same on every import.');
  return derivedId(
    'topic',
    written ?? baseName(folder),
    childText(topic, 'CreationDate') ?? childText(topic, 'Title') ?? '',
  );
}

function readFields(topic: XmlElement, comments: XmlElement[], context: TopicContext): Partial<TopicFields> {
  const { warnings } = context;
  const labels = [...new Set(listItems(topic, 'Labels', 'Label').flatMap((label) => trimmedText(label) ?? []))];
  if (labels.length > MAX_LABELS) warnings.add('too-large', `Only the first ${MAX_LABELS} labels were kept.`);
  const writtenDue = childText(topic, 'DueDate');
  const due = warnings.parseTime('due date', writtenDue);
  const saysNoDue = writtenDue === undefined && !/^(1|2\.0)/.test(context.archive.version ?? '');
  return withoutUndefined({
    title:
      warnings.limitText('title', childText(topic, 'Title')) ??
      warnings.add('no-title', 'The topic has no title in this file.'),
    description: warnings.limitText('description', untrimmedText(topic, 'Description')),
    // Before 2.1, the status could be kept on the comments alone.
    status: warnings.limitName('status', attribute(topic, 'TopicStatus') ?? childText(comments.at(-1), 'VerbalStatus')),
    type: warnings.limitName('type', attribute(topic, 'TopicType')) ?? null,
    priority: warnings.limitName('priority', childText(topic, 'Priority')) ?? null,
    assignee: warnings.limitName('assignee', childText(topic, 'AssignedTo')) ?? null,
    due: saysNoDue ? null : due,
    labels: labels.slice(0, MAX_LABELS).map((label) => warnings.limitName('label', label)),
  });
}

async function readComment(element: XmlElement, topic: string, { warnings }: TopicContext): Promise<TopicComment> {
  const viewpoint = attribute(firstChild(element, 'Viewpoint'), 'Guid');
  const content = {
    author: warnings.limitName('author', childText(element, 'Author') ?? UNKNOWN_AUTHOR),
    text: warnings.limitText('comment', untrimmedText(element, 'Comment')),
    createdAt: warnings.parseTime("comment's date", childText(element, 'Date')) ?? UNDATED,
  };
  return withoutUndefined({
    id: await commentOrViewpointId(topic, attribute(element, 'Guid') ?? JSON.stringify(content)),
    ...content,
    viewpoint: viewpoint && (await commentOrViewpointId(topic, viewpoint)),
    updatedAt: warnings.parseTime("comment's date", childText(element, 'ModifiedDate')),
    updatedBy: warnings.limitName('author', childText(element, 'ModifiedAuthor')),
  });
}

/**
 * Drops references to missing viewpoints, and comments that are then empty. A comment that repeats a GUID is dropped
 * too, or gets an id of its own if its text differs.
 */
async function cleanComments(comments: TopicComment[], viewpoints: Set<string>): Promise<TopicComment[]> {
  const kept = new Map<string, TopicComment>();
  for (const { viewpoint, ...rest } of comments) {
    const comment = viewpoint && viewpoints.has(viewpoint) ? { ...rest, viewpoint } : rest;
    if (!rest.text && !('viewpoint' in comment)) continue;
    const sameId = kept.get(comment.id);
    if (sameId && sameId.text !== comment.text) comment.id = await derivedId(comment.id, comment.text);
    if (!kept.has(comment.id)) kept.set(comment.id, comment);
  }
  return [...kept.values()];
}

export async function readMarkup(markup: XmlElement, context: TopicContext): Promise<Topic<ArchiveFile>> {
  const { warnings } = context;
  const topic = topicElement(markup);
  const id = await topicIdOf(topic, context);
  // 3.0 moved both lists into the topic.
  const members = (wrapper: string, item: string): XmlElement[] =>
    [markup, topic].flatMap((parent) => listItems(parent, wrapper, item));
  const commentElements = members('Comments', 'Comment');
  const comments = await Promise.all(commentElements.map((element) => readComment(element, id, context)));
  const viewpoints = await readViewpoints(id, members('Viewpoints', 'ViewPoint'), context);
  const modified = warnings.parseTime('modified date', childText(topic, 'ModifiedDate'));
  const createdAt =
    warnings.parseTime('creation date', childText(topic, 'CreationDate')) ??
    comments[0]?.createdAt ??
    modified ??
    UNDATED;
  const author =
    warnings.limitName('author', childText(topic, 'CreationAuthor')) ?? comments[0]?.author ?? UNKNOWN_AUTHOR;
  const extras = await readExtras(markup, topic, context);
  // A tool that has read several exports may keep the link of each.
  const origins = extras.referenceLinks.flatMap((link) => originInLink(link, id) ?? []);
  return {
    id,
    fields: readFields(topic, commentElements, context),
    author,
    createdAt,
    updatedAt: modified ?? createdAt,
    updatedBy: warnings.limitName('author', childText(topic, 'ModifiedAuthor')),
    extras: { ...extras, referenceLinks: extras.referenceLinks.filter((link) => !originInLink(link, id)) },
    origin: origins.sort((a, b) => a.exportedAt.localeCompare(b.exportedAt)).at(-1),
    comments: await cleanComments(comments, new Set(viewpoints.map((viewpoint) => viewpoint.id))),
    viewpoints,
    pin: null,
    expects: null,
  };
}
