import * as z from 'zod';
import { withoutUndefined } from '../../../../../core/json.ts';
import { type Point, Text } from '../../../../../core/schemas/common.ts';
import type { Camera, Component, StoredImage } from '../../../../../core/schemas/viewpoints.ts';
import { nonEmpty, type TopicViewpoint } from '../../../../../formats/bcf/topic.ts';
import { colorFrom, globalIdFrom } from '../../../../../formats/bcf/values.ts';
import { Guid, listOf, optional, textParsedBy } from './values.ts';

const MAX_BITMAPS = 100;

// Some clients' serialisers leave out a zero.
const Coordinate = z.number().default(0);
const Vector = z.object({ x: Coordinate, y: Coordinate, z: Coordinate }).transform(({ x, y, z }): Point => [x, y, z]);
const Direction = Vector.refine((vector) => vector.some(Boolean), 'must not be zero');
const Flag = optional(z.boolean());

const Components = listOf(
  z
    .object({ ifc_guid: optional(Text), originating_system: optional(Text), authoring_tool_id: optional(Text) })
    .transform(
      ({ ifc_guid, originating_system, authoring_tool_id }): Component =>
        withoutUndefined({
          id: ifc_guid && globalIdFrom(ifc_guid),
          originatingSystem: originating_system,
          authoringToolId: authoring_tool_id,
        }),
    ),
);

const cameraSchema = (kind: Camera['kind']) =>
  z
    .object({
      camera_view_point: Vector,
      camera_direction: Direction,
      camera_up_vector: Direction,
      field_of_view: optional(z.number().positive().lt(180)),
      view_to_world_scale: optional(z.number().positive()),
      aspect_ratio: optional(z.number().nonnegative()),
    })
    .transform(
      (camera): Camera =>
        withoutUndefined({
          kind,
          position: camera.camera_view_point,
          direction: camera.camera_direction,
          up: camera.camera_up_vector,
          fieldOfView: camera.field_of_view,
          scale: camera.view_to_world_scale,
          aspectRatio: camera.aspect_ratio || undefined,
        }),
    );

const Visibility = z
  .object({
    default_visibility: Flag,
    exceptions: Components,
    view_setup_hints: optional(
      z.object({ spaces_visible: Flag, space_boundaries_visible: Flag, openings_visible: Flag }),
    ),
  })
  .transform(({ default_visibility = false, exceptions, view_setup_hints: hints }) =>
    withoutUndefined({
      default: default_visibility,
      exceptions,
      spaces: hints?.spaces_visible,
      spaceBoundaries: hints?.space_boundaries_visible,
      openings: hints?.openings_visible,
    }),
  );

export const ViewpointBody = z.object({
  guid: optional(Guid),
  index: optional(z.int32()),
  perspective_camera: optional(cameraSchema('perspective')),
  orthogonal_camera: optional(cameraSchema('orthogonal')),
  lines: listOf(z.object({ start_point: Vector, end_point: Vector })),
  clipping_planes: listOf(z.object({ location: Vector, direction: Direction })),
  bitmaps: listOf(
    z.object({ bitmap_data: z.string(), location: Vector, normal: Vector, up: Vector, height: z.number() }),
  ).refine((bitmaps) => bitmaps.length <= MAX_BITMAPS, `a viewpoint has at most ${MAX_BITMAPS} bitmaps`),
  snapshot: optional(z.object({ snapshot_data: optional(z.string()) })),
  components: optional(
    z.object({
      selection: Components,
      coloring: listOf(
        z.object({ color: textParsedBy(colorFrom, 'must be RRGGBB or AARRGGBB'), components: Components }),
      ),
      visibility: optional(Visibility),
    }),
  ),
});

export function viewpointOf(
  body: z.infer<typeof ViewpointBody>,
  imageOf: (base64: string) => StoredImage,
): Omit<TopicViewpoint, 'id'> {
  const { selection = [], coloring = [], visibility } = body.components ?? {};
  const snapshot = body.snapshot?.snapshot_data;
  return withoutUndefined({
    index: body.index,
    camera: body.perspective_camera ?? body.orthogonal_camera,
    selection: nonEmpty(selection),
    visibility,
    coloring: nonEmpty(coloring),
    lines: nonEmpty(body.lines.map((line) => ({ start: line.start_point, end: line.end_point }))),
    clippingPlanes: nonEmpty(body.clipping_planes),
    bitmaps: nonEmpty(
      body.bitmaps.map(({ bitmap_data, ...placement }) => ({ ...placement, image: imageOf(bitmap_data) })),
    ),
    snapshot: snapshot === undefined ? undefined : imageOf(snapshot),
  });
}
