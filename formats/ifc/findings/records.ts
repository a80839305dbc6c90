import { formatBytes } from '../../../core/limits.ts';
import { knownClass } from '../class-names.ts';
import type { IfcFile } from '../file.ts';
import type { ReadContext } from '../reading/context.ts';
import { MAX_DECODED_BYTES } from '../records.ts';
import { parseAttributes, type SyntaxErrorCode } from '../step/parser.ts';
import { eachReference } from '../step/references.ts';
import type { StepScanner } from '../step/scanner.ts';
import { RowBuffer } from '../store/rows.ts';

const REFERENCES_PER_BATCH = 1 << 16;
const RECENT_SLOTS = 1 << 14;
const SECTION_WORDS = /^(ISO|HEADER|FILE_\w+|SCHEMA_\w+|SECTION_\w+|ENDSEC|DATA|END)$/;
const SYNTAX_ERROR_DETAILS: Record<SyntaxErrorCode, string> = {
  'bad-escape': 'has a broken escape or a lone apostrophe in a string, which is shown as written.',
  'malformed-record': 'breaks the syntax of STEP. What could not be read is unset.',
};

type FindingReporter = Pick<ReadContext, 'reportCapped'>;

/** Checks how records are written, and that what they refer to is there. */
export class RecordAudit {
  readonly #reporter: FindingReporter;
  readonly #file: IfcFile;
  /**
   * References are looked up in sorted batches, so that even a shuffled file passes through its index only once per
   * batch.
   */
  readonly #references = new RowBuffer(2);
  /** Most references are to a record just before, and need no look-up. */
  readonly #recent = new Float64Array(RECENT_SLOTS).fill(-1);
  #record = 0;

  constructor(reporter: FindingReporter, file: IfcFile) {
    this.#reporter = reporter;
    this.#file = file;
  }

  check(statement: StepScanner): void {
    const { id, name, start, end } = statement;
    if (id < 0) {
      const detail = `The text at byte ${start} is no record, and is ignored.`;
      if (!SECTION_WORDS.test(name)) this.#reporter.reportCapped('malformed-record', () => ({ object: null, detail }));
      return;
    }
    if (end - start > MAX_DECODED_BYTES) {
      this.#report('record-too-large', id, `is over ${formatBytes(MAX_DECODED_BYTES)}. It is kept, but not read.`);
      return;
    }
    const bytes = statement.bytes();
    this.#record = id;
    this.#recent[id & (RECENT_SLOTS - 1)] = id;
    const hasString = eachReference(bytes, this.#noteReference);
    if (!hasString && !statement.broken) return;
    const errorCodes = new Set<SyntaxErrorCode>(statement.broken ? ['malformed-record'] : []);
    if (name) parseAttributes(bytes, { onSyntaxError: (code) => errorCodes.add(code) });
    for (const code of errorCodes) this.#report(code, id, SYNTAX_ERROR_DETAILS[code]);
  }

  checkReferences(): void {
    const rows = this.#references;
    for (const row of rows.sortedOrder()) {
      const target = rows.cell(row, 0);
      if (!this.#file.records.has(target))
        this.#report('dangling-reference', rows.cell(row, 1), `refers to #${target}, which is not in the file.`);
    }
    rows.count = 0;
  }

  /** Reports record numbers that are used twice. It yields after each stretch of the index. */
  *checkRepeatedNumbers(): Generator<false> {
    const cursor = this.#file.records.cursor('records');
    cursor.seek(0);
    for (let previous = -1, row = 1; cursor.key < Infinity; cursor.next(), row++) {
      if (cursor.key === previous)
        this.#report('duplicate-record', previous, `is written again at byte ${cursor.cell(1)}, where it is ignored.`);
      previous = cursor.key;
      if (row % REFERENCES_PER_BATCH === 0) yield false;
    }
  }

  checkClasses(): void {
    for (const [name, looksLike] of this.#file.state.classes) {
      if (knownClass(this.#file.schema, name)) continue;
      const what = name ? `${name} is not a class of IFC. Its records` : 'Records without a class of their own';
      const detail = `${what} are ${looksLike ? `read as ${looksLike}` : 'kept, but not read'}.`;
      this.#reporter.reportCapped('unknown-class', () => ({ object: null, detail }));
    }
  }

  readonly #noteReference = (target: number): void => {
    if (this.#recent[target & (RECENT_SLOTS - 1)] === target) return;
    this.#references.add(Math.min(target, 2 ** 53), this.#record);
    if (this.#references.count === REFERENCES_PER_BATCH) this.checkReferences();
  };

  #report(code: string, record: number, what: string): void {
    const { records, objects } = this.#file;
    this.#reporter.reportCapped(code, () => ({
      object: objects.idOf(record) ?? null,
      detail: `Record #${record} (${records.classOf(record)?.name}) ${what}`,
    }));
  }
}
