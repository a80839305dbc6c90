import type { BcfVersion } from '../../../core/schemas/bcf.ts';
import type { Camera, StoredImage } from '../../../core/schemas/viewpoints.ts';
import { leaf, type Tag, tag, wrapIfAny, writeXml } from '../../xml/write.ts';
import { OVERVIEW_CAMERA } from '../cameras.ts';
import { COMPANION_FILE_NAME, type CompanionFile } from '../companion.ts';
import { EXTENSION_NAMES, type Extensions, type TopicAttachment, type TopicViewpoint } from '../topic.ts';
import { imageExtensionOf, PLACEHOLDER_TYPE } from '../values.ts';
import { attachmentPath } from './attachment-path.ts';
import { MarkupWriter, type OutgoingTopic, type ViewpointFiles } from './markup.ts';
import { textTag } from './text.ts';
import { bitmapName, visualizationTag } from './visualization.ts';

/** A file of an export has either its bytes, or a reference to the stored file that the caller is to put there. */
export type BcfExportEntry = { name: string } & (
  | { bytes: Uint8Array }
  | { image: StoredImage; issue: string }
  | { attachment: string }
);

const xmlEntry = (name: string, root: Tag): BcfExportEntry => ({ name, bytes: writeXml(root) });

function extensionSchema(extensions: Extensions): Tag {
  // The markup schema has no type for snippets to redefine, and an empty restriction would allow anything anyway.
  const types = EXTENSION_NAMES.filter(({ kind }) => kind !== 'snippetTypes' && extensions[kind].length).map(
    ({ kind, type }) => {
      const values = extensions[kind].map((value) => tag('enumeration', { value }));
      return tag('simpleType', { name: type }, tag('restriction', { base: type }, values));
    },
  );
  const redefinition = tag('redefine', { schemaLocation: 'markup.xsd' }, types);
  return tag('schema', { xmlns: 'http://www.w3.org/2001/XMLSchema' }, redefinition);
}

function extensionLists(extensions: Extensions): Tag {
  const allowed = { ...extensions, types: [...new Set([...extensions.types, PLACEHOLDER_TYPE])] };
  const lists = EXTENSION_NAMES.map(({ kind, list, item }) =>
    wrapIfAny(
      list,
      allowed[kind].flatMap((value) => textTag(item, value)),
    ),
  );
  return tag('Extensions', {}, ...lists);
}

export const versionEntry = (version: BcfVersion): BcfExportEntry =>
  xmlEntry(
    'bcf.version',
    tag('Version', { VersionId: version }, leaf('DetailedVersion', version === '2.1' ? version : null)),
  );

/** Returns the files that describe the project. */
export function projectEntries(
  { id, name, extensions }: { id: string; name: string; extensions: Extensions },
  version: BcfVersion,
): BcfExportEntry[] {
  const project = tag('Project', { ProjectId: id }, textTag('Name', name));
  if (version === '3.0')
    return [
      xmlEntry('project.bcfp', tag('ProjectInfo', {}, project)),
      xmlEntry('extensions.xml', extensionLists(extensions)),
    ];
  return [
    xmlEntry('project.bcfp', tag('ProjectExtension', {}, project, leaf('ExtensionSchema', 'extensions.xsd'))),
    xmlEntry('extensions.xsd', extensionSchema(extensions)),
  ];
}

const lensOf = ({ fieldOfView, scale, aspectRatio }: Camera) => ({ fieldOfView, scale, aspectRatio });

function companionOf({ origin, pin, pinFile, expects, fields, viewpoints }: OutgoingTopic): CompanionFile {
  return {
    format: 1,
    origin,
    pin,
    pinInHeader: pinFile !== undefined,
    expects,
    untyped: !fields.type,
    due: fields.due ?? null,
    viewpoints: viewpoints.map(({ id, camera, visibility }) => ({
      id,
      lens: camera ? lensOf(camera) : null,
      hasVisibility: visibility !== undefined,
    })),
  };
}

const isSnapshotOnly = ({ id, index, snapshot, ...rest }: TopicViewpoint): boolean =>
  snapshot !== undefined && Object.values(rest).every((part) => part === undefined);

/** Returns the files of a topic's folder. BCF 3.0 requires a camera, so viewpoints without one get `fallbackCamera`. */
export function topicEntries(
  topic: OutgoingTopic,
  version: BcfVersion,
  fallbackCamera: Camera = OVERVIEW_CAMERA,
): BcfExportEntry[] {
  const { id: issue, viewpoints } = topic;
  const entries: BcfExportEntry[] = [];
  const main = viewpoints.find(({ snapshot }) => snapshot) ?? viewpoints[0];
  const files = viewpoints.map((viewpoint): ViewpointFiles => {
    const { id, index, snapshot: image, bitmaps = [] } = viewpoint;
    // Some readers find a viewpoint only under these plain names.
    const suffix = viewpoint === main ? '' : `-${id}`;
    const view = version === '3.0' && isSnapshotOnly(viewpoint) ? undefined : `viewpoint${suffix}.bcfv`;
    const snapshot = image && `snapshot${suffix}.${imageExtensionOf(image)}`;
    const camera = viewpoint.camera ?? (version === '3.0' ? fallbackCamera : undefined);
    if (view) entries.push(xmlEntry(`${issue}/${view}`, visualizationTag({ ...viewpoint, camera }, version)));
    if (image) entries.push({ name: `${issue}/${snapshot}`, image, issue });
    for (const { image } of bitmaps) entries.push({ name: `${issue}/${bitmapName(image)}`, image, issue });
    return { id, view, snapshot, index };
  });
  return [
    xmlEntry(`${issue}/markup.bcf`, new MarkupWriter(topic, version).markup(files)),
    ...entries,
    { name: `${issue}/${COMPANION_FILE_NAME}`, bytes: new TextEncoder().encode(JSON.stringify(companionOf(topic))) },
  ];
}

/** Gathers the files that the exported topics refer to, so that each is packed once. */
export class AttachmentEntries {
  readonly #version: BcfVersion;
  readonly #byPath = new Map<string, TopicAttachment>();
  readonly #byGuid = new Map<string, TopicAttachment>();

  constructor(version: BcfVersion) {
    this.#version = version;
  }

  addDocument(document: TopicAttachment): void {
    (this.#version === '3.0' ? this.#byGuid : this.#byPath).set(document.id, document);
  }

  addTopic({ extras, attachments }: OutgoingTopic): void {
    for (const attachment of attachments) {
      const refersToIt = (reference?: { document?: string }): boolean => reference?.document === attachment.id;
      if (extras.documents.some(refersToIt)) this.addDocument(attachment);
      if ([...extras.files, extras.snippet].some(refersToIt)) this.#byPath.set(attachment.id, attachment);
    }
  }

  entries(): BcfExportEntry[] {
    const documents = [...this.#byGuid.values()].map(({ id, filename, description }) =>
      tag('Document', { Guid: id }, leaf('Filename', filename), textTag('Description', description)),
    );
    return [
      ...(documents.length
        ? [xmlEntry('documents.xml', tag('DocumentInfo', {}, wrapIfAny('Documents', documents)))]
        : []),
      ...[...this.#byGuid.keys()].map((id) => ({ name: `Documents/${id}`, attachment: id })),
      ...[...this.#byPath.values()].map((file) => ({ name: attachmentPath(file), attachment: file.id })),
    ];
  }
}
