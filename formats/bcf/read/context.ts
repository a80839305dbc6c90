import { derivedId } from '../../../core/ids.ts';
import type { FileReference, TopicAttachment } from '../topic.ts';
import { guidFrom } from '../values.ts';
import { type ArchiveFile, type ArchiveFiles, baseName, folderOf } from './files.ts';
import { BcfWarningList } from './warnings.ts';

export interface PackedAttachment extends TopicAttachment {
  file: ArchiveFile;
}

/** All topics of one archive share this state. */
export interface ArchiveContext {
  files: ArchiveFiles;
  /** The version is as `bcf.version` states it, such as 2.1. */
  version: string | null;
  /** Holds, by id, the files that `documents.xml` lists and those that the topics read so far refer to. */
  attachments: Map<string, PackedAttachment>;
}

/** Holds what reading one topic needs besides its XML. */
export class TopicContext {
  readonly warnings = new BcfWarningList();
  readonly archive: ArchiveContext;
  readonly folder: string;
  readonly majorVersion: number;

  constructor(archive: ArchiveContext, markup: ArchiveFile) {
    this.archive = archive;
    this.folder = folderOf(markup.name);
    this.majorVersion = Number.parseInt(archive.version ?? '', 10) || 2;
  }

  /** Finds the file that the topic refers to, and adds a warning if the archive lacks it. */
  findFile(reference: string | undefined): ArchiveFile | undefined {
    if (reference === undefined) return undefined;
    return this.archive.files.resolve(reference, this.folder) ?? this.warnings.addMissingFile(reference);
  }

  /** A reference that finds no file in the archive is kept as it is written. */
  async resolveReference(written: string | undefined, external: boolean): Promise<FileReference> {
    if (written === undefined) return {};
    const file = external || /^\w\w+:/.test(written) ? undefined : this.findFile(written);
    if (!file) return { url: this.warnings.limitText('reference', written) };
    const filename = baseName(file.name.includes('\ufffd') ? written.replaceAll('\\', '/') : file.name)
      .slice(-255)
      .toWellFormed();
    // An export of ours keeps an attachment's id in its path; any other file is known by its content.
    const ownId = guidFrom(/(?:^|\/)attachments\/([^/]+)\/[^/]+$/.exec(file.name)?.[1]);
    const id = ownId ?? (await derivedId('attachment', filename, file.size, file.crc));
    if (!this.archive.attachments.has(id)) this.archive.attachments.set(id, { id, filename, file });
    return { document: id };
  }
}
