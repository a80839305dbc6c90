import { fitsBytes, LIMITS } from '../../../core/limits.ts';
import type { Page } from '../../../core/schemas/common.ts';
import type { ModelObject } from '../../../core/schemas/objects.ts';
import type { SheetError, SheetImport } from '../../../core/schemas/sheets.ts';
import { csvRow } from '../../../formats/sheet/csv/write.ts';
import type { DisputedProperty } from '../../../formats/sheet/disputes.ts';
import type { CellEdit } from '../../../formats/sheet/import/edits.ts';
import { MAX_LISTED_ERRORS } from '../../../formats/sheet/import/errors.ts';
import type { SheetHeader } from '../../../formats/sheet/import/header.ts';
import type { ObjectRow, RowComparison } from '../../../formats/sheet/import/scan.ts';
import { CONFLICTS_HEADER, cellsOf, columnsIn, isWantedSet, markDisputes } from '../../../formats/sheet/layout.ts';
import type { SheetColumn } from '../../../formats/sheet/table.ts';
import { xlsxRow } from '../../../formats/sheet/xlsx/write.ts';
import type { SheetPage, SheetSubmission, SheetsApi } from '../../contracts/sheets.ts';
import type { IdempotencyStore } from '../../platform/idempotency-store.ts';
import { compareRows } from './compare-rows.ts';
import { ModelAtVersion, type VersionSources } from './model-at-version.ts';
import { submitCells } from './submit-cells.ts';

const OBJECTS_PER_PAGE = 250;
/** A reply is stored in one row, so a larger one is stored without its lists. */
const MAX_STORED_REPLY_BYTES = 4 * LIMITS.recordBytes;

interface Dependencies extends VersionSources {
  idempotency: IdempotencyStore;
}

export class SheetService implements SheetsApi {
  readonly #idempotency: IdempotencyStore;
  readonly #sources: VersionSources;

  constructor({ idempotency, ...sources }: Dependencies) {
    this.#idempotency = idempotency;
    this.#sources = sources;
  }

  version(): string {
    return ModelAtVersion.current(this.#sources).version;
  }

  async columns(page: SheetPage): Promise<{ columns: Map<string, boolean>; objects: number; next: string | null }> {
    const { items, next } = await this.#objectsOnPage(page);
    const columns = columnsIn(items, page.query.sets);
    if (items.some(({ disputed }) => disputed.length)) columns.set(CONFLICTS_HEADER, true);
    return { columns, objects: items.length, next };
  }

  async rows(
    page: SheetPage,
    columns: SheetColumn[],
    first: number,
  ): Promise<{ bytes: Uint8Array; rows: number; next: string | null }> {
    const { query, version } = page;
    const { items, next } = await this.#objectsOnPage(page);
    const storeys = await this.#modelAtVersion(version).objects(items.flatMap(({ storey }) => storey ?? []));
    const positions = new Map(columns.map(({ header }, index) => [header, index]));
    const context = { positions, version, sets: query.sets, storeyName: (id: string) => storeys.get(id)?.name ?? null };
    const write = query.format === 'csv' ? csvRow : xlsxRow;
    const lines = items.map((object, index) =>
      write(
        markDisputes({ number: first + index, cells: cellsOf(object, context) }, object.disputed, positions),
        columns,
      ),
    );
    return { bytes: new TextEncoder().encode(lines.join('')), rows: items.length, next };
  }

  compare(header: SheetHeader, rows: ObjectRow[], fallbackVersion: string): Promise<RowComparison> {
    return compareRows(this.#sources, header, rows, this.#modelAtVersion(fallbackVersion));
  }

  storedReply(operation: string): SheetImport | undefined {
    const reply = this.#idempotency.resultOf<SheetImport>(`sheet ${operation}`);
    // A reply that an earlier release stored does not count settled conflicts.
    return reply && { ...reply, settled: reply.settled ?? 0 };
  }

  async submit(
    cells: CellEdit[],
    about: Pick<SheetImport, 'rows' | 'skipped' | 'ignoredColumns'>,
    submission: SheetSubmission,
  ): Promise<{ reply: SheetImport; errors: SheetError[] }> {
    const { changes, skipped, errors } = await submitCells(this.#sources, cells, submission);
    const reply = {
      edits: changes.length,
      conflicts: changes.filter(({ conflict }) => conflict).length,
      settled: changes.filter(({ conflict, dispute }) => dispute && !dispute.ofType && !conflict).length,
      ...about,
      skipped: [...about.skipped, ...skipped.slice(0, MAX_LISTED_ERRORS)],
      dryRun: submission.dryRun ?? false,
      ...(changes.length > 0 && !submission.dryRun && { step: submission.operation }),
      changes,
    };
    if (!errors.length && !submission.dryRun) {
      const fits = fitsBytes(JSON.stringify(reply), MAX_STORED_REPLY_BYTES);
      const kept = fits ? reply : { ...reply, changes: [], skipped: [], ignoredColumns: [] };
      this.#idempotency.run(`sheet ${submission.operation}`, () => kept);
    }
    return { reply, errors };
  }

  #modelAtVersion(version: string): ModelAtVersion {
    return ModelAtVersion.find(this.#sources, version) as ModelAtVersion;
  }

  async #objectsOnPage({
    query: { format: _format, sets, ...filter },
    version,
    cursor,
  }: SheetPage): Promise<Page<ModelObject & { disputed: DisputedProperty[] }>> {
    const model = this.#modelAtVersion(version);
    const { items, next } = await this.#sources
      .revisionAt(model.revision.id)
      .objects.list({ ...filter, cursor, limit: OBJECTS_PER_PAGE });
    const disputes = model.openDisputes(items);
    const disputedIn = (id: string): DisputedProperty[] =>
      disputes.get(id)?.filter(({ set }) => isWantedSet(set, sets)) ?? [];
    return { items: model.withEdits(items).map((object) => ({ ...object, disputed: disputedIn(object.id) })), next };
  }
}
