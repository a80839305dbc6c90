// These functions read a cell as a value of a given type and kind.
import { quote } from '../../../core/problem.ts';
import type { EditValue } from '../../../core/schemas/edits.ts';
import type { PropertyKind } from '../../../core/schemas/objects.ts';
import type { DataType } from '../../../core/standard/data-types.ts';
import { type Cell, type Scalar, textOf, withLineFeeds } from '../table.ts';
import { readBoolean } from '../values/booleans.ts';
import { parseList, parseRange } from '../values/compound.ts';
import { readDateTime } from '../values/dates.ts';
import { removeGuard } from '../values/formula-guard.ts';
import { type DecimalMark, isAmbiguous, markIn, readNumber } from '../values/numbers.ts';

/** Says why a cell is refused. Its `detail` is a sentence or two for whoever wrote the sheet. */
export class InvalidCell {
  readonly detail: string;
  readonly ambiguous: boolean;

  constructor(detail: string, { ambiguous = false } = {}) {
    this.detail = detail;
    this.ambiguous = ambiguous;
  }
}

export interface DecimalMarks {
  /** The caller named this decimal mark. The other one then groups thousands. */
  explicit: DecimalMark | undefined;
  /** The table's other numbers use only this mark. That says nothing of what the other one means. */
  inferred: DecimalMark | undefined;
}

export interface ExpectedType {
  type: DataType;
  kind: PropertyKind;
  options: Scalar[] | undefined;
}

const notA = (cell: Cell, what: string): InvalidCell => new InvalidCell(`${quote(textOf(cell))} is not ${what}.`);
const ambiguous = (detail: string): InvalidCell => new InvalidCell(detail, { ambiguous: true });

function toNumber(cell: Cell, { explicit, inferred }: DecimalMarks): number {
  if (typeof cell === 'number') return cell;
  if (typeof cell === 'object')
    throw ambiguous(`The spreadsheet has made the date ${textOf(cell)} of this number. Format the cell as a number.`);
  const candidates = readNumber(removeGuard(String(cell)));
  const only = candidates.point ?? candidates.comma;
  if (only === undefined) throw notA(cell, 'a number');
  if (!isAmbiguous(candidates)) return only;
  const mark = markIn(String(cell));
  if (explicit ?? mark === inferred) return candidates[explicit ?? mark] as number;
  const fraction = candidates[mark] as number;
  throw ambiguous(
    `${quote(cell)} can mean ${fraction} or ${Math.round(fraction * 1000)}. ` +
      `Write ${String(cell).trim()}0 or ${Math.round(fraction * 1000)}, or name the decimal mark with the option decimal.`,
  );
}

function toBoolean(cell: Cell, mayBeUnknown: boolean): boolean | string {
  const text = textOf(cell).trim();
  if (mayBeUnknown && /^(unknown|\.u\.)$/i.test(text)) return 'UNKNOWN';
  const value = text === '1' || text === '0' ? text === '1' : readBoolean(text);
  if (value === undefined) throw notA(cell, mayBeUnknown ? 'true, false or UNKNOWN' : 'true or false');
  return value;
}

/** Passes on unchanged what it cannot read as a date or time, for the rules of edits to accept or refuse. */
function toDateTime(cell: Cell, backing: string): string {
  const text = removeGuard(textOf(cell)).trim();
  const dateTime = readDateTime(text);
  if (!dateTime) return text;
  const { dates, time = '00:00:00' } = dateTime;
  if (backing === 'time') return typeof cell === 'object' || !dates.length ? time : text;
  if (dates.length > 1) throw ambiguous(`${quote(text)} can mean ${dates.join(' or ')}. Write it in that form.`);
  if (!dates[0]) return text;
  return backing === 'date' && time === '00:00:00' ? dates[0] : `${dates[0]}T${time}`;
}

function toText(cell: Cell, options: Scalar[] | undefined): string {
  const written = typeof cell === 'number' ? String(Number(cell.toPrecision(15))) : textOf(cell);
  const text = typeof cell === 'boolean' ? written.toUpperCase() : withLineFeeds(removeGuard(written));
  if (!options || options.includes(text)) return text;
  return String(options.find((option) => String(option).toLowerCase() === text.trim().toLowerCase()) ?? text);
}

function toScalar(cell: Cell, { type: { backing }, options }: ExpectedType, decimals: DecimalMarks): Scalar {
  if (backing === 'double' || backing === 'integer') return toNumber(cell, decimals);
  if (backing === 'boolean' || backing === 'logical') return toBoolean(cell, backing === 'logical');
  if (backing === 'duration') return textOf(cell).trim();
  return backing === 'string' ? toText(cell, options) : toDateTime(cell, backing);
}

/** Reads a cell as the expected type. Throws an `InvalidCell` if it is no such value, or could be several. */
export function interpretCell(cell: Cell, expected: ExpectedType, decimals: DecimalMarks): EditValue {
  // A spreadsheet leaves a cell of several numbers as it was exported, with decimal points.
  const partDecimals = { ...decimals, inferred: 'point' as const };
  if (expected.kind === 'bounded') {
    const bounds = parseRange(cell);
    if (!bounds) throw notA(cell, 'a range such as 18 .. 26');
    const [lower = null, upper = null] = bounds.map((end) =>
      end === null ? null : toScalar(end, expected, partDecimals),
    );
    return { lower, upper };
  }
  if (expected.kind !== 'list' && expected.kind !== 'enumerated') return toScalar(cell, expected, decimals);
  const items = parseList(cell);
  return items.map((item) => toScalar(item, expected, items.length > 1 ? partDecimals : decimals));
}
