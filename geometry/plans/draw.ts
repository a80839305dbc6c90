import type { Finding, Node } from '../../core/schemas/objects.ts';
import { type IfcClass, inherits } from '../../core/standard/classes.ts';
import { isStorey, pathOf } from '../../core/structure.ts';
import type { Entity } from '../../formats/ifc/entity.ts';
import type { IfcFile } from '../../formats/ifc/file.ts';
import type { DrawingInput, ObjectDrawing } from './drawing.ts';
import { elementTask, isCutOnPlan } from './elements.ts';
import { levelsOf, type StoreyLevel } from './levels.ts';
import { type MeshTask, runBatch } from './mesh/batch.ts';
import type { Mesher } from './mesh/mesher.ts';
import { spaceTask, storeyTask } from './spaces.ts';
import { stairTask } from './stairs.ts';

export type DrawnObject = Omit<ObjectDrawing, 'fault'> & { record: number; storey?: string; finding?: Finding };

const MAX_BATCH_OBJECTS = 32;

type TaskMaker = (input: DrawingInput) => MeshTask<ObjectDrawing> | undefined;

function taskMakerOf(ifcClass: IfcClass, hasWalls: boolean): TaskMaker | undefined {
  if (inherits(ifcClass, 'IfcSpace')) return spaceTask;
  if (inherits(ifcClass, 'IfcBuildingStorey')) return storeyTask;
  if (inherits(ifcClass, 'IfcStair') || inherits(ifcClass, 'IfcStairFlight')) return stairTask;
  // Proxies stand in for walls in a file that has none. Elsewhere they are trees, cars and people.
  const replacesWalls = !hasWalls && inherits(ifcClass, 'IfcBuildingElementProxy');
  return replacesWalls || isCutOnPlan(ifcClass) ? elementTask : undefined;
}

const EMPTY_TASK: MeshTask<ObjectDrawing> = { sources: {}, run: () => ({}), failed: () => ({}) };

/** Draws the objects of one file, a few at a time, in the order of their records. */
export class PlanDrawer {
  readonly levels: StoreyLevel[];
  readonly #makers: (TaskMaker | undefined)[];
  readonly #nodes: Map<string, Node>;
  readonly #byId: Map<string, StoreyLevel>;
  readonly #byBuilding: Map<string | null, StoreyLevel[]>;

  constructor(file: IfcFile) {
    const classes = file.records.classes();
    const hasWalls = classes.some((ifcClass) => inherits(ifcClass, 'IfcWall'));
    this.#makers = classes.map((ifcClass) => taskMakerOf(ifcClass, hasWalls));
    this.#nodes = new Map(file.objects.nodes().map((node) => [node.id, node]));
    this.levels = levelsOf(file, this.#nodes);
    this.#byId = new Map(this.levels.map((level) => [level.id, level]));
    this.#byBuilding = Map.groupBy(this.levels, (level) => level.building);
  }

  /** Lists the next records to draw. The list is empty at the end. */
  recordsAfter(file: IfcFile, after: number): number[] {
    const objects = file.objects.catalog.records({ role: 'object', after });

    return [...objects.filter((record) => this.#makers[file.records.classCodeOf(record)]).take(MAX_BATCH_OBJECTS)];
  }

  /** Draws the first few of these records. Given only one record, it always returns a result. */
  draw(file: IfcFile, mesher: Mesher, records: number[]): DrawnObject[] {
    return runBatch(
      file,
      mesher,
      records.values().map((record) => this.#taskFor(file, record)),
    );
  }

  /** Leaves an object off the plans, with a finding that gives the reason. */
  skip(file: IfcFile, record: number, reason: string): DrawnObject {
    return this.#taskFor(file, record).failed(reason);
  }

  #taskFor(file: IfcFile, record: number): MeshTask<DrawnObject> {
    const product = file.records.entity(record) as Entity;
    const { id, container } = file.objects.outline(product);
    const path = pathOf(this.#nodes.has(id) ? id : container, (at) => this.#nodes.get(at));
    const ownLevel = this.#byId.get(path.find(isStorey)?.id ?? '');
    const building = ownLevel ? ownLevel.building : path.find((node) => this.#byBuilding.has(node.id))?.id;
    const levels = (building !== undefined && this.#byBuilding.get(building)) || this.levels;
    const task =
      this.#makers[file.records.classCodeOf(record)]?.({ file, id, product, ownLevel, levels }) ?? EMPTY_TASK;
    const finish = ({ fault, ...drawing }: ObjectDrawing): DrawnObject => {
      const name = [product.class.name, product.text('Name')?.slice(0, 200)].filter(Boolean).join(' ');
      const finding = fault
        ? { code: 'bad-geometry', object: id, detail: `${name} (#${record}) ${fault}, so plans leave that out.` }
        : undefined;
      return { ...drawing, record, storey: ownLevel?.id, finding };
    };
    return {
      sources: task.sources,
      run: (shapes) => finish(task.run(shapes)),
      failed: (reason) => finish(task.failed(reason)),
    };
  }
}
