import type * as z from 'zod';
import type { Problem } from '../../core/problem.ts';
import type { Principal, Role } from '../../core/roles.ts';

export interface AuthoredRecord {
  id: string;
  by: string;
}

/** The rules are what differs between the two documents: which map clients write, and what becomes of its records. */
export interface RoomRules<Maps, Item extends AuthoredRecord> {
  map: keyof Maps & string;
  role: Role;
  /** Picks the schema for an unchecked value. A union would answer a faulty record with the complaints of all kinds. */
  schemaOf(value: unknown): z.ZodType<Item>;
  /**
   * Fetches what is needed to judge the records. The function that it returns applies them, in the transaction
   * that adds them to the document, removes those that should not stay there, and says why any was refused.
   */
  prepare(records: Item[], principal: Principal): Promise<() => Map<string, Problem>>;
  isSaved(id: string): boolean;
  /** Fetches in one call what `prepare` will ask for update by update. The values have not been checked. */
  prefetch?(values: unknown[]): Promise<void>;
}
