import type { IfcFile } from '../../../formats/ifc/file.ts';
import { releaseBuffer } from '../../../formats/ifc/store/store.ts';
import type { Mesher } from './mesher.ts';
import { ShapeError, type WorldShape } from './shape.ts';
import { type ShapeSource, SubModel } from './sub-model.ts';

/** A batch is kept so small that it holds up the thread for some milliseconds only. */
const MAX_BATCH_BYTES = 128 * 1024;

export type ShapeLookup<Name extends string> = (name: Name) => WorldShape;

/** Describes work on one object that needs meshes. */
export interface MeshTask<Result, Name extends string = string> {
  sources: Record<Name, ShapeSource[]>;
  /** Does the work. Meshes are made only when it asks for them. */
  run(shapes: ShapeLookup<Name>): Result;
  failed(reason: string): Result;
}

type ProductsByName = Map<string, number[]>;

interface TaskBatch<Result> {
  model: SubModel;
  accepted: [MeshTask<Result>, ProductsByName][];
  /** Holds the result of the first task, if that is too large for any model. */
  refused: Result[];
}

function collectBatch<Result>(file: IfcFile, tasks: Iterable<MeshTask<Result>>): TaskBatch<Result> {
  const model = new SubModel(file);
  const accepted: TaskBatch<Result>['accepted'] = [];
  // The largest shape is not counted: often it is a type's, which the objects that follow share for free.
  let largest = 0;
  for (const task of tasks) {
    const before = model.size;
    try {
      const named = Object.entries(task.sources);
      accepted.push([
        task,
        new Map(named.map(([name, list]) => [name, list.map((source) => model.addProduct(source))])),
      ]);
    } catch (error) {
      if (!(error instanceof ShapeError)) throw error;
      return { model, accepted, refused: accepted.length ? [] : [task.failed(error.message)] };
    }
    largest = Math.max(largest, model.size - before);
    if (model.size - largest > MAX_BATCH_BYTES) break;
  }
  return { model, accepted, refused: [] };
}

/**
 * Runs as many of the tasks as fit one small model, in order, in one synchronous step, and returns their results. When
 * the mesher breaks, another task in the model may be the cause. So the current task ends the batch, and fails only
 * when it is alone: after a batch with no result, pass one task.
 */
export function runBatch<Result>(file: IfcFile, mesher: Mesher, tasks: Iterable<MeshTask<Result>>): Result[] {
  const { model, accepted, refused } = collectBatch(file, tasks);
  if (!accepted.length) return refused;
  const results: Result[] = [];
  const text = model.finish();
  try {
    mesher.withModel(text, file.units.metresPerUnit, (shapeOf) => {
      for (const [task, products] of accepted) {
        const shapes = (name: string): WorldShape => {
          const parts = (products.get(name) ?? []).map(shapeOf);
          return { meshes: parts.flatMap((part) => part.meshes), curves: parts.flatMap((part) => part.curves) };
        };
        results.push(task.run(shapes));
      }
    });
  } catch (error) {
    if (!(error instanceof ShapeError)) throw error;
    if (accepted.length === 1 && !results.length) return accepted.map(([task]) => task.failed(error.message));
  } finally {
    releaseBuffer(text);
  }
  return results;
}
