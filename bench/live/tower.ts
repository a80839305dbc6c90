import { enumeration, globalId, StepFile, type StepToken, typedValue } from '../../scripts/sample-building/step.ts';

const SPACES_PER_STOREY = 99;

export interface Tower {
  file: string;
  storeys: string[];
  spaces: string[];
}

/** Writes an IFC4 file of exactly this many spatial nodes, without geometry. Each space has a Pset_SpaceCommon. */
export function tower(nodes: number, reference = 'Office'): Tower {
  const file = new StepFile();
  const spatial = (type: string, name: string, ...rest: (number | null)[]): StepToken =>
    file.root(type, name, name, null, null, null, null, enumeration('ELEMENT'), ...rest);
  const aggregate = (key: string, whole: StepToken, parts: StepToken[]): void => {
    if (parts.length) file.root('IfcRelAggregates', `Parts of ${key}`, null, whole, parts);
  };
  const project = file.root('IfcProject', 'Project', 'Project', null, null, null, null, null);
  const building = spatial('IfcBuilding', 'Tower', null, null, null);
  aggregate('Project', project, [building]);

  const ids = { storeys: [] as string[], spaces: [] as string[] };
  const floors: StepToken[] = [];
  for (let left = nodes - 2; left > 0; left -= SPACES_PER_STOREY + 1) {
    const level = `Level ${floors.length}`;
    const storey = spatial('IfcBuildingStorey', level, floors.length * 3.5);
    const names = Array.from({ length: Math.min(left - 1, SPACES_PER_STOREY) }, (_, i) => `${floors.length}.${i}`);
    const spaces = names.map((name) => spatial('IfcSpace', name, null, null));
    aggregate(level, storey, spaces);
    if (spaces.length) {
      const property = file.add(
        'IfcPropertySingleValue',
        'Reference',
        null,
        typedValue('IfcIdentifier', reference),
        null,
      );
      const set = file.root('IfcPropertySet', `Set of ${level}`, 'Pset_SpaceCommon', [property]);
      file.root('IfcRelDefinesByProperties', `Spaces of ${level}`, null, spaces, set);
    }
    floors.push(storey);
    ids.storeys.push(globalId(level));
    ids.spaces.push(...names.map(globalId));
  }
  aggregate('Tower', building, floors);
  return { file: file.toText('tower.ifc'), ...ids };
}

/** Returns the nth of an endless series of edits of a tower, each of another property. */
export const nthEdit = (
  { spaces }: Tower,
  n: number,
  value = `Value ${n}`,
): { object: string; set: string; name: string; type: string; value: string } => ({
  object: spaces[n % spaces.length] as string,
  set: 'Review_SpaceRequirements',
  name: `Requirement${Math.floor(n / spaces.length)}`,
  type: 'IfcText',
  value,
});
