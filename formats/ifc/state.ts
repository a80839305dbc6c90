import type { IfcSchema } from '../../core/schemas/revisions.ts';
import type { StoredClassName } from './class-names.ts';
import type { LinkName } from './links.ts';
import type { SortedRun } from './store/run.ts';
import type { BlobStore } from './store/store.ts';
import { FIRST_FREE_BLOB } from './store/text.ts';

/** Lists the columns of each table; the first is its key. Each link has a table too. The names of tables are stored. */
const TABLES = {
  records: ['id', 'offset', 'length', 'class'],
  /**
   * The catalog lists objects and type objects. `spatialParent` and `type` are a record's number plus 1, or 0 for none.
   */
  catalog: ['record', 'class', 'spatialParent', 'type'],
  /** A label is the text that a search looks through. It is one line of a text blob. */
  labels: ['record', 'blob', 'line', 'class'],
  /** This table finds records by the hash of their GlobalId. */
  globalIds: ['hash', 'record'],
  /** This table ranks the objects that repeat an earlier one's GlobalId: the second has rank 2. */
  ranks: ['record', 'rank'],
  /** This table finds the ranked objects by the hash of the id that they get. */
  rankedIds: ['hash', 'record'],
} as const;
const LINK_COLUMNS = ['from', 'to', 'via'] as const;

export type TableName = keyof typeof TABLES | LinkName;

export const widthOf = (table: TableName): number =>
  (table in TABLES ? TABLES[table as keyof typeof TABLES] : LINK_COLUMNS).length;

/**
 * Holds all that is known of a file besides its blobs. Reading resumes from the last state that was saved. It is stored
 * as JSON, so its keys must not change.
 */
export interface FileState {
  /** Counts the phases that have ended. */
  phase: number;
  /** Says where the current phase stands, in that phase's own terms. */
  position: number;
  /** Says how much of the current phase is done, from 0 to 1. */
  done: number;
  schema: IfcSchema | null;
  /** The stored text has this many bytes. */
  length: number;
  /** The last record ends at this offset, so new records can be put there. */
  dataEnd: number;
  classes: StoredClassName[];
  /** Tells whether two records have the same number. */
  repeatsNumbers: boolean;
  /** Each table has one run once it is sorted. */
  tables: Partial<Record<TableName, SortedRun[]>>;
  /** This run is the finished part of the table that is being sorted. */
  merged: SortedRun;
  nextBlob: number;
  /** The spatial tree is stored in the blob with this key. */
  tree: number;
  counts: { nodes: number; links: number; findings: number; flaws: Record<string, number> };
}

const STATE_BLOB = 0;

export function loadState(store: BlobStore): FileState {
  if (store.blobs.get(STATE_BLOB)) return JSON.parse(store.readText(STATE_BLOB)) as FileState;
  return {
    phase: 0,
    position: 0,
    done: 0,
    schema: null,
    length: 0,
    dataEnd: 0,
    classes: [],
    repeatsNumbers: false,
    tables: {},
    merged: [],
    nextBlob: FIRST_FREE_BLOB,
    tree: 0,
    counts: { nodes: 0, links: 0, findings: 0, flaws: {} },
  };
}

export const saveState = (store: BlobStore, state: FileState): void =>
  store.writeText(STATE_BLOB, JSON.stringify(state));

export const runOf = (state: FileState, table: TableName): SortedRun => state.tables[table]?.[0] ?? [];
