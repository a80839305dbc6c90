import type { Point } from '../../core/schemas/common.ts';
import type { Bounds } from '../../core/schemas/plans.ts';

export interface PositionInModel {
  space: string | null;
  storey: string | null;
}

/** Gives a revision's floor plans, and tells where positions and objects lie. */
export interface PlansApi {
  json(storey: string): Promise<ReadableStream<Uint8Array>>;
  svg(storey: string): Promise<ReadableStream<Uint8Array>>;
  /** Tells where each position lies. Returns null until drawing has ended, which `revisions.drawn` reports. */
  locate(positions: Point[]): PositionInModel[] | null;
  /**
   * Returns the box around each object, or null. A storey or building gets the box around what has been drawn in it.
   */
  boundsOf(ids: string[]): Promise<(Bounds | null)[]>;
}
