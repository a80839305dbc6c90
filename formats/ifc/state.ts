import type { IfcSchema } from '../../core/schemas/revisions.ts';
import type { ClassName } from './class-names.ts';
import type { LinkName } from './links.ts';
import type { Store } from './store/store.ts';
import type { Run } from './store/table.ts';
import { FIRST_FREE_BLOB } from './store/text.ts';

/** The columns of each table; the first is its key. Each link has a table too. */
const TABLES = {
  records: ['id', 'offset', 'length', 'class'],
  /** Objects and type objects. `home` and `type` are records plus 1, or 0. */
  catalog: ['record', 'class', 'home', 'type'],
  /** What a search looks at: one line of a text blob. */
  labels: ['record', 'blob', 'line', 'class'],
  /** By the hash of the GlobalId. */
  globalIds: ['hash', 'record'],
  /** Those that repeat an earlier one's GlobalId: the second has rank 2. */
  ranks: ['record', 'rank'],
  /** The same, by the hash of the id that they get. */
  rankedIds: ['hash', 'record'],
} as const;
const LINK_COLUMNS = ['from', 'to', 'via'] as const;

export type TableName = keyof typeof TABLES | LinkName;

export const widthOf = (table: TableName): number =>
  (table in TABLES ? TABLES[table as keyof typeof TABLES] : LINK_COLUMNS).length;

/** All that is known of a file besides its blobs. Reading goes on from the last one saved. */
export interface FileState {
  /** How many phases have ended. */
  phase: number;
  /** Where the phase stands, in its own terms. */
  position: number;
  /** From 0 to 1, within the phase. */
  done: number;
  schema: IfcSchema | null;
  /** Of the stored text. */
  length: number;
  /** Where new records can be put. */
  dataEnd: number;
  classes: ClassName[];
  /** Two records have one number. */
  repeatsNumbers: boolean;
  /** One run each once sorted. */
  tables: Partial<Record<TableName, Run[]>>;
  /** The part of the table being sorted that is done. */
  merged: Run;
  nextBlob: number;
  /** The blob of the spatial tree. */
  tree: number;
  counts: { nodes: number; links: number; findings: number; flaws: Record<string, number> };
}

const STATE_BLOB = 0;

export function loadState(store: Store): FileState {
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

export const saveState = (store: Store, state: FileState): void => store.writeText(STATE_BLOB, JSON.stringify(state));

export const runOf = (state: FileState, table: TableName): Run => state.tables[table]?.[0] ?? [];
