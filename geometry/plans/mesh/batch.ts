import type { IfcFile } from '../../../formats/ifc/file.ts';
import { release } from '../../../formats/ifc/store/store.ts';
import type { Mesher } from './mesher.ts';
import { type Shape, ShapeFault } from './shape.ts';
import { type Source, SubModel } from './sub-model.ts';

/** A batch is kept so small that it holds up the thread for some milliseconds only. */
const BATCH_BYTES = 128 * 1024;

export type Shapes<Name extends string> = (name: Name) => Shape;

/** Describes work on one object that needs meshes. */
export interface Task<Result, Name extends string = string> {
  sources: Record<Name, Source[]>;
  /** Does the work. Meshes are made only when it asks for them. */
  run(shapes: Shapes<Name>): Result;
  failed(reason: string): Result;
}

type Products = Map<string, number[]>;

interface Batch<Result> {
  model: SubModel;
  taken: [Task<Result>, Products][];
  /** Holds the result of the first task, if that is too large for any model. */
  refused: Result[];
}

function collect<Result>(file: IfcFile, tasks: Iterable<Task<Result>>): Batch<Result> {
  const model = new SubModel(file);
  const taken: Batch<Result>['taken'] = [];
  // The largest shape is not counted: often it is a type's, which the objects that follow share for free.
  let largest = 0;
  for (const task of tasks) {
    const before = model.size;
    try {
      const named = Object.entries(task.sources);
      taken.push([task, new Map(named.map(([name, list]) => [name, list.map((source) => model.addProduct(source))]))]);
    } catch (error) {
      if (!(error instanceof ShapeFault)) throw error;
      return { model, taken, refused: taken.length ? [] : [task.failed(error.message)] };
    }
    largest = Math.max(largest, model.size - before);
    if (model.size - largest > BATCH_BYTES) break;
  }
  return { model, taken, refused: [] };
}

/**
 * Runs as many of the tasks as fit one small model, in order, in one synchronous step, and returns their results. When
 * the mesher breaks, another task in the model may be the cause. So the current task ends the batch, and fails only
 * when it is alone: after a batch with no result, pass one task.
 */
export function runBatch<Result>(file: IfcFile, mesher: Mesher, tasks: Iterable<Task<Result>>): Result[] {
  const { model, taken, refused } = collect(file, tasks);
  if (!taken.length) return refused;
  const results: Result[] = [];
  const text = model.finish();
  try {
    mesher.withModel(text, file.units.metres, (shapeOf) => {
      for (const [task, products] of taken) {
        const shapes = (name: string): Shape => {
          const parts = (products.get(name) ?? []).map(shapeOf);
          return { meshes: parts.flatMap((part) => part.meshes), curves: parts.flatMap((part) => part.curves) };
        };
        results.push(task.run(shapes));
      }
    });
  } catch (error) {
    if (!(error instanceof ShapeFault)) throw error;
    if (taken.length === 1 && !results.length) return taken.map(([task]) => task.failed(error.message));
  } finally {
    release(text);
  }
  return results;
}
