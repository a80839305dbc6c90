import type { Node } from '../../../core/schemas/objects.ts';
import { isStorey } from '../../../core/structure.ts';
import type { Entity } from '../entity.ts';
import { IfcFile } from '../file.ts';
import { droppedLinkFinding } from '../findings/structure.ts';
import { hierarchyOf } from '../objects/hierarchy.ts';
import { predefinedTypeOf, typeRecordOf } from '../objects/object-type.ts';
import type { SpatialTreeEntry } from '../objects/tree.ts';
import { worldMatrix } from '../placement.ts';
import type { PhaseSteps, ReadContext } from './context.ts';

const NODES_PER_STEP = 256;

function nodeOf({ records, units, objects }: IfcFile, entity: Entity, parent: string | null): Node {
  // Twelve digits drop the noise of the multiplication, and keep a micrometre on any building.
  const toMetres = (length: number | null | undefined): number | null => {
    const value = typeof length === 'number' ? Number((length * units.metresPerUnit).toPrecision(12)) : Number.NaN;
    return Number.isFinite(value) ? value : null;
  };
  const placement = entity.ref('ObjectPlacement');
  const hasPlacement = placement !== null && records.has(placement);
  const composition = entity.enum('CompositionType');
  return {
    id: objects.ids.of(entity),
    class: entity.class.name,
    name: entity.text('Name'),
    longName: entity.text('LongName'),
    description: entity.text('Description'),
    parent,
    composition: composition === 'COMPLEX' || composition === 'PARTIAL' ? composition : 'ELEMENT',
    elevation: toMetres(entity.number('Elevation') ?? (hasPlacement ? worldMatrix(records, placement)[14] : null)),
    predefinedType: predefinedTypeOf(entity, records.entity(typeRecordOf(records, entity.id))),
    ...(entity.is('IfcSpace') && { elevationWithFlooring: toMetres(entity.number('ElevationWithFlooring')) }),
    ...(entity.is('IfcBuilding') && { elevationOfRefHeight: toMetres(entity.number('ElevationOfRefHeight')) }),
  };
}

/** Builds the tree of the project and its spatial elements. */
export function* buildStructure(context: ReadContext): PhaseSteps {
  const file = new IfcFile(context.store, context.state);
  const nodes = [...file.objects.catalog.records({ role: 'node' })];
  const { parents, dropped } = hierarchyOf(file.records, nodes);
  const entries = new Map<number | undefined, SpatialTreeEntry>();
  for (const [record, parent] of parents) {
    const parentEntry = entries.get(parent);
    const node = nodeOf(file, file.records.entity(record) as Entity, parentEntry?.node.id ?? null);
    entries.set(record, { record, node, parent, storey: isStorey(node) ? node.id : (parentEntry?.storey ?? null) });
    if (entries.size % NODES_PER_STEP === 0) yield false;
  }
  context.state.tree = context.state.nextBlob++;
  context.store.writeText(context.state.tree, JSON.stringify([...entries.values()]));
  for (const { node, parent } of dropped.slice(0, nodes.length))
    context.report(droppedLinkFinding(node, parent, (record) => entries.get(record)));
}
