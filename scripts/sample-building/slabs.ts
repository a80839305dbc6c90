import { DEPTH, SLAB_THICKNESS, SPLIT_AT, WIDTH } from './design.ts';
import { type BuildingLevel, OUTER_FACE_OFFSET, outerOutline } from './levels.ts';
import type { ModelWriter, Product } from './model-writer.ts';
import { areaOf, box, perimeterOf, type Vec2 } from './outline.ts';
import { STAIRWELL } from './stairs.ts';
import { enumeration } from './step.ts';

const SHAFTS = { Stairwell: STAIRWELL, 'Lift shaft': box(9.1, 6.7, 11, 8.9) };
const EAVES = OUTER_FACE_OFFSET + 0.35;

interface SlabDesign {
  name: string;
  kind: 'BASESLAB' | 'FLOOR' | 'ROOF';
  outline: Vec2[];
  top?: number;
  shafts?: Record<string, Vec2[]>;
}

function addSlab(model: ModelWriter, storey: Product, { name, kind, outline, top = 0, shafts = {} }: SlabDesign): void {
  const { shapes } = model;
  const slab = model.product({
    class: 'IfcSlab',
    name,
    parent: storey,
    at: [0, 0, top],
    shapes: [shapes.body(shapes.prism(outline, [-SLAB_THICKNESS, 0], 'Concrete'))],
    material: 'Concrete',
    rest: [null, enumeration(kind)],
    sets: {
      Pset_SlabCommon: { IsExternal: kind !== 'FLOOR', LoadBearing: true, FireRating: 'REI 90' },
      Qto_SlabBaseQuantities: { Width: SLAB_THICKNESS, Perimeter: perimeterOf(outline), GrossArea: areaOf(outline) },
    },
  });
  for (const [shaft, hole] of Object.entries(shafts)) {
    const opening = model.product({
      class: 'IfcOpeningElement',
      name: shaft,
      parent: slab,
      link: 'none',
      shapes: [shapes.body(shapes.prism(hole, [-SLAB_THICKNESS - 0.1, 0.1]))],
      rest: [null, enumeration('OPENING')],
    });
    model.file.root('IfcRelVoidsElement', `${opening.key}/voids`, null, slab.record, opening.record);
  }
}

export function addSlabs(model: ModelWriter, level: BuildingLevel): void {
  const { storey, clearHeight } = level.partFor({});
  if (level.index === 0) {
    addSlab(model, storey, { name: 'Ground slab', kind: 'BASESLAB', outline: outerOutline() });
    return;
  }
  const outline = level.isSplit ? outerOutline(-OUTER_FACE_OFFSET, SPLIT_AT) : outerOutline();
  addSlab(model, storey, { name: 'Floor slab', kind: 'FLOOR', outline, shafts: SHAFTS });
  if (!level.isSplit) return;
  addSlab(model, level.partFor({ raised: true }).storey, {
    name: 'Raised slab',
    kind: 'FLOOR',
    outline: outerOutline(SPLIT_AT),
  });
  const roof = box(6 - EAVES, -EAVES, WIDTH + EAVES, DEPTH + EAVES);
  addSlab(model, storey, { name: 'Roof', kind: 'ROOF', outline: roof, top: clearHeight + SLAB_THICKNESS });
}
