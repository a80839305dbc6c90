import { expect, test } from 'vitest';
import { IFCWALL, IfcAPI } from 'web-ifc';
import { preferCartesianPositions } from '../../app/viewer/meshing/linear-placements.ts';
import { wallBesideAnAlignment } from '../geometry/plans/scene.ts';

test('in 3D, an element placed along an alignment stands at the Cartesian position that the file gives', async () => {
  const api = new IfcAPI();
  await api.Init();
  const model = api.OpenModel(new TextEncoder().encode(wallBesideAnAlignment()));
  preferCartesianPositions(api, model);
  const [wall] = api.GetLineIDsWithType(model, IFCWALL);
  // web-ifc puts a shape's origin at its centre, with Y up.
  const [x, z, south] = api.GetFlatMesh(model, wall).geometries.get(0).flatTransformation.slice(12);
  expect([x, -south, z]).toEqual([4, 10.5, 1.5].map((metres) => expect.closeTo(metres)));
});
