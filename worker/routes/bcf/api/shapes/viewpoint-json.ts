import type { BcfVersion } from '../../../../../core/schemas/bcf.ts';
import type { Point } from '../../../../../core/schemas/common.ts';
import type { Camera, Component, Viewpoint } from '../../../../../core/schemas/viewpoints.ts';
import { fieldOfViewIn, scaleOf } from '../../../../../formats/bcf/cameras.ts';
import { imageExtensionOf } from '../../../../../formats/bcf/values.ts';

const vectorJson = ([x, y, z]: Point): object => ({ x, y, z });

function cameraJson(camera: Camera, version: BcfVersion): object {
  const common = {
    camera_view_point: vectorJson(camera.position),
    camera_direction: vectorJson(camera.direction),
    camera_up_vector: vectorJson(camera.up),
    ...(version === '3.0' && { aspect_ratio: camera.aspectRatio ?? 1 }),
  };
  return camera.kind === 'perspective'
    ? { perspective_camera: { ...common, field_of_view: fieldOfViewIn(version, camera) } }
    : { orthogonal_camera: { ...common, view_to_world_scale: scaleOf(camera) } };
}

export const viewpointJson = (viewpoint: Viewpoint, version: BcfVersion): object => ({
  guid: viewpoint.id,
  index: viewpoint.index,
  ...(viewpoint.camera && cameraJson(viewpoint.camera, version)),
  lines: (viewpoint.lines ?? []).map(({ start, end }) => ({
    start_point: vectorJson(start),
    end_point: vectorJson(end),
  })),
  clipping_planes: (viewpoint.clippingPlanes ?? []).map(({ location, direction }) => ({
    location: vectorJson(location),
    direction: vectorJson(direction),
  })),
  bitmaps: (viewpoint.bitmaps ?? []).map(({ image, location, normal, up, height }) => ({
    guid: image.id,
    bitmap_type: imageExtensionOf(image),
    location: vectorJson(location),
    normal: vectorJson(normal),
    up: vectorJson(up),
    height,
  })),
  snapshot: viewpoint.snapshot && { snapshot_type: imageExtensionOf(viewpoint.snapshot) },
});

export const componentsJson = (components: Component[] = []): object[] =>
  components.map(({ id, originatingSystem, authoringToolId }) => ({
    ifc_guid: id,
    originating_system: originatingSystem,
    authoring_tool_id: authoringToolId,
  }));

export const coloringJson = ({ coloring = [] }: Viewpoint): object[] =>
  coloring.map(({ color, components }) => ({ color, components: componentsJson(components) }));

export const visibilityJson = ({ visibility }: Viewpoint): object => ({
  default_visibility: visibility?.default ?? true,
  exceptions: componentsJson(visibility?.exceptions),
  view_setup_hints: {
    spaces_visible: visibility?.spaces ?? false,
    space_boundaries_visible: visibility?.spaceBoundaries ?? false,
    openings_visible: visibility?.openings ?? false,
  },
});
