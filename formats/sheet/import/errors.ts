import { formatCount } from '../../../core/limits.ts';
import { invalid, type Problem } from '../../../core/problem.ts';
import type { SheetError } from '../../../core/schemas/sheets.ts';

export const MAX_LISTED_ERRORS = 1000;

/** Lists the first bad cells of a sheet, and counts them all. */
export class SheetErrors {
  readonly listed: SheetError[] = [];
  total = 0;

  add(error: SheetError): void {
    if (this.total++ < MAX_LISTED_ERRORS) this.listed.push(error);
  }

  toProblem(): Problem {
    const errors = this.listed.toSorted(
      (a, b) => (a.worksheet ?? '').localeCompare(b.worksheet ?? '') || a.row - b.row,
    );
    const { row, column, detail } = errors[0] as SheetError;
    const others = this.total > 1 ? ` There are ${formatCount(this.total)} bad cells in all.` : '';
    return invalid('invalid-sheet', `Row ${row}, ${column || 'last cell'}: ${detail}${others} Nothing was stored.`, {
      errors,
    });
  }
}
