import { notFound, Problem } from '../../../core/problem.ts';
import type { Point } from '../../../core/schemas/common.ts';
import type { Bounds, PlanSpace, Polygon } from '../../../core/schemas/plans.ts';
import { type SpaceBox, spaceAt, storeyAt } from '../../../geometry/plans/locate.ts';
import { boundsOf, joinBounds } from '../../../geometry/plans/mesh/shape.ts';
import type { PlansApi, PositionInModel } from '../../contracts/plans.ts';
import type { SourceFile } from '../../contracts/reading.ts';
import type { RevisionAddress } from '../../platform/address.ts';
import { jsonOf, streamOf, svgOf } from './documents.ts';
import type { PlanStore, StoredLevel } from './store.ts';

/** Most files are drawn in less, so that a plan asked for right after an upload is simply answered. */
const PATIENCE = 10_000;
const POLL = 50;
const MEASURED_AT_ONCE = 64;

interface Dependencies {
  address: RevisionAddress;
  file: SourceFile;
  store: PlanStore;
}

/** The storeys' plans, and where things are. */
export class PlanService implements PlansApi {
  readonly #deps: Dependencies;
  readonly #store: PlanStore;

  constructor(deps: Dependencies) {
    this.#deps = deps;
    this.#store = deps.store;
  }

  async json(storey: string): Promise<ReadableStream<Uint8Array>> {
    return streamOf(jsonOf(this.#store, await this.#drawnLevel(storey), this.#deps.address.revision));
  }

  async svg(storey: string): Promise<ReadableStream<Uint8Array>> {
    const level = await this.#drawnLevel(storey);
    const { records, objects } = this.#deps.file.open();
    return streamOf(svgOf(this.#store, level, records.entity(objects.recordOf(storey))?.text('Name') ?? 'Plan'));
  }

  locate(positions: Point[]): PositionInModel[] | null {
    const store = this.#store;
    if (store.progress().state === 'pending') return null;
    const [spaces, levels] = [store.spaceBoxes(boundsOf({ meshes: [], curves: [positions] })), store.levels()];
    const outlineOf = ({ record }: SpaceBox): Polygon[] => (JSON.parse(store.spaceJson(record)) as PlanSpace).polygons;
    return positions.map((position) => {
      const space = spaceAt(position, spaces, outlineOf);
      return space ? { space: space.id, storey: space.storey } : { space: null, storey: storeyAt(position, levels) };
    });
  }

  /** For each object the box around it, or null. A storey or building has that of what has been drawn in it. */
  async boundsOf(ids: string[]): Promise<(Bounds | null)[]> {
    const { measureTask, runBatch, withMesher } = await import('./engine.ts');
    const file = this.#deps.file.open();
    const measured: (Bounds | undefined)[] = [];
    for (let most = MEASURED_AT_ONCE; measured.length < ids.length; await scheduler.wait(0)) {
      const tasks = ids.slice(measured.length, measured.length + most).map((id) => measureTask(file, id));
      const batch = await withMesher((mesher) => runBatch(file, mesher, tasks));
      measured.push(...batch);
      most = batch.length ? MEASURED_AT_ONCE : 1;
    }
    const around = new Map<string | null, Bounds>();
    for (const { plans, building, extent } of this.#store.levels())
      if (extent) for (const id of [...plans, building]) around.set(id, joinBounds(around.get(id), extent));
    return ids.map((id, index) => around.get(id) ?? measured[index] ?? null);
  }

  async #drawnLevel(storey: string): Promise<StoredLevel> {
    const { records, objects } = this.#deps.file.open();
    if (!records.entity(objects.recordOf(storey))?.is('IfcBuildingStorey')) throw notFound('storey', storey);
    for (let waited = 0; this.#store.progress().state === 'pending'; waited += POLL) {
      if (waited >= PATIENCE)
        throw new Problem(
          409,
          'geometry-pending',
          "The plans are still being drawn. Ask again, or wait until the revision's geometry is ready.",
        );
      await scheduler.wait(POLL);
    }
    const level = this.#store.progress().state === 'ready' && this.#store.level(storey);
    if (!level)
      throw new Problem(
        409,
        'geometry-failed',
        'The plans of this revision could not be drawn. Upload the file again.',
      );
    return level;
  }
}
