import type { Bounds } from '../../core/schemas/plans.ts';
import type { IfcFile } from '../../formats/ifc/file.ts';
import type { MeshTask } from './mesh/batch.ts';
import { boundsOf } from './mesh/shape.ts';
import { bodiesOf, shapeSourcesOf } from './sources.ts';

/**
 * Makes the task that measures the box around any object, from its Body, else its parts' bodies, else its FootPrint.
 */
export function measureTask({ records, objects }: IfcFile, id: string): MeshTask<Bounds | undefined, 'shape'> {
  const product = records.entity(objects.recordOf(id));
  const bodies = product ? bodiesOf(records, product, () => product.is('IfcElement')) : [];
  return {
    sources: { shape: bodies.length || !product ? bodies : shapeSourcesOf(records, product, 'footprint') },
    run: (shapes) => boundsOf(shapes('shape')),
    failed: () => undefined,
  };
}
