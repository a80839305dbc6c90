import type { SheetImport, SheetImportQuery, SheetQuery } from '../../../core/schemas/sheets.ts';
import { Resource } from '../http/resource.ts';
import type { CallOptions, FileData } from '../http/transport.ts';

export type { SheetChange, SheetDispute, SheetError, SheetFormat, SheetImport } from '../../../core/schemas/sheets.ts';

/**
 * These options choose a sheet's `format`, its rows as `ObjectFilter` does, and its columns. By default it is CSV, with
 * all objects and all sets.
 */
export type SheetExportOptions = Partial<Omit<SheetQuery, 'sets'>> & {
  /** Only the sets of these names give columns. By default all do. */
  sets?: string[];
  /** Aborting this signal stops the download. */
  signal?: AbortSignal;
};
/**
 * These options say how a sheet is read. `dryRun` tells what would change and stores nothing. `decimal` and `encoding`
 * settle what the file leaves open, and `skipAmbiguous` leaves ambiguous cells out instead of refusing. With
 * `settleConflicts`, a changed cell replaces all the rival values that its property had when the sheet was exported.
 * Without it, they stay, and the cell's value joins them.
 */
export type SheetImportOptions = SheetImportQuery & CallOptions;

/** `model.sheets` takes a model's properties out to a spreadsheet, and brings changed cells back as edits. */
export class Sheets extends Resource {
  /**
   * Downloads a sheet with one row for each object, as CSV unless `format` says otherwise. Read the reply as a stream
   * or a blob. Where values are disputed, a last column `Conflicts` names them. Needs the role `viewer`.
   *
   * @example
   * ```ts
   * const reply = await model.sheets.export({ format: 'xlsx', class: 'IfcDoor', sets: ['Pset_DoorCommon'] });
   * const workbook = await reply.blob();
   * ```
   */
  export({ sets, signal, ...query }: SheetExportOptions = {}): Promise<Response> {
    return this.transport.send('GET', `${this.base}/sheet`, { query: { ...query, sets: sets?.join(',') }, signal });
  }

  /**
   * Turns the changed cells of a CSV or XLSX file into edits, all or none. Needs the role `editor`. Rejects with
   * `invalid-sheet`, whose `details.errors` are `SheetError`s.
   *
   * @example
   * ```ts
   * const preview = await model.sheets.import(file, { dryRun: true });
   * if (preview.conflicts === 0) await model.sheets.import(file);
   * ```
   */
  import(file: FileData, { signal, idempotencyKey, ...query }: SheetImportOptions = {}): Promise<SheetImport> {
    return this.transport.json('POST', `${this.base}/sheet`, { file, query, signal, idempotencyKey });
  }
}
