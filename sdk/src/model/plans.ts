import type { Plan, PlanQuery } from '../../../core/schemas/plans.ts';
import { StoreyboardError } from '../errors.ts';
import { Resource } from '../http/resource.ts';
import { path } from '../http/transport.ts';

export type { Plan, PlanElement, PlanPoint, PlanSpace, PlanStair, Polygon } from '../../../core/schemas/plans.ts';

/** In these options, `revision` picks the revision whose plan is fetched, by default the current one. */
export type PlanOptions = PlanQuery & {
  /** Aborting this signal ends the wait for the plan, and rejects the call. */
  signal?: AbortSignal;
};

/** The server holds a request for a while when the plans are not drawn yet, so asking again at once is no burden. */
async function retryUntilDrawn<Reply>(ask: () => Promise<Reply>): Promise<Reply> {
  for (;;) {
    try {
      return await ask();
    } catch (error) {
      if (!(error instanceof StoreyboardError && error.code === 'geometry-pending')) throw error;
    }
  }
}

/**
 * `model.plans` fetches the plans of storeys. Both calls wait until the revision's geometry is ready, and reject with
 * `geometry-failed` if it could not be drawn.
 */
export class Plans extends Resource {
  /**
   * Fetches a storey's plan as polygons in metres, and waits if it is not drawn yet. Needs the role `viewer`. Rejects
   * with `geometry-failed` if it could not be drawn.
   *
   * @example
   * ```ts
   * const { spaces } = await model.plans.get(storeyId);
   * for (const { name, area } of spaces) console.log(name, `${area} m²`);
   * ```
   */
  get(storey: string, { signal, ...query }: PlanOptions = {}): Promise<Plan> {
    return retryUntilDrawn(() =>
      this.transport.json('GET', this.base + path`/storeys/${storey}/plan`, { query, signal }),
    );
  }

  /**
   * Fetches a storey's plan as the text of an SVG document, and waits if it is not drawn yet. Needs the role `viewer`.
   * Rejects with `geometry-failed` if it could not be drawn.
   */
  async svg(storey: string, { signal, ...query }: PlanOptions = {}): Promise<string> {
    const address = this.base + path`/storeys/${storey}/plan.svg`;
    return (await retryUntilDrawn(() => this.transport.send('GET', address, { query, signal }))).text();
  }
}
