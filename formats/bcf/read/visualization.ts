import { withoutUndefined } from '../../../core/json.ts';
import type { Point } from '../../../core/schemas/common.ts';
import type { Camera } from '../../../core/schemas/viewpoints.ts';
import { childrenOf, type XmlElement } from '../../xml/parse.ts';
import { type Bitmap, nonEmpty, type TopicViewpoint } from '../topic.ts';
import { readComponents } from './components.ts';
import type { TopicContext } from './context.ts';
import { childNumber, childrenNamed, childText, firstChild, listItems } from './elements.ts';
import type { ArchiveFile } from './files.ts';

function readPoint(parent: XmlElement, name: string): Point | undefined {
  const element = firstChild(parent, name);
  const coordinates = ['X', 'Y', 'Z'].map((axis) => childNumber(element, axis));
  return coordinates.includes(undefined) ? undefined : (coordinates as Point);
}

const ifPositive = (value: number | undefined): number | undefined => (value && value > 0 ? value : undefined);

function cameraFrom(element: XmlElement, kind: Camera['kind']): Camera | undefined {
  const position = readPoint(element, 'CameraViewPoint');
  const direction = readPoint(element, 'CameraDirection');
  const up = readPoint(element, 'CameraUpVector');
  if (!position || !direction?.some(Boolean) || !up) return undefined;
  return withoutUndefined({
    kind,
    position,
    direction,
    up,
    // 2.x measures the angle horizontally, but has no aspect ratio; with the assumed 1, both angles are the same.
    fieldOfView: ifPositive(childNumber(element, 'FieldOfView')),
    scale: ifPositive(childNumber(element, 'ViewToWorldScale')),
    aspectRatio: ifPositive(childNumber(element, 'AspectRatio')),
  });
}

/** Reads the content of a `.bcfv` file. */
export function readVisualization(root: XmlElement, context: TopicContext): Omit<TopicViewpoint<ArchiveFile>, 'id'> {
  const { warnings } = context;
  const readEach = <Item>(
    what: string,
    elements: XmlElement[],
    read: (element: XmlElement) => Item | undefined,
  ): Item[] =>
    elements
      .filter((element) => childrenOf(element).length)
      .flatMap((element) => read(element) ?? warnings.add('bad-geometry', `An incomplete ${what} was left out.`) ?? []);

  const cameras = [
    ...readEach('camera', childrenNamed(root, 'PerspectiveCamera'), (element) => cameraFrom(element, 'perspective')),
    ...readEach('camera', childrenNamed(root, 'OrthogonalCamera'), (element) => cameraFrom(element, 'orthogonal')),
  ];
  const lines = readEach('line', listItems(root, 'Lines', 'Line'), (line) => {
    const [start, end] = [readPoint(line, 'StartPoint'), readPoint(line, 'EndPoint')];
    return start && end && { start, end };
  });
  const planes = readEach('clipping plane', listItems(root, 'ClippingPlanes', 'ClippingPlane'), (plane) => {
    const [location, direction] = [readPoint(plane, 'Location'), readPoint(plane, 'Direction')];
    return location && direction && { location, direction };
  });
  const bitmaps = readEach(
    'bitmap',
    listItems(root, 'Bitmaps', 'Bitmap'),
    (bitmap): Bitmap<ArchiveFile> | undefined => {
      const image = context.findFile(childText(bitmap, 'Reference'));
      const [location, normal, up] = ['Location', 'Normal', 'Up'].map((name) => readPoint(bitmap, name));
      return (
        image && location && normal && up && { image, location, normal, up, height: childNumber(bitmap, 'Height') ?? 1 }
      );
    },
  );
  return withoutUndefined({
    camera: cameras[0],
    ...readComponents(firstChild(root, 'Components'), context.majorVersion >= 3, warnings),
    lines: nonEmpty(lines),
    clippingPlanes: nonEmpty(planes),
    bitmaps: nonEmpty(bitmaps),
  });
}
