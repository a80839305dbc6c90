import { derivedId } from '../../../core/ids.ts';
import { withoutUndefined } from '../../../core/json.ts';
import { quote } from '../../../core/problem.ts';
import type { XmlElement } from '../../xml/parse.ts';
import type { DocumentReference, FileReference, HeaderFile, Snippet, TopicExtras } from '../topic.ts';
import { guidFrom } from '../values.ts';
import type { TopicContext } from './context.ts';
import {
  attribute,
  booleanAttribute,
  childInteger,
  childText,
  firstChild,
  listItems,
  type OptionalElement,
  trimmedText,
} from './elements.ts';

async function readHeaderFile(element: XmlElement, context: TopicContext): Promise<HeaderFile> {
  const { warnings } = context;
  return withoutUndefined({
    ifcProject: warnings.limitName('IfcProject', attribute(element, 'IfcProject')),
    spatialElement: warnings.limitName('spatial element', attribute(element, 'IfcSpatialStructureElement')),
    filename: warnings.limitText('file name', childText(element, 'Filename')),
    date: warnings.parseTime("model's date", childText(element, 'Date')),
    ...(await context.resolveReference(
      childText(element, 'Reference'),
      booleanAttribute(element, 'IsExternal') ?? true,
    )),
  });
}

async function readDocumentTarget(element: XmlElement, context: TopicContext): Promise<FileReference> {
  const guid = childText(element, 'DocumentGuid');
  if (guid === undefined) {
    const url = childText(element, 'Url');
    return context.resolveReference(
      url ?? childText(element, 'ReferencedDocument'),
      booleanAttribute(element, 'IsExternal') ?? Boolean(url),
    );
  }
  const document = guidFrom(guid);
  if (document && context.archive.attachments.has(document)) return { document };
  context.warnings.add('missing-file', `The document ${quote(guid)} is named, but is not in the archive.`);
  return {};
}

async function readDocumentReference(element: XmlElement, context: TopicContext): Promise<DocumentReference[]> {
  const description = context.warnings.limitText("document's description", childText(element, 'Description'));
  const content = withoutUndefined({ ...(await readDocumentTarget(element, context)), description });
  if (!Object.keys(content).length) return [];
  return [{ id: guidFrom(attribute(element, 'Guid')) ?? (await derivedId(JSON.stringify(content))), ...content }];
}

async function readSnippet(element: OptionalElement, context: TopicContext): Promise<Snippet | undefined> {
  const reference = childText(element, 'Reference');
  if (reference === undefined) return undefined;
  return withoutUndefined({
    type: context.warnings.limitName('snippet type', attribute(element, 'SnippetType') ?? 'Unknown'),
    schema: context.warnings.limitText('snippet schema', childText(element, 'ReferenceSchema')),
    ...(await context.resolveReference(reference, booleanAttribute(element, 'IsExternal') ?? false)),
  });
}

export async function readExtras(markup: XmlElement, topic: XmlElement, context: TopicContext): Promise<TopicExtras> {
  const { warnings } = context;
  const files = listItems(firstChild(markup, 'Header'), 'Files', 'File').map((file) => readHeaderFile(file, context));
  const documents = listItems(topic, 'DocumentReferences', 'DocumentReference').map((element) =>
    readDocumentReference(element, context),
  );
  const related = listItems(topic, 'RelatedTopics', 'RelatedTopic').flatMap(
    (element) => guidFrom(attribute(element, 'Guid')) ?? [],
  );
  return withoutUndefined({
    index: childInteger(topic, 'Index'),
    stage: warnings.limitName('stage', childText(topic, 'Stage')),
    snippet: await readSnippet(firstChild(topic, 'BimSnippet'), context),
    referenceLinks: listItems(topic, 'ReferenceLinks', 'ReferenceLink').flatMap(
      (link) => warnings.limitText('link', trimmedText(link)) ?? [],
    ),
    relatedTopics: [...new Set(related)],
    files: (await Promise.all(files)).filter((file) => Object.keys(file).length),
    documents: (await Promise.all(documents)).flat(),
  });
}
