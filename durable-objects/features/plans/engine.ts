// This module is loaded on first use, with web-ifc and the clipping library, so that other objects never pay for them.
import wasm from 'web-ifc/web-ifc.wasm';
import { Mesher } from '../../../geometry/plans/mesh/mesher.ts';

export { PlanDrawer } from '../../../geometry/plans/draw.ts';
export { measureTask } from '../../../geometry/plans/measure.ts';
export { runBatch } from '../../../geometry/plans/mesh/batch.ts';
export { labelBeside } from '../../../geometry/plans/spaces.ts';

// The isolate has one mesher for all the files being drawn. No model stays open over an await, so it needs no lock.
let sharedMesher: Mesher | undefined;

export async function withMesher<Result>(work: (mesher: Mesher) => Result): Promise<Result> {
  const mesher = sharedMesher ?? (await Mesher.start(wasm));
  try {
    return work(mesher);
  } finally {
    sharedMesher = mesher.needsRestart ? undefined : mesher;
  }
}
