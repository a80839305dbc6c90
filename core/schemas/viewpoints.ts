import * as z from 'zod';
import { Point, Text, Timestamp, Uuid } from './common.ts';

export const Camera = z
  .object({
    kind: z.enum(['perspective', 'orthogonal']),
    position: Point,
    direction: Point,
    up: Point,
    fieldOfView: z.number().optional().meta({ description: 'Perspective: vertical, in degrees.' }),
    scale: z.number().optional().meta({ description: 'Orthogonal: the height of the view, in metres.' }),
    aspectRatio: z.number().positive().optional(),
  })
  .meta({ id: 'Camera' });
/**
 * A viewpoint's camera stands in world coordinates. A perspective one has a vertical `fieldOfView` in degrees, and an
 * orthogonal one a `scale`, which is the height of the view in metres.
 */
export type Camera = z.infer<typeof Camera>;

export const Component = z.object({
  id: Text.optional().meta({ description: 'A GlobalId.' }),
  originatingSystem: Text.optional(),
  authoringToolId: Text.optional(),
});
/** A viewpoint names an object by its GlobalId in `id`, or by the id that its authoring tool gave it. */
export type Component = z.infer<typeof Component>;

export const ImageType = z.enum(['image/png', 'image/jpeg']);
export type ImageType = z.infer<typeof ImageType>;

export const StoredImage = z.object({ id: Uuid, type: ImageType, size: z.number() });
/** This describes an image that is kept in R2 under its issue. */
export type StoredImage = z.infer<typeof StoredImage>;

const View = z.object({
  camera: Camera.optional(),
  selection: z.array(Component).optional(),
  visibility: z
    .object({
      default: z.boolean(),
      exceptions: z.array(Component),
      spaces: z.boolean().optional(),
      spaceBoundaries: z.boolean().optional(),
      openings: z.boolean().optional(),
    })
    .optional(),
  coloring: z
    .array(
      z.object({
        color: z.string().regex(/^([0-9a-fA-F]{2}){3,4}$/, 'must be RRGGBB or AARRGGBB'),
        components: z.array(Component),
      }),
    )
    .optional(),
  clippingPlanes: z.array(z.object({ location: Point, direction: Point })).optional(),
  lines: z.array(z.object({ start: Point, end: Point })).optional(),
  index: z.number().int().optional(),
});

export const NewViewpoint = View.extend({
  id: Uuid.optional(),
  snapshot: z.base64().optional().meta({ description: 'A PNG or JPEG image.' }),
}).meta({ id: 'NewViewpoint' });
/**
 * A new viewpoint has any parts of a BCF view, such as a camera and a selection. `snapshot` is a PNG or JPEG image in
 * base64.
 */
export type NewViewpoint = z.infer<typeof NewViewpoint>;

export const Viewpoint = View.extend({
  id: Uuid,
  author: z.string(),
  createdAt: Timestamp,
  snapshot: StoredImage.optional(),
  bitmaps: z
    .array(z.object({ image: StoredImage, location: Point, normal: Point, up: Point, height: z.number() }))
    .optional(),
}).meta({ id: 'Viewpoint' });
/**
 * A viewpoint is a view of the model that is kept with an issue, as in BCF. `project.issues.snapshot` downloads the
 * image that `snapshot` describes.
 */
export type Viewpoint = z.infer<typeof Viewpoint>;
