import * as z from 'zod';
import { ObjectId, Point, Uuid } from './common.ts';

export const PlanPoint = z.tuple([z.number(), z.number()]).meta({ description: 'World x and y, in metres.' });
/** A point on a plan has the world's x and y, in metres. */
export type PlanPoint = z.infer<typeof PlanPoint>;

export const Line = z.array(PlanPoint);
export type Line = z.infer<typeof Line>;

export const Polygon = z.array(Line).meta({
  id: 'Polygon',
  description: 'An anticlockwise outer ring, then its clockwise holes. A ring does not repeat its first point.',
});
/** A polygon has an anticlockwise outer ring, then its clockwise holes. A ring does not repeat its first point. */
export type Polygon = z.infer<typeof Polygon>;

const PlanObject = z.object({ id: ObjectId, polygons: z.array(Polygon) });

export const PlanSpace = PlanObject.extend({
  name: z.string().nullable(),
  longName: z.string().nullable(),
  storey: ObjectId.meta({ description: "The plan's storey, or one nested in it." }),
  area: z.number().meta({ description: 'In m², without the holes.' }),
  bottom: z.number().meta({ description: 'The world z of its floor.' }),
  top: z.number().nullable().meta({ description: 'Null for a FootPrint with no storey above it.' }),
  label: z
    .object({ point: PlanPoint, width: z.number(), height: z.number() })
    .meta({ description: 'A point well inside, and the free width and height centred on it.' }),
}).meta({ id: 'PlanSpace' });
/**
 * A plan draws a space with these polygons. `area` is in m², and `bottom` and `top` are world heights. `label` gives a
 * point well inside, and the free width and height centred on it.
 */
export type PlanSpace = z.infer<typeof PlanSpace>;

export const PlanElement = PlanObject.extend({
  class: z.string(),
  sills: z
    .array(Polygon)
    .optional()
    .meta({ description: 'What is seen of a wall under its windows. Paint these first.' }),
  swings: z
    .array(Line)
    .optional()
    .meta({ description: 'For each leaf of a door: its hinge, then its arc from open to shut.' }),
}).meta({ id: 'PlanElement' });
/**
 * A plan draws an element, such as a wall or a door, with these polygons. `sills` are what is seen of a wall under its
 * windows, and are painted first. `swings` give each door leaf's hinge, then its arc from open to shut.
 */
export type PlanElement = z.infer<typeof PlanElement>;

export const PlanStair = PlanObject.extend({
  treads: z.array(Line).meta({ description: 'The outline of each tread and landing, as a ring, lowest first.' }),
  walkingLine: Line.optional().meta({ description: 'Points upward.' }),
  ascent: Line.optional().meta({
    description: 'Where the file gives no walking line: up through the middles of the treads.',
  }),
  arriving: z.literal(true).optional().meta({ description: 'It comes up from a storey below.' }),
}).meta({ id: 'PlanStair' });
/**
 * A plan draws a stair with these polygons, and its `treads` lowest first. `walkingLine` points upward, and `ascent`
 * stands in where the file gives none. An `arriving` stair comes up from a storey below.
 */
export type PlanStair = z.infer<typeof PlanStair>;

export const Plan = z
  .object({
    revision: Uuid,
    storey: ObjectId,
    elevation: z.number().meta({ description: "The world z of the storey's floor." }),
    bounds: z
      .object({ min: PlanPoint, max: PlanPoint })
      .nullable()
      .meta({ description: 'Null when nothing is drawn.' }),
    outline: z.array(Polygon).meta({ description: "The storey's own FootPrint or Body, if it has one." }),
    spaces: z.array(PlanSpace).meta({ description: 'Largest first, so that a space in another is painted over it.' }),
    elements: z.array(PlanElement),
    stairs: z.array(PlanStair).meta({ description: 'Those that arrive come first.' }),
  })
  .meta({ id: 'Plan' });
/**
 * This is the plan of one storey, in world coordinates and metres. `spaces` come largest first, which is the order to
 * paint them in, and `bounds` is null when nothing is drawn.
 */
export type Plan = z.infer<typeof Plan>;

export const PlanQuery = z.object({ revision: Uuid.optional().meta({ description: 'Defaults to the current one.' }) });
export type PlanQuery = z.infer<typeof PlanQuery>;

export const Bounds = z.object({ min: Point, max: Point });
/** Bounds are a box along the world's axes, in metres, with Z up. */
export type Bounds = z.infer<typeof Bounds>;
