import type { SheetImport, SheetImportQuery } from '../../../core/schemas/sheets.ts';
import type { Submission } from '../../../durable-objects/contracts/edits.ts';
import type { SheetsApi } from '../../../durable-objects/contracts/sheets.ts';
import type { Asynchronous } from '../../../durable-objects/platform/remote.ts';
import { readSheet } from '../../../formats/sheet/import/index.ts';

/** Turns a CSV or XLSX file into edits, all or none. */
export async function importSheet(
  sheets: Asynchronous<SheetsApi>,
  bytes: Uint8Array,
  options: SheetImportQuery & Submission,
): Promise<SheetImport> {
  const { by, operation, settleConflicts, dryRun = false } = options;
  const earlierReply = dryRun ? undefined : await sheets.storedReply(operation);
  if (earlierReply) return earlierReply;
  const version = await sheets.version();
  const { edits, errors, ...summary } = await readSheet(bytes, options, (header, rows) =>
    sheets.compare(header, rows, version),
  );
  // A sheet that is already refused is still tried, so that one answer names all its bad cells.
  const outcome = await sheets.submit(edits, summary, {
    by,
    operation,
    settleConflicts,
    dryRun: dryRun || errors.total > 0,
  });
  for (const error of outcome.errors) errors.add(error);
  if (errors.total) throw errors.toProblem();
  return outcome.reply;
}
