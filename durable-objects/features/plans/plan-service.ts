import { notFound, Problem } from '../../../core/problem.ts';
import type { Point } from '../../../core/schemas/common.ts';
import type { Bounds, PlanSpace, Polygon } from '../../../core/schemas/plans.ts';
import { SECOND } from '../../../core/time.ts';
import { type SpaceBox, spaceAt, storeyAt } from '../../../geometry/plans/locate.ts';
import { boundsOf, joinBounds } from '../../../geometry/plans/mesh/shape.ts';
import type { PlansApi, PositionInModel } from '../../contracts/plans.ts';
import type { SourceFile } from '../../contracts/reading.ts';
import type { RevisionAddress } from '../../platform/address.ts';
import type { PlanStore, StoredLevel } from './plan-store.ts';
import { planJsonPieces, planSvgPieces, streamOf } from './plan-streams.ts';

/** Most files are drawn in less time, so a request for a plan right after an upload gets the plan and no error. */
const MAX_WAIT_MS = 10 * SECOND;
const POLL_INTERVAL_MS = 50;
const MEASUREMENTS_PER_BATCH = 64;

interface Dependencies {
  address: RevisionAddress;
  file: SourceFile;
  store: PlanStore;
}

/** Serves the storeys' plans, and locates positions and objects. */
export class PlanService implements PlansApi {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  async json(storey: string): Promise<ReadableStream<Uint8Array>> {
    const { store, address } = this.#deps;
    return streamOf(planJsonPieces(store, await this.#waitForLevel(storey), address.revision));
  }

  async svg(storey: string): Promise<ReadableStream<Uint8Array>> {
    const { store, file } = this.#deps;
    const level = await this.#waitForLevel(storey);
    const { records, objects } = file.open();
    return streamOf(planSvgPieces(store, level, records.entity(objects.recordOf(storey))?.text('Name') ?? 'Plan'));
  }

  locate(positions: Point[]): PositionInModel[] | null {
    const { store } = this.#deps;
    if (store.progress().state === 'pending') return null;
    const [spaces, levels] = [store.spaceBoxes(boundsOf({ meshes: [], curves: [positions] })), store.levels()];
    const outlineOf = ({ record }: SpaceBox): Polygon[] => (JSON.parse(store.spaceJson(record)) as PlanSpace).polygons;
    return positions.map((position) => {
      const space = spaceAt(position, spaces, outlineOf);
      return space ? { space: space.id, storey: space.storey } : { space: null, storey: storeyAt(position, levels) };
    });
  }

  async boundsOf(ids: string[]): Promise<(Bounds | null)[]> {
    const { measureTask, runBatch, withMesher } = await import('./engine.ts');
    const file = this.#deps.file.open();
    const measured: (Bounds | undefined)[] = [];
    for (let batchSize = MEASUREMENTS_PER_BATCH; measured.length < ids.length; await scheduler.wait(0)) {
      const tasks = ids.slice(measured.length, measured.length + batchSize).map((id) => measureTask(file, id));
      const batch = await withMesher((mesher) => runBatch(file, mesher, tasks));
      measured.push(...batch);
      batchSize = batch.length ? MEASUREMENTS_PER_BATCH : 1;
    }
    const levelBounds = new Map<string | null, Bounds>();
    for (const { plans, building, extent } of this.#deps.store.levels())
      if (extent) for (const id of [...plans, building]) levelBounds.set(id, joinBounds(levelBounds.get(id), extent));
    return ids.map((id, index) => levelBounds.get(id) ?? measured[index] ?? null);
  }

  async #waitForLevel(storey: string): Promise<StoredLevel> {
    const { store, file } = this.#deps;
    const { records, objects } = file.open();
    if (!records.entity(objects.recordOf(storey))?.is('IfcBuildingStorey')) throw notFound('storey', storey);
    for (let waited = 0; store.progress().state === 'pending'; waited += POLL_INTERVAL_MS) {
      if (waited >= MAX_WAIT_MS)
        throw new Problem(
          409,
          'geometry-pending',
          "The plans are still being drawn. Ask again, or wait until the revision's geometry is ready.",
        );
      await scheduler.wait(POLL_INTERVAL_MS);
    }
    const level = store.progress().state === 'ready' && store.level(storey);
    if (!level)
      throw new Problem(
        409,
        'geometry-failed',
        'The plans of this revision could not be drawn. Upload the file again.',
      );
    return level;
  }
}
