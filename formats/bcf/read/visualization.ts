import { withoutUndefined } from '../../../core/json.ts';
import type { Point } from '../../../core/schemas/common.ts';
import type { Camera } from '../../../core/schemas/viewpoints.ts';
import { childrenOf, type XmlElement } from '../../xml/parse.ts';
import { type Bitmap, orNone, type TopicViewpoint } from '../topic.ts';
import { readComponents } from './components.ts';
import type { TopicContext } from './context.ts';
import { all, first, listed, number, text } from './elements.ts';
import type { ArchiveFile } from './files.ts';

function point(parent: XmlElement, name: string): Point | undefined {
  const element = first(parent, name);
  const coordinates = ['X', 'Y', 'Z'].map((axis) => number(element, axis));
  return coordinates.includes(undefined) ? undefined : (coordinates as Point);
}

const positive = (value: number | undefined): number | undefined => (value && value > 0 ? value : undefined);

function cameraFrom(element: XmlElement, kind: Camera['kind']): Camera | undefined {
  const position = point(element, 'CameraViewPoint');
  const direction = point(element, 'CameraDirection');
  const up = point(element, 'CameraUpVector');
  if (!position || !direction?.some(Boolean) || !up) return undefined;
  return withoutUndefined({
    kind,
    position,
    direction,
    up,
    // 2.x measures the angle horizontally, but has no aspect ratio; with the assumed 1, both angles are the same.
    fieldOfView: positive(number(element, 'FieldOfView')),
    scale: positive(number(element, 'ViewToWorldScale')),
    aspectRatio: positive(number(element, 'AspectRatio')),
  });
}

/** Reads the content of a `.bcfv` file. */
export function readVisualization(root: XmlElement, context: TopicContext): Omit<TopicViewpoint<ArchiveFile>, 'id'> {
  const { warnings } = context;
  const each = <Item>(what: string, elements: XmlElement[], read: (element: XmlElement) => Item | undefined): Item[] =>
    elements
      .filter((element) => childrenOf(element).length)
      .flatMap((element) => read(element) ?? warnings.add('bad-geometry', `An incomplete ${what} was left out.`) ?? []);

  const cameras = [
    ...each('camera', all(root, 'PerspectiveCamera'), (element) => cameraFrom(element, 'perspective')),
    ...each('camera', all(root, 'OrthogonalCamera'), (element) => cameraFrom(element, 'orthogonal')),
  ];
  const lines = each('line', listed(root, 'Lines', 'Line'), (line) => {
    const [start, end] = [point(line, 'StartPoint'), point(line, 'EndPoint')];
    return start && end && { start, end };
  });
  const planes = each('clipping plane', listed(root, 'ClippingPlanes', 'ClippingPlane'), (plane) => {
    const [location, direction] = [point(plane, 'Location'), point(plane, 'Direction')];
    return location && direction && { location, direction };
  });
  const bitmaps = each('bitmap', listed(root, 'Bitmaps', 'Bitmap'), (bitmap): Bitmap<ArchiveFile> | undefined => {
    const image = context.find(text(bitmap, 'Reference'));
    const [location, normal, up] = ['Location', 'Normal', 'Up'].map((name) => point(bitmap, name));
    return image && location && normal && up && { image, location, normal, up, height: number(bitmap, 'Height') ?? 1 };
  });
  return withoutUndefined({
    camera: cameras[0],
    ...readComponents(first(root, 'Components'), context.major >= 3, warnings),
    lines: orNone(lines),
    clippingPlanes: orNone(planes),
    bitmaps: orNone(bitmaps),
  });
}
