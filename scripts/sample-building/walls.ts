import { FILLINGS, type FillingType, thicknessOf, WALLS, type WallKind } from './catalogue.ts';
import { SPLIT_RISE, type WallDesign, type WallOpening } from './design.ts';
import { overshoot, runsEast } from './joints.ts';
import type { BuildingLevel } from './levels.ts';
import type { ModelWriter, Product, ProductType } from './model-writer.ts';
import { box, distance, type Vec2, type Vec3 } from './outline.ts';
import { mm } from './shapes.ts';
import { enumeration, type StepToken } from './step.ts';

const FRAME = 0.06;
const PARAPET_HEIGHT = 1.25;

function wallType(model: ModelWriter, kind: WallKind): ProductType {
  const { name, layers, common } = WALLS[kind];
  const written = layers.map(([material, thickness]) =>
    model.file.share('IfcMaterialLayer', model.material(material), mm(thickness), null, null, null, null, null),
  );
  return model.type({
    class: 'IfcWallType',
    name,
    rest: [enumeration(kind === 'parapet' ? 'PARAPET' : kind === 'partition' ? 'PARTITIONING' : 'SOLIDWALL')],
    sets: { Pset_WallCommon: common },
    material: model.file.share('IfcMaterialLayerSet', written, name, null),
  });
}

function fillingSolids({ shapes }: ModelWriter, { width, height, panels, panel, operation }: FillingType): StepToken[] {
  const step = (width - FRAME) / panels;
  const panes = Array.from({ length: panels }, (_, n) => box(FRAME + n * step, FRAME, (n + 1) * step, height - FRAME));
  const half = panel === 'Glass' ? 0.012 : 0.022;
  return [
    shapes.upright(box(0, 0, width, height), [-0.045, 0.045], operation && panel === 'Oak' ? 'Oak' : 'Steel', panes),
    ...panes.map((pane) => shapes.upright(pane, [-half, half], panel)),
  ];
}

function fillingType(model: ModelWriter, filling: FillingType): ProductType {
  const { name, operation, common, panels } = filling;
  const solids = (): StepToken[] => fillingSolids(model, filling);
  const shared = { name, solids, material: filling.panel };
  if (operation) {
    const rest = [enumeration('DOOR'), enumeration(operation), false, null];
    return model.type({ ...shared, class: 'IfcDoorType', rest, sets: { Pset_DoorCommon: common } });
  }
  const rest = [enumeration('WINDOW'), enumeration(panels > 1 ? 'DOUBLE_PANEL_VERTICAL' : 'SINGLE_PANEL'), false, null];
  return model.type({ ...shared, class: 'IfcWindowType', rest, sets: { Pset_WindowCommon: common } });
}

function addOpening(
  model: ModelWriter,
  wall: WallDesign,
  host: Product,
  storey: Product,
  opening: WallOpening,
  lift: number,
): void {
  const [kind, middle, toRight] = opening;
  const filling: FillingType = FILLINGS[kind];
  const { width, height, sill, name } = filling;
  const along = runsEast(wall) ? 0 : 1;
  const hole = model.product({
    class: 'IfcOpeningElement',
    name: 'Opening',
    key: `Opening at ${middle}`,
    parent: host,
    link: 'none',
    at: [middle - wall.from[along], 0, sill + lift],
    shapes: [model.shapes.body(model.shapes.block(width, thicknessOf(wall.kind) + 0.2, [0, height]))],
    rest: [null, enumeration('OPENING')],
  });
  // A door opens towards its own +y, so one that opens to the wall's right is turned round.
  const sense = toRight ? -1 : 1;
  const at: Vec3 = [...wall.from, sill + lift];
  at[along] = middle - (sense * width) / 2;
  const category = filling.operation ? 'Door' : 'Window';
  const filler = model.product({
    class: `Ifc${category}`,
    name,
    key: `${wall.name} ${category} at ${middle}`,
    parent: storey,
    at,
    direction: along ? [0, sense] : [sense, 0],
    type: fillingType(model, filling),
    rest: [null, mm(height), mm(width), null, null, null],
    sets: { [`Qto_${category}BaseQuantities`]: { Width: width, Height: height, Area: width * height } },
  });
  model.file.root('IfcRelVoidsElement', `${hole.key}/voids`, null, host.record, hole.record);
  model.file.root('IfcRelFillsElement', `${hole.key}/fills`, null, hole.record, filler.record);
}

export function addWall(model: ModelWriter, level: BuildingLevel, wall: WallDesign): void {
  const { storey, clearHeight } = level.partFor(wall);
  const height = wall.kind === 'parapet' ? PARAPET_HEIGHT : clearHeight;
  const start = -overshoot(wall, wall.from, level.walls);
  const end = distance(wall.from, wall.to) + overshoot(wall, wall.to, level.walls);
  const [length, width] = [end - start, thicknessOf(wall.kind)];
  const netArea = wall.openings.reduce(
    (rest, [kind]) => rest - FILLINGS[kind].width * FILLINGS[kind].height,
    length * height,
  );
  const solid = model.shapes.prism(box(start, -width / 2, end, width / 2), [0, height], WALLS[wall.kind].layers[0][0]);
  const centreLine: Vec2[] = [
    [start, 0],
    [end, 0],
  ];
  const host = model.product({
    class: 'IfcWall',
    name: wall.name,
    parent: storey,
    at: [...wall.from, 0],
    direction: runsEast(wall) ? [1, 0] : [0, 1],
    shapes: [model.shapes.axis(centreLine), model.shapes.body(solid)],
    type: wallType(model, wall.kind),
    rest: [null, null],
    sets: {
      Qto_WallBaseQuantities: {
        Length: length,
        Width: width,
        Height: height,
        NetSideArea: netArea,
        NetVolume: netArea * width,
      },
    },
  });
  // The wall between the two halves of the split level stands on the lower, and its door on the higher.
  const lift = level.isSplit && wall.name === 'Spine east' ? SPLIT_RISE : 0;
  for (const opening of wall.openings) addOpening(model, wall, host, storey, opening, lift);
}
