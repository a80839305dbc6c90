import type { Node } from '../../core/schemas/objects.ts';
import { isStorey, pathOf } from '../../core/structure.ts';
import type { IfcFile } from '../../formats/ifc/file.ts';
import { worldMatrix } from '../../formats/ifc/placement.ts';
import { roundLength } from './flat/rings.ts';

/** Describes a storey as plans need it. */
export interface StoreyLevel {
  id: string;
  /** The floor is at this world height, in metres. */
  z: number;
  /** The storey is in this building or other facility. */
  building: string | null;
  /** These plans show the storey: its own, and for a partial storey those of the storeys that it is part of. */
  plans: string[];
}

const HEIGHT_TOLERANCE_METRES = 0.002;

function placedZ(file: IfcFile, id: string): number | undefined {
  const placement = file.records.entity(file.objects.recordOf(id))?.ref('ObjectPlacement');
  return placement ? (worldMatrix(file.records, placement)[14] as number) * file.units.metresPerUnit : undefined;
}

/** Some programs place every storey at zero and give the heights only as elevations. */
function placementsGiveHeights(storeys: { placed?: number; elevation: number | null }[]): boolean {
  const spread = (values: number[]): number =>
    values.reduce((most, value) => Math.max(most, Math.abs(value - (values[0] ?? 0))), 0);
  const placed = storeys.filter((storey) => storey.placed !== undefined);
  return (
    spread(placed.map((storey) => storey.placed ?? 0)) > HEIGHT_TOLERANCE_METRES ||
    spread(placed.map((storey) => storey.elevation ?? 0)) <= HEIGHT_TOLERANCE_METRES
  );
}

/** Lists the storeys of a file, lowest first. */
export function levelsOf(file: IfcFile, nodes: ReadonlyMap<string, Node>): StoreyLevel[] {
  const storeys = [...nodes.values()].filter(isStorey).map(({ id, elevation }) => {
    const path = pathOf(id, (at) => nodes.get(at));
    const whole = path.findIndex((node) => !isStorey(node) || node.composition !== 'PARTIAL');
    const plans = path
      .slice(0, whole < 0 ? undefined : whole + 1)
      .filter(isStorey)
      .map((node) => node.id);
    return {
      id,
      elevation,
      plans,
      placed: placedZ(file, id),
      building: path.find((node) => !isStorey(node))?.id ?? null,
    };
  });
  return [...Map.groupBy(storeys, (storey) => storey.building)]
    .flatMap(([building, own]) => {
      const ground = (building && placedZ(file, building)) || 0;
      const trusted = placementsGiveHeights(own);
      return own.map(({ id, plans, placed, elevation }) => {
        const z = trusted && placed !== undefined ? placed : ground + (elevation ?? 0);
        return { id, building, plans, z: roundLength(z) };
      });
    })
    .sort((a, b) => a.z - b.z);
}

/** Returns the floor height of the next storey up. The other half of a split level is beside a room, not above it. */
export function floorAbove(levels: StoreyLevel[], ownLevel: StoreyLevel | undefined, z: number): number | null {
  const isOver = (level: StoreyLevel): boolean =>
    !ownLevel ||
    (level.building === ownLevel.building &&
      level.plans.at(-1) !== ownLevel.plans.at(-1) &&
      level.z > ownLevel.z + HEIGHT_TOLERANCE_METRES);
  return levels.find((level) => level.z > z + HEIGHT_TOLERANCE_METRES && isOver(level))?.z ?? null;
}
