// Loaded on first use, with web-ifc and the clipping library, so that other objects never pay for them.
import wasm from 'web-ifc/web-ifc.wasm';
import { Mesher } from '../../../geometry/plans/mesh/mesher.ts';

export { PlanDrawer } from '../../../geometry/plans/draw.ts';
export { measureTask } from '../../../geometry/plans/measure.ts';
export { runBatch } from '../../../geometry/plans/mesh/batch.ts';
export { labelBeside } from '../../../geometry/plans/spaces.ts';

// One for the isolate, however many files are being drawn. No model stays open over an await, so it needs no lock.
let shared: Mesher | undefined;

export async function withMesher<Result>(work: (mesher: Mesher) => Result): Promise<Result> {
  const mesher = shared ?? (await Mesher.start(wasm));
  try {
    return work(mesher);
  } finally {
    shared = mesher.needsRestart ? undefined : mesher;
  }
}
