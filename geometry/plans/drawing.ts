import type { Bounds, PlanElement, PlanSpace, PlanStair, Polygon } from '../../core/schemas/plans.ts';
import type { Entity } from '../../formats/ifc/entity.ts';
import type { IfcFile } from '../../formats/ifc/file.ts';
import type { StoreyLevel } from './levels.ts';

/** Gives the type of the items in each layer of a plan. */
interface Layers {
  outline: Polygon;
  elements: PlanElement;
  stairs: PlanStair;
}
export type PlanLayer = keyof Layers;

export type PlanMark = { [Name in PlanLayer]: { plan: string; layer: Name; item: Layers[Name] } }[PlanLayer];

/** A space outside any storey is on no plan, but still holds pins. */
export type DrawnSpace = Omit<PlanSpace, 'storey'> & { storey: string | null };

/** Holds what one object adds to the plans. */
export interface ObjectDrawing {
  marks?: PlanMark[];
  space?: DrawnSpace;
  bounds?: Bounds;
  /**
   * Says why the object's shape, or the best of its shapes, is missing, as the end of a sentence that starts with its
   * name.
   */
  fault?: string;
}

/** Describes an object to draw, and the storeys around it. */
export interface DrawingInput {
  file: IfcFile;
  id: string;
  product: Entity;
  ownLevel: StoreyLevel | undefined;
  /** Lists the storeys of the object's building, lowest first, or all storeys if it is in no building. */
  levels: StoreyLevel[];
}

export const EMPTY_BODY_FAULT = 'has a Body that gives no surface';
export const failedDrawing = (fault: string): ObjectDrawing => ({ fault });
