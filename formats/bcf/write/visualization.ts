import type { BcfVersion } from '../../../core/schemas/bcf.ts';
import type { Point } from '../../../core/schemas/common.ts';
import type { Camera, Component, StoredImage } from '../../../core/schemas/viewpoints.ts';
import { leaf, type Tag, tag, wrapIfAny } from '../../xml/write.ts';
import { fieldOfViewIn, scaleOf } from '../cameras.ts';
import type { TopicViewpoint } from '../topic.ts';
import { imageExtensionOf, isGlobalId } from '../values.ts';
import { textTag } from './text.ts';

export const bitmapName = (image: StoredImage): string => `bitmap-${image.id}.${imageExtensionOf(image)}`;

const pointTag = (name: string, [x, y, z]: Point): Tag => tag(name, {}, leaf('X', x), leaf('Y', y), leaf('Z', z));

/** An id that is not a GlobalId does not fit the attribute, and goes where a tool's own ids go. */
const componentTags = (components: Component[] = []): Tag[] =>
  components.map(({ id, originatingSystem, authoringToolId }) =>
    tag(
      'Component',
      { IfcGuid: isGlobalId(id) ? id : undefined },
      textTag('OriginatingSystem', originatingSystem),
      textTag('AuthoringToolId', authoringToolId ?? (isGlobalId(id) ? undefined : id)),
    ),
  );

function componentsTag({ selection, visibility, coloring = [] }: TopicViewpoint, version: BcfVersion): Tag | undefined {
  const colors = coloring
    .filter(({ components }) => components.length)
    .map(({ color, components }) => {
      const members = componentTags(components);
      return tag(
        'Color',
        { Color: color.toUpperCase() },
        version === '3.0' ? wrapIfAny('Components', members) : members,
      );
    });
  if (!selection?.length && !visibility && !colors.length) return undefined;
  const hintAttributes = {
    SpacesVisible: visibility?.spaces,
    SpaceBoundariesVisible: visibility?.spaceBoundaries,
    OpeningsVisible: visibility?.openings,
  };
  const hints = Object.values(hintAttributes).some((hint) => hint !== undefined)
    ? tag('ViewSetupHints', hintAttributes)
    : undefined;
  return tag(
    'Components',
    {},
    version === '2.1' ? hints : undefined,
    wrapIfAny('Selection', componentTags(selection)),
    // Visibility is always written, because readers disagree on what its absence means.
    tag(
      'Visibility',
      { DefaultVisibility: visibility?.default ?? true },
      version === '3.0' ? hints : undefined,
      wrapIfAny('Exceptions', componentTags(visibility?.exceptions)),
    ),
    wrapIfAny('Coloring', colors),
  );
}

function cameraTag(camera: Camera, version: BcfVersion): Tag {
  const angle = fieldOfViewIn(version, camera);
  return tag(
    camera.kind === 'perspective' ? 'PerspectiveCamera' : 'OrthogonalCamera',
    {},
    pointTag('CameraViewPoint', camera.position),
    pointTag('CameraDirection', camera.direction),
    pointTag('CameraUpVector', camera.up),
    camera.kind === 'perspective'
      ? leaf('FieldOfView', version === '2.1' ? Math.min(Math.max(angle, 45), 60) : angle)
      : leaf('ViewToWorldScale', scaleOf(camera)),
    leaf('AspectRatio', version === '3.0' ? (camera.aspectRatio ?? 1) : undefined),
  );
}

/** Builds the content of a `.bcfv` file. In 3.0 the viewpoint must have a camera. */
export function visualizationTag(viewpoint: TopicViewpoint, version: BcfVersion): Tag {
  const { id, camera, lines = [], clippingPlanes = [], bitmaps = [] } = viewpoint;
  const bitmapTags = bitmaps.map(({ image, location, normal, up, height }) =>
    tag(
      'Bitmap',
      {},
      version === '3.0'
        ? leaf('Format', imageExtensionOf(image))
        : leaf('Bitmap', imageExtensionOf(image).toUpperCase()),
      leaf('Reference', bitmapName(image)),
      [pointTag('Location', location), pointTag('Normal', normal), pointTag('Up', up)],
      leaf('Height', height),
    ),
  );
  const lineTags = lines.map(({ start, end }) =>
    tag('Line', {}, pointTag('StartPoint', start), pointTag('EndPoint', end)),
  );
  const planeTags = clippingPlanes.map(({ location, direction }) =>
    tag('ClippingPlane', {}, pointTag('Location', location), pointTag('Direction', direction)),
  );
  return tag(
    'VisualizationInfo',
    { Guid: id },
    componentsTag(viewpoint, version),
    camera && cameraTag(camera, version),
    wrapIfAny('Lines', lineTags),
    wrapIfAny('ClippingPlanes', planeTags),
    version === '3.0' ? wrapIfAny('Bitmaps', bitmapTags) : bitmapTags,
  );
}
