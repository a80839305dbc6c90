import { Problem } from '../../core/problem.ts';

/** A step of a migration is SQL, or a function if it has to rewrite rows. */
type Migration = string | ((db: Database) => void);

/** Maps each stored format that goes into an archive to its tables. */
export type ArchivedFormats = Record<string, string[]>;

export type Binding = SqlStorageValue | Uint8Array | undefined;

interface TransactionHooks {
  committed: (() => void)[];
  rolledBack: Set<() => void>;
}

/** Wraps one object's SQLite. A statement takes at most 100 parameters; pass longer lists as JSON to `json_each`. */
export class Database {
  readonly #storage: DurableObjectStorage;
  readonly #openTransactions: TransactionHooks[] = [];
  readonly #migrations = new Map<string, Migration[]>();
  readonly #archived: ArchivedFormats = {};

  constructor(storage: DurableObjectStorage) {
    this.#storage = storage;
  }

  /** Reads rows one at a time. Finish with them before the next `await`. */
  each<Row>(query: string, ...bindings: Binding[]): Iterable<Row> {
    return this.#exec(query, bindings) as Iterable<Row>;
  }

  all<Row>(query: string, ...bindings: Binding[]): Row[] {
    return this.#exec(query, bindings).toArray() as Row[];
  }

  first<Row>(query: string, ...bindings: Binding[]): Row | undefined {
    return this.all<Row>(query, ...bindings)[0];
  }

  /** Returns the first column of the first row. */
  value<Value>(query: string, ...bindings: Binding[]): Value | undefined {
    return Object.values(this.first<Record<string, Value>>(query, ...bindings) ?? {})[0];
  }

  /** Runs a statement that returns no rows. */
  run(query: string, ...bindings: Binding[]): void {
    this.#exec(query, bindings);
  }

  /** Stores all that the work writes or, if it throws, nothing. Transactions may be nested. */
  transaction<Result>(work: () => Result): Result {
    const hooks: TransactionHooks = { committed: [], rolledBack: new Set() };
    this.#openTransactions.push(hooks);
    let result: Result;
    try {
      result = this.#storage.transactionSync(work);
    } catch (error) {
      for (const undo of hooks.rolledBack) undo();
      throw error;
    } finally {
      this.#openTransactions.pop();
    }
    for (const undo of hooks.rolledBack) this.onRollback(undo);
    for (const callback of hooks.committed) this.onCommit(callback);
    return result;
  }

  /** Runs the callback when the outermost transaction has succeeded, or at once outside any. */
  onCommit(callback: () => void): void {
    const hooks = this.#openTransactions.at(-1);
    if (hooks) hooks.committed.push(callback);
    else callback();
  }

  /** Calls `undo` if the open transaction is rolled back, to reset state in memory that mirrors what it wrote. */
  onRollback(undo: () => void): void {
    this.#openTransactions.at(-1)?.rolledBack.add(undo);
  }

  hasTable(name: string): boolean {
    return this.value("SELECT 1 FROM sqlite_master WHERE type = 'table' AND name = ?", name) !== undefined;
  }

  /**
   * Brings one stored format up to date. Its version is the number of steps; a released step never changes.
   * `archive` lists the tables that go into a project's archive. It is false for secrets, which belong to one
   * service, and for what an import works out again.
   */
  migrate(format: string, { archive }: { archive: string[] | false }, steps: Migration[]): void {
    if (archive) this.#archived[format] = archive;
    this.run('CREATE TABLE IF NOT EXISTS formats (name TEXT PRIMARY KEY, version INTEGER NOT NULL) WITHOUT ROWID');
    this.#migrations.set(format, steps);
    this.applyMigrations(format);
  }

  get archivedFormats(): ArchivedFormats {
    return this.#archived;
  }

  versionOf(format: string): number {
    return this.value<number>('SELECT version FROM formats WHERE name = ?', format) ?? 0;
  }

  /** Drops a format's tables and creates them as they were at a version, so that they can take rows of that version. */
  resetToVersion(format: string, version: number, tables: string[]): void {
    for (const table of tables) this.run(`DROP TABLE IF EXISTS ${table}`);
    this.run('DELETE FROM formats WHERE name = ?', format);
    this.applyMigrations(format, version);
  }

  /** Runs the steps that a format still lacks, up to the version `upTo` or else to the latest. */
  applyMigrations(format: string, upTo?: number): void {
    const steps = this.#migrations.get(format)?.slice(0, upTo) ?? [];
    const version = this.versionOf(format);
    if (version === steps.length) return;
    if (version > steps.length)
      throw new Problem(
        503,
        'newer-data',
        `The stored ${format} data was written by a later release. Deploy that release again.`,
      );
    this.transaction(() => {
      for (const step of steps.slice(version)) {
        if (typeof step === 'string') this.run(step);
        else step(this);
      }
      this.run('INSERT OR REPLACE INTO formats VALUES (?, ?)', format, steps.length);
    });
  }

  #exec(query: string, bindings: Binding[]): SqlStorageCursor<Record<string, SqlStorageValue>> {
    return this.#storage.sql.exec(query, ...bindings.map((value) => value ?? null));
  }
}
