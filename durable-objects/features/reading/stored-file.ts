import { Problem } from '../../../core/problem.ts';
import { IfcFile } from '../../../formats/ifc/file.ts';
import { loadState } from '../../../formats/ifc/state.ts';
import { BlobStore } from '../../../formats/ifc/store/store.ts';
import type { ReadingStatus } from '../../contracts/reading.ts';
import type { Database } from '../../platform/database.ts';
import { SqlBlobs } from './sql-blobs.ts';

/** `audited` is set once the findings are complete. */
type StoredStatus = ReadingStatus & { audited?: true };

/** These estimate the memory of an open file, which holds the sets that it read last and a list of all blocks. */
const OPEN_FILE_BYTES = 1_000_000;
const BYTES_PER_BLOCK = 80;

/** Holds the status of reading a revision's file, and the blobs that reading has stored. */
export class StoredFile {
  readonly blobs: SqlBlobs;
  readonly store: BlobStore;
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
    this.blobs = new SqlBlobs(db);
    this.store = new BlobStore(this.blobs);
    db.migrate('reading', { archive: false }, ['CREATE TABLE reading (id INTEGER PRIMARY KEY, status TEXT NOT NULL)']);
  }

  /** The status is undefined until reading has been started. */
  get status(): StoredStatus | undefined {
    const json = this.#db.value<string>('SELECT status FROM reading');
    return json === undefined ? undefined : (JSON.parse(json) as StoredStatus);
  }

  updateStatus(changes: Partial<StoredStatus>): void {
    this.#db.run('INSERT OR REPLACE INTO reading VALUES (1, ?)', JSON.stringify({ ...this.status, ...changes }));
  }

  open(): IfcFile {
    return this.store.memoizeLarge('file', () => {
      if (this.status?.status !== 'ready')
        throw new Problem(409, 'revision-not-ready', 'The revision has failed, or is still being read.');
      const state = loadState(this.store);
      const blocks = Object.values(state.tables).flat(2).length;
      return { value: new IfcFile(this.store, state), bytes: OPEN_FILE_BYTES + BYTES_PER_BLOCK * blocks };
    });
  }
}
