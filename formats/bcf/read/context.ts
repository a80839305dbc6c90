import { derivedId } from '../../../core/ids.ts';
import type { Attachment, Reference } from '../topic.ts';
import { guidFrom } from '../values.ts';
import { type ArchiveFile, baseName, type Files, folderOf } from './files.ts';
import { Warnings } from './warnings.ts';

export interface PackedAttachment extends Attachment {
  file: ArchiveFile;
}

/** All topics of one archive share this state. */
export interface Shared {
  files: Files;
  /** The version is as `bcf.version` states it, such as 2.1. */
  version: string | null;
  /** Holds, by id, the files that `documents.xml` lists and those that the topics read so far refer to. */
  attachments: Map<string, PackedAttachment>;
}

/** Holds what reading one topic needs besides its XML. */
export class TopicContext {
  readonly warnings = new Warnings();
  readonly shared: Shared;
  readonly folder: string;
  readonly major: number;

  constructor(shared: Shared, markup: ArchiveFile) {
    this.shared = shared;
    this.folder = folderOf(markup.name);
    this.major = Number.parseInt(shared.version ?? '', 10) || 2;
  }

  /** Finds the file that the topic refers to, and adds a warning if the archive lacks it. */
  find(reference: string | undefined): ArchiveFile | undefined {
    if (reference === undefined) return undefined;
    return this.shared.files.referredTo(reference, this.folder) ?? this.warnings.missing(reference);
  }

  /** A reference that finds no file in the archive is kept as it is written. */
  async reference(written: string | undefined, external: boolean): Promise<Reference> {
    if (written === undefined) return {};
    const file = external || /^\w\w+:/.test(written) ? undefined : this.find(written);
    if (!file) return { url: this.warnings.text('reference', written) };
    const filename = baseName(file.name.includes('\ufffd') ? written.replaceAll('\\', '/') : file.name)
      .slice(-255)
      .toWellFormed();
    // An export of ours keeps an attachment's id in its path; any other file is known by its content.
    const ownId = guidFrom(/(?:^|\/)attachments\/([^/]+)\/[^/]+$/.exec(file.name)?.[1]);
    const id = ownId ?? (await derivedId('attachment', filename, file.size, file.crc));
    if (!this.shared.attachments.has(id)) this.shared.attachments.set(id, { id, filename, file });
    return { document: id };
  }
}
