import { fitsBytes, LIMITS } from '../../../core/limits.ts';
import type { Page } from '../../../core/schemas/common.ts';
import type { ModelObject } from '../../../core/schemas/objects.ts';
import type { SheetError, SheetImport } from '../../../core/schemas/sheets.ts';
import { csvRow } from '../../../formats/sheet/csv/write.ts';
import type { CellEdit } from '../../../formats/sheet/import/edits.ts';
import type { SheetHeader } from '../../../formats/sheet/import/header.ts';
import type { ObjectRow, RowComparison } from '../../../formats/sheet/import/scan.ts';
import { cellsOf, columnsIn } from '../../../formats/sheet/layout.ts';
import type { SheetColumn } from '../../../formats/sheet/table.ts';
import { xlsxRow } from '../../../formats/sheet/xlsx/write.ts';
import type { LiveEdits, Submission } from '../../contracts/edits.ts';
import type { RevisionAt } from '../../contracts/revision.ts';
import type { SheetPage, SheetsApi } from '../../contracts/sheets.ts';
import type { Once } from '../../platform/once.ts';
import type { RevisionService } from '../models/revision-service.ts';
import type { RevisionStore } from '../models/revision-store.ts';
import { compareRows } from './comparison.ts';
import { submitCells } from './submission.ts';
import { ModelAtVersion } from './versions.ts';

const OBJECTS_AT_ONCE = 250;

interface Dependencies {
  once: Once;
  store: RevisionStore;
  revisions: RevisionService;
  revisionAt: RevisionAt;
  edits: LiveEdits;
}

/**
 * The steps of exporting and importing sheets. Each is short, and the Worker calls them one by one (export.ts and
 * import.ts), so that a large sheet neither holds up the live document nor outruns the CPU time of one event.
 */
export class SheetService implements SheetsApi {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  version(): string {
    return ModelAtVersion.present(this.#deps).version;
  }

  async columns(page: SheetPage): Promise<{ columns: Map<string, boolean>; objects: number; next: string | null }> {
    const { items, next } = await this.#objects(page);
    return { columns: columnsIn(items, page.query.sets), objects: items.length, next };
  }

  /** Rows in the format of the query, numbered from `first`. */
  async rows(
    page: SheetPage,
    columns: SheetColumn[],
    first: number,
  ): Promise<{ bytes: Uint8Array; rows: number; next: string | null }> {
    const { query, version } = page;
    const { items, next } = await this.#objects(page);
    const storeys = await this.#at(version).objects(items.flatMap(({ storey }) => storey ?? []));
    const positions = new Map(columns.map(({ header }, index) => [header, index]));
    const context = { positions, version, sets: query.sets, storeyName: (id: string) => storeys.get(id)?.name ?? null };
    const write = query.format === 'csv' ? csvRow : xlsxRow;
    const lines = items.map((object, index) =>
      write({ number: first + index, cells: cellsOf(object, context) }, columns),
    );
    return { bytes: new TextEncoder().encode(lines.join('')), rows: items.length, next };
  }

  compare(header: SheetHeader, rows: ObjectRow[], fallbackVersion: string): Promise<RowComparison> {
    return compareRows(this.#deps, header, rows, this.#at(fallbackVersion));
  }

  /** The reply to an import that was stored before. */
  recall(operation: string): SheetImport | undefined {
    return this.#deps.once.recall(`sheet ${operation}`);
  }

  async submit(
    cells: CellEdit[],
    about: Pick<SheetImport, 'rows' | 'skipped' | 'ignoredColumns'>,
    submission: Submission,
  ): Promise<{ reply: SheetImport; errors: SheetError[] }> {
    const { changes, errors } = await submitCells(this.#deps, cells, submission);
    const counts = { edits: changes.length, conflicts: changes.filter(({ conflict }) => conflict).length };
    const reply = { ...counts, ...about, dryRun: submission.dryRun ?? false, changes };
    if (!errors.length && !submission.dryRun) {
      const fits = fitsBytes(JSON.stringify(reply), 4 * LIMITS.recordBytes);
      const kept = fits ? reply : { ...reply, changes: [], skipped: [], ignoredColumns: [] };
      this.#deps.once.run(`sheet ${submission.operation}`, () => kept);
    }
    return { reply, errors };
  }

  #at(version: string): ModelAtVersion {
    return ModelAtVersion.find(this.#deps, version) as ModelAtVersion;
  }

  async #objects({
    query: { format: _format, sets: _sets, ...filter },
    version,
    cursor,
  }: SheetPage): Promise<Page<ModelObject>> {
    const model = this.#at(version);
    const { items, next } = await this.#deps
      .revisionAt(model.revision.id)
      .objects.list({ ...filter, cursor, limit: OBJECTS_AT_ONCE });
    return { items: model.withEdits(items), next };
  }
}
