import type { Change, ChangeFilter, ChangeSummary } from '../../../core/schemas/changes.ts';
import { Resource } from '../http/resource.ts';

export type { Change, ChangeFilter, ChangeSummary, PropertyChange } from '../../../core/schemas/changes.ts';

/**
 * `model.changes` compares the files of two revisions, by default the current one and the one before it. Pending edits
 * play no part.
 */
export class Changes extends Resource {
  /**
   * Lists the objects that were added, removed, changed or reidentified. `limit` is the size of the pages that are
   * fetched, not the length of the list. Needs the role `viewer`. Rejects with `no-earlier-revision` if there is
   * nothing to compare with.
   *
   * @example
   * ```ts
   * for await (const { name, change, properties } of model.changes.list({ storey: storeyId }))
   *   console.log(name, change, properties);
   * ```
   */
  list(query?: ChangeFilter & { limit?: number }): AsyncIterable<Change> {
    return this.transport.list(`${this.base}/changes`, query);
  }

  /**
   * Counts the objects that have each kind of change. Needs the role `viewer`. Rejects with `no-earlier-revision` if
   * there is nothing to compare with.
   *
   * @example
   * ```ts
   * const { added, removed, changed } = await model.changes.summary();
   * ```
   */
  summary(query?: Pick<ChangeFilter, 'from' | 'to'>): Promise<ChangeSummary> {
    return this.transport.json('GET', `${this.base}/changes/summary`, { query });
  }
}
