import { formatBytes } from '../../../core/limits.ts';
import { knownClass } from '../class-names.ts';
import type { IfcFile } from '../file.ts';
import type { Reading } from '../reading/reading.ts';
import { LARGEST_DECODED } from '../records.ts';
import { type Flaw, parseAttributes } from '../step/parser.ts';
import { eachReference } from '../step/references.ts';
import type { Scanner } from '../step/scanner.ts';
import { Rows } from '../store/rows.ts';

const REFERENCES_AT_ONCE = 1 << 16;
const RECENT = 1 << 14;
const SECTION_WORDS = /^(ISO|HEADER|FILE_\w+|SCHEMA_\w+|SECTION_\w+|ENDSEC|DATA|END)$/;
const FLAWS: Record<Flaw, string> = {
  'bad-escape': 'has a broken escape or a lone apostrophe in a string, which is shown as written.',
  'malformed-record': 'breaks the syntax of STEP. What could not be read is unset.',
};

type FindingReporter = Pick<Reading, 'reportFlaw'>;

/** Checks how records are written, and that what they refer to is there. */
export class RecordAudit {
  readonly #reading: FindingReporter;
  readonly #file: IfcFile;
  /**
   * References are looked up in sorted batches, so that even a shuffled file passes through its index only once per
   * batch.
   */
  readonly #references = new Rows(2);
  /** Most references are to a record just before, and need no look-up. */
  readonly #recent = new Float64Array(RECENT).fill(-1);
  #record = 0;

  constructor(reading: FindingReporter, file: IfcFile) {
    this.#reading = reading;
    this.#file = file;
  }

  check(statement: Scanner): void {
    const { id, name, start, end } = statement;
    if (id < 0) {
      const detail = `The text at byte ${start} is no record, and is ignored.`;
      if (!SECTION_WORDS.test(name)) this.#reading.reportFlaw('malformed-record', () => ({ object: null, detail }));
      return;
    }
    if (end - start > LARGEST_DECODED) {
      this.#report('record-too-large', id, `is over ${formatBytes(LARGEST_DECODED)}. It is kept, but not read.`);
      return;
    }
    const bytes = statement.bytes();
    this.#record = id;
    this.#recent[id & (RECENT - 1)] = id;
    const hasString = eachReference(bytes, this.#refer);
    if (!hasString && !statement.broken) return;
    const flaws = new Set<Flaw>(statement.broken ? ['malformed-record'] : []);
    if (name) parseAttributes(bytes, { onFlaw: (flaw) => flaws.add(flaw) });
    for (const flaw of flaws) this.#report(flaw, id, FLAWS[flaw]);
  }

  checkReferences(): void {
    const rows = this.#references;
    for (const row of rows.sorted()) {
      const target = rows.cell(row, 0);
      if (!this.#file.records.has(target))
        this.#report('dangling-reference', rows.cell(row, 1), `refers to #${target}, which is not in the file.`);
    }
    rows.count = 0;
  }

  /** Reports record numbers that are used twice. It yields after each stretch of the index. */
  *checkNumbers(): Generator<false> {
    const cursor = this.#file.records.cursor('records');
    cursor.seek(0);
    for (let previous = -1, row = 1; cursor.key < Infinity; cursor.next(), row++) {
      if (cursor.key === previous)
        this.#report('duplicate-record', previous, `is written again at byte ${cursor.cell(1)}, where it is ignored.`);
      previous = cursor.key;
      if (row % REFERENCES_AT_ONCE === 0) yield false;
    }
  }

  checkClasses(): void {
    for (const [name, looksLike] of this.#file.state.classes) {
      if (knownClass(this.#file.schema, name)) continue;
      const what = name ? `${name} is not a class of IFC. Its records` : 'Records without a class of their own';
      const detail = `${what} are ${looksLike ? `read as ${looksLike}` : 'kept, but not read'}.`;
      this.#reading.reportFlaw('unknown-class', () => ({ object: null, detail }));
    }
  }

  readonly #refer = (target: number): void => {
    if (this.#recent[target & (RECENT - 1)] === target) return;
    this.#references.add(Math.min(target, 2 ** 53), this.#record);
    if (this.#references.count === REFERENCES_AT_ONCE) this.checkReferences();
  };

  #report(code: string, record: number, what: string): void {
    const { records, objects } = this.#file;
    this.#reading.reportFlaw(code, () => ({
      object: objects.idOf(record) ?? null,
      detail: `Record #${record} (${records.classOf(record)?.name}) ${what}`,
    }));
  }
}
