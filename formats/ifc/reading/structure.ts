import type { Node } from '../../../core/schemas/objects.ts';
import { isStorey } from '../../../core/structure.ts';
import type { Entity } from '../entity.ts';
import { IfcFile } from '../file.ts';
import { droppedLinkFinding } from '../findings/structure.ts';
import { hierarchyOf } from '../objects/parents.ts';
import { predefinedTypeOf, typeOf } from '../objects/predefined-type.ts';
import type { Branch } from '../objects/tree.ts';
import { worldMatrix } from '../placement.ts';
import type { Reading, Steps } from './reading.ts';

const NODES_AT_ONCE = 256;

function nodeOf({ records, units, objects }: IfcFile, entity: Entity, parent: string | null): Node {
  // Twelve digits drop the noise of the multiplication, and keep a micrometre on any building.
  const metres = (length: number | null | undefined): number | null => {
    const value = typeof length === 'number' ? Number((length * units.metres).toPrecision(12)) : Number.NaN;
    return Number.isFinite(value) ? value : null;
  };
  const placement = entity.ref('ObjectPlacement');
  const placed = placement !== null && records.has(placement);
  const composition = entity.enum('CompositionType');
  return {
    id: objects.ids.of(entity),
    class: entity.class.name,
    name: entity.text('Name'),
    longName: entity.text('LongName'),
    description: entity.text('Description'),
    parent,
    composition: composition === 'COMPLEX' || composition === 'PARTIAL' ? composition : 'ELEMENT',
    elevation: metres(entity.number('Elevation') ?? (placed ? worldMatrix(records, placement)[14] : null)),
    predefinedType: predefinedTypeOf(entity, records.entity(typeOf(records, entity.id))),
    ...(entity.is('IfcSpace') && { elevationWithFlooring: metres(entity.number('ElevationWithFlooring')) }),
    ...(entity.is('IfcBuilding') && { elevationOfRefHeight: metres(entity.number('ElevationOfRefHeight')) }),
  };
}

/** Builds the tree of the project and its spatial elements. */
export function* buildStructure(reading: Reading): Steps {
  const file = new IfcFile(reading.store, reading.state);
  const nodes = [...file.objects.catalog.records({ role: 'node' })];
  const { parents, dropped } = hierarchyOf(file.records, nodes);
  const branches = new Map<number | undefined, Branch>();
  for (const [record, parent] of parents) {
    const above = branches.get(parent);
    const node = nodeOf(file, file.records.entity(record) as Entity, above?.node.id ?? null);
    branches.set(record, { record, node, parent, storey: isStorey(node) ? node.id : (above?.storey ?? null) });
    if (branches.size % NODES_AT_ONCE === 0) yield false;
  }
  reading.state.tree = reading.state.nextBlob++;
  reading.store.writeText(reading.state.tree, JSON.stringify([...branches.values()]));
  for (const { node, parent } of dropped.slice(0, nodes.length))
    reading.report(droppedLinkFinding(node, parent, (record) => branches.get(record)));
}
