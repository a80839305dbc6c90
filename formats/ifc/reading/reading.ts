import { formatCount } from '../../../core/limits.ts';
import type { Finding } from '../../../core/schemas/objects.ts';
import { type FileState, loadState, saveState, type TableName, widthOf } from '../state.ts';
import { Rows } from '../store/rows.ts';
import type { Run } from '../store/run.ts';
import type { Store } from '../store/store.ts';

/**
 * A phase yields every few milliseconds of work. It yields true where it has just saved its state, so that it may be
 * stopped.
 */
export type Steps = Generator<boolean, void>;

/** Findings are numbered, and work that is repeated after a crash uses the same numbers again. */
type FindingSink = (number: number, finding: Finding) => void;

/** One mistake of an exporter can be in millions of records. */
const MOST_FLAWS_OF_A_KIND = 1000;

export const rowsFor = (table: TableName, capacity?: number): Rows => new Rows(widthOf(table), capacity);

/** Holds one file's store and state for the phases of reading, and takes their rows and findings. */
export class Reading {
  readonly store: Store;
  readonly state: FileState;
  readonly #sink: FindingSink;

  constructor(store: Store, sink: FindingSink) {
    this.store = store;
    this.state = loadState(store);
    this.#sink = sink;
  }

  /** Stores rows of a table in the order of their keys, and returns the run that they form. */
  storeRun(table: TableName, rows: Rows): Run {
    const { run, repeatsKeys } = rows.flush((bytes) => {
      this.store.blobs.put(this.state.nextBlob, bytes);
      return this.state.nextBlob++;
    });
    if (table === 'records' && repeatsKeys) this.state.repeatsNumbers = true;
    return run;
  }

  /** Adds rows to a table as a run of their own. */
  flush(table: TableName, rows: Rows): void {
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
  reportFlaw(code: string, describe: () => Omit<Finding, 'code'>): void {
    const { flaws } = this.state.counts;
    const seen = (flaws[code] ?? 0) + 1;
    flaws[code] = seen;
    if (seen <= MOST_FLAWS_OF_A_KIND) this.report({ code, ...describe() });
  }

  reportUnlistedFlaws(): void {
    for (const [code, seen] of Object.entries(this.state.counts.flaws))
      if (seen > MOST_FLAWS_OF_A_KIND)
        this.report({
          code,
          object: null,
          detail: `${formatCount(seen - MOST_FLAWS_OF_A_KIND)} more of this kind are not listed.`,
        });
  }
}
