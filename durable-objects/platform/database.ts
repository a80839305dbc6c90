import { Problem } from '../../core/problem.ts';

/** SQL, or a function for a step that has to rewrite rows. */
export type Migration = string | ((db: Database) => void);

/** Maps each stored format that goes into an archive to its tables. */
export type ArchivedFormats = Record<string, string[]>;

export type Binding = SqlStorageValue | Uint8Array | undefined;

interface Hooks {
  committed: (() => void)[];
  rolledBack: Set<() => void>;
}

/** One object's SQLite. A statement takes at most 100 parameters; pass longer lists as JSON to `json_each`. */
export class Database {
  readonly #storage: DurableObjectStorage;
  readonly #open: Hooks[] = [];
  readonly #steps = new Map<string, Migration[]>();
  readonly #archived: ArchivedFormats = {};

  constructor(storage: DurableObjectStorage) {
    this.#storage = storage;
  }

  /** Rows one at a time. Finish with them before the next `await`. */
  each<Row>(query: string, ...bindings: Binding[]): Iterable<Row> {
    return this.#exec(query, bindings) as Iterable<Row>;
  }

  all<Row>(query: string, ...bindings: Binding[]): Row[] {
    return this.#exec(query, bindings).toArray() as Row[];
  }

  first<Row>(query: string, ...bindings: Binding[]): Row | undefined {
    return this.all<Row>(query, ...bindings)[0];
  }

  /** The first column of the first row. */
  value<Value>(query: string, ...bindings: Binding[]): Value | undefined {
    return Object.values(this.first<Record<string, Value>>(query, ...bindings) ?? {})[0];
  }

  /** For statements that give no rows. */
  run(query: string, ...bindings: Binding[]): void {
    this.#exec(query, bindings);
  }

  /** All or nothing. May be nested. */
  transaction<Result>(work: () => Result): Result {
    const hooks: Hooks = { committed: [], rolledBack: new Set() };
    this.#open.push(hooks);
    let result: Result;
    try {
      result = this.#storage.transactionSync(work);
    } catch (error) {
      for (const undo of hooks.rolledBack) undo();
      throw error;
    } finally {
      this.#open.pop();
    }
    for (const undo of hooks.rolledBack) this.onRollback(undo);
    for (const announce of hooks.committed) this.onCommit(announce);
    return result;
  }

  /** Runs when the outermost transaction has succeeded, or at once outside any. */
  onCommit(announce: () => void): void {
    const hooks = this.#open.at(-1);
    if (hooks) hooks.committed.push(announce);
    else announce();
  }

  /** For state in memory that mirrors what the open transaction wrote. */
  onRollback(undo: () => void): void {
    this.#open.at(-1)?.rolledBack.add(undo);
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
    this.#steps.set(format, steps);
    this.catchUp(format);
  }

  get archivedFormats(): ArchivedFormats {
    return this.#archived;
  }

  versionOf(format: string): number {
    return this.value<number>('SELECT version FROM formats WHERE name = ?', format) ?? 0;
  }

  /** Empties a format's tables and makes them as they were at a version, to take rows of that time. */
  rewind(format: string, version: number, tables: string[]): void {
    for (const table of tables) this.run(`DROP TABLE IF EXISTS ${table}`);
    this.run('DELETE FROM formats WHERE name = ?', format);
    this.catchUp(format, version);
  }

  /** Runs the steps that a format still lacks. */
  catchUp(format: string, upTo?: number): void {
    const steps = this.#steps.get(format)?.slice(0, upTo) ?? [];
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
