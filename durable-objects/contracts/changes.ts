import type { Change, ChangeFilter, ChangeSummary } from '../../core/schemas/changes.ts';
import type { Page, PageQuery } from '../../core/schemas/common.ts';
import type { ObjectDescription } from '../../formats/changes/describe.ts';
import type { ObjectSummary } from '../../formats/changes/identity.ts';

export type ObjectKind = 'object' | 'type';

export interface IdPage {
  ids: string[];
  /** This is the record of the last id. Pass it as `after` to get the next page. */
  last: number;
}

export interface MissingIdPage {
  missing: [id: string, identity: number | null][];
  /** The page has looked through this many ids. */
  scanned: number;
  /** Pass this as `after` to get the next page. It is null on the last. */
  next: number | null;
}

export type ChangeCounts = Omit<ChangeSummary, 'from' | 'to'>;

/** A comparison asks these of each of its two revisions. */
export interface InventoryApi {
  /** Lists ids in the order of the file, where neighbours share their cached pages. */
  ids(after: number, limit: number, kind?: ObjectKind): IdPage;
  /** Returns the ids that this revision does not have as that kind. */
  missingIds(ids: string[], kind?: ObjectKind): string[];
  /** Hashes each object's class, name, tag and storey name. An object without a name gets null. */
  identities(ids: string[]): (number | null)[];
  summaries(ids: string[]): ObjectSummary[];
  /** Describes objects for comparing, and leaves out the ids that this revision lacks. */
  descriptions(ids: string[]): Promise<ObjectDescription[]>;
}

/** Gives the changes that lead to a revision from `from`, which is another revision of the same model. */
export interface ChangesApi extends InventoryApi {
  /** Looks through this revision's ids that follow the record `after`, and lists those that the other one lacks. */
  idsMissingFrom(other: string, kind: ObjectKind, after: number): Promise<MissingIdPage>;
  /** Drops the comparison with a revision that has been deleted. */
  forget(from: string): void;
  /** Returns null while the comparison is under way. Each call takes it further, so call again at once. */
  list(from: string, query: ChangeFilter & PageQuery): Promise<Page<Change> | null>;
  /** Returns null while the comparison is under way, as `list` does. */
  counts(from: string): Promise<ChangeCounts | null>;
}
