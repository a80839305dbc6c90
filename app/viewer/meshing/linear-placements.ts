import type { IfcAPI } from 'web-ifc';

/** web-ifc misplaces what is offset from an alignment, so the Cartesian position counts wherever the file gives one. */
export function preferCartesianPositions(api: IfcAPI, model: number): void {
  const type = api.GetTypeCodeFromName('IFCLOCALPLACEMENT');
  for (const ID of api.GetLineIDsWithType(model, api.GetTypeCodeFromName('IFCLINEARPLACEMENT'))) {
    const attributes = api.GetRawLineData(model, ID).arguments;
    const [parent, position] = [attributes[0], attributes.at(-1)];
    if (position) api.WriteRawLineData(model, { ID, type, arguments: [parent, position] });
  }
}
