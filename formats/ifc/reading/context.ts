import { formatCount } from '../../../core/limits.ts';
import type { Finding } from '../../../core/schemas/objects.ts';
import { type FileState, loadState, saveState, type TableName, widthOf } from '../state.ts';
import { RowBuffer } from '../store/rows.ts';
import type { SortedRun } from '../store/run.ts';
import type { BlobStore } from '../store/store.ts';

/**
 * A phase yields every few milliseconds of work. It yields true where it has just saved its state, so that it may be
 * stopped.
 */
export type PhaseSteps = Generator<boolean, void>;

/** Findings are numbered, and work that is repeated after a crash uses the same numbers again. */
type FindingSink = (number: number, finding: Finding) => void;

/** One mistake of an exporter can be in millions of records. */
const MAX_FINDINGS_PER_CODE = 1000;

export const rowsFor = (table: TableName, capacity?: number): RowBuffer => new RowBuffer(widthOf(table), capacity);

/** Holds one file's store and state for the phases of reading, and takes their rows and findings. */
export class ReadContext {
  readonly store: BlobStore;
  readonly state: FileState;
  readonly #sink: FindingSink;

  constructor(store: BlobStore, sink: FindingSink) {
    this.store = store;
    this.state = loadState(store);
    this.#sink = sink;
  }

  /** Stores rows of a table in the order of their keys, and returns the run that they form. */
  storeRun(table: TableName, rows: RowBuffer): SortedRun {
    const { run, repeatsKeys } = rows.flush((bytes) => {
      this.store.blobs.put(this.state.nextBlob, bytes);
      return this.state.nextBlob++;
    });
    if (table === 'records' && repeatsKeys) this.state.repeatsNumbers = true;
    return run;
  }

  /** Adds rows to a table as a run of their own. */
  flush(table: TableName, rows: RowBuffer): void {
    if (rows.count) this.state.tables[table] = [...(this.state.tables[table] ?? []), this.storeRun(table, rows)];
  }

  save(position: number, done: number): true {
    saveState(this.store, Object.assign(this.state, { position, done }));
    return true;
  }

  report(finding: Finding): void {
    this.#sink(++this.state.counts.findings, finding);
  }

  /** Reports a finding about how records are written, unless there are too many with its code already. */
  reportCapped(code: string, describe: () => Omit<Finding, 'code'>): void {
    const { flaws } = this.state.counts;
    const seen = (flaws[code] ?? 0) + 1;
    flaws[code] = seen;
    if (seen <= MAX_FINDINGS_PER_CODE) this.report({ code, ...describe() });
  }

  reportOmitted(): void {
    for (const [code, seen] of Object.entries(this.state.counts.flaws))
      if (seen > MAX_FINDINGS_PER_CODE)
        this.report({
          code,
          object: null,
          detail: `${formatCount(seen - MAX_FINDINGS_PER_CODE)} more of this kind are not listed.`,
        });
  }
}
