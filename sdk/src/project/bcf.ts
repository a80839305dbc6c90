import type { BcfExportQuery, BcfImportQuery, BcfImportReport, Vocabulary } from '../../../core/schemas/bcf.ts';
import { Resource } from '../http/resource.ts';
import type { CallOptions, FileData } from '../http/transport.ts';

export type {
  BcfExportQuery,
  BcfImportQuery,
  BcfImportReport,
  BcfTopicReport,
  BcfVersion,
  BcfWarning,
  Vocabulary,
} from '../../../core/schemas/bcf.ts';

/** `project.bcf` exchanges issues with other tools as BCF files. */
export class Bcf extends Resource {
  /**
   * Merges a BCF 2.0, 2.1 or 3.0 file into the issues, by GUID. The report tells what became of each topic. Needs the
   * role `reviewer`. Rejects with `not-bcf` or `damaged-archive` if the file cannot be read.
   *
   * @example
   * ```ts
   * const { added, updated, topics } = await project.bcf.import(file);
   * for (const { title, warnings } of topics) if (warnings.length) console.log(title, warnings);
   * ```
   */
  import(
    file: FileData | ReadableStream<Uint8Array>,
    { model, restore, ...options }: BcfImportQuery & CallOptions = {},
  ): Promise<BcfImportReport> {
    return this.transport.json('POST', `${this.base}/bcf`, { ...options, file, query: { model, restore } });
  }

  /**
   * Downloads the issues that match a filter as a BCF file, by default of version 2.1. Read the reply as a stream or a
   * blob. Needs the role `viewer`.
   *
   * @example
   * ```ts
   * const reply = await project.bcf.export({ version: '3.0', status: 'open' });
   * const bcf = await reply.blob();
   * ```
   */
  export({ signal, ...query }: BcfExportQuery & Pick<CallOptions, 'signal'> = {}): Promise<Response> {
    return this.transport.send('GET', `${this.base}/bcf`, { query, signal });
  }

  /**
   * Fetches the statuses, labels and so on to offer in a form: the defaults, what imports declared, and what issues
   * use. Needs the role `viewer`.
   */
  vocabulary(): Promise<Vocabulary> {
    return this.transport.json('GET', `${this.base}/vocabulary`);
  }
}
