import type { Page, PageQuery } from '../../core/schemas/common.ts';
import type { Finding } from '../../core/schemas/objects.ts';

export type FindingQuery = PageQuery & { code?: string; object?: string };

/** A revision lists the findings of its file. A model lists those that hold with its live edits applied. */
export interface FindingsApi {
  list(query: FindingQuery): Promise<Page<Finding>>;
}

/** Other features in a revision's object report findings through this. */
export interface FindingWriter {
  /** Stores one of the reader's numbered findings. A repeat after a restart replaces it. */
  put(number: number, finding: Finding): void;
  /** Stores a finding after the reader's. An identical one is stored only once. */
  add(finding: Finding): void;
}
