import type { PlanStair } from '../../../core/schemas/plans.ts';
import { flatBounds } from '../../../geometry/plans/mesh/shape.ts';
import type { IsolateLock } from '../../platform/isolate-lock.ts';
import type { PlanStore } from './plan-store.ts';

const LABELS_PER_PAUSE = 20;

/** Call this once all is drawn, because spaces and stairs come in any order. It is harmless to repeat. */
export async function moveLabelsOffStairs(store: PlanStore, lock: IsolateLock): Promise<void> {
  const { labelBeside } = await import('./engine.ts');
  let moved = 0;
  for (const [storey, spaces] of Map.groupBy(store.spaceBoxes(), (space) => space.storey)) {
    const stairs = [...store.marksOn(storey ?? '', 'stairs')]
      .flatMap((json) => JSON.parse(`[${json}]`) as PlanStair[])
      .map(({ polygons }) => ({ polygons, box: flatBounds(polygons) }));
    for (const { record, x0, y0, x1, y1 } of spaces) {
      const near = stairs.filter(
        ({ box }) => box && box.min[0] < x1 && box.max[0] > x0 && box.min[1] < y1 && box.max[1] > y0,
      );
      if (!near.length) continue;
      const space = JSON.parse(store.spaceJson(record));
      store.replaceSpace(record, { ...space, label: labelBeside(space, near) });
      if (++moved % LABELS_PER_PAUSE === 0) await lock.pause();
    }
  }
}
