import { derivedId } from '../../../core/ids.ts';
import { withoutUndefined } from '../../../core/json.ts';
import { formatBytes, formatCount } from '../../../core/limits.ts';
import type { XmlElement } from '../../xml/parse.ts';
import type { TopicViewpoint } from '../topic.ts';
import { guidFrom } from '../values.ts';
import type { TopicContext } from './context.ts';
import { attribute, childInteger, childText } from './elements.ts';
import { type ArchiveFile, baseName, readXmlFile } from './files.ts';
import { readVisualization } from './visualization.ts';

/** A topic is merged as a whole, so all its viewpoints are in memory at once. */
const MAX_VIEWPOINT_BYTES = 24 * 1024 * 1024;
const MAX_VIEWPOINTS = 1000;

interface ListedViewpoint {
  guid?: string;
  view?: ArchiveFile;
  snapshot?: ArchiveFile;
  index?: number;
}

/** Returns the id of a comment or viewpoint: its GUID, or one that is the same whenever this topic is read. */
export const commentOrViewpointId = async (topic: string, written: string): Promise<string> =>
  guidFrom(written) ?? (await derivedId(topic, written));

function listViewpoints(elements: XmlElement[], context: TopicContext): ListedViewpoint[] {
  const listed = elements
    .filter((element) => attribute(element, 'Guid') || element.text.trim())
    .map((element) => ({
      guid: attribute(element, 'Guid'),
      view: context.findFile(childText(element, 'Viewpoint')),
      snapshot: context.findFile(childText(element, 'Snapshot')),
      index: childInteger(element, 'Index'),
    }));
  if (listed.length) return listed;
  // BCF 1.0 has no list, and some later writers still rely on the file names.
  const files = context.archive.files.inFolder(context.folder);
  const snapshot = files.find(({ name }) => /^snapshot\.(png|jpe?g)$/i.test(baseName(name)));
  const views = files.filter(({ name }) => /\.bcfv$/i.test(name));
  const main = views.find(({ name }) => /^viewpoint\./i.test(baseName(name))) ?? views[0];
  const others = views.filter((view) => view !== main).map((view) => ({ view }));
  return main || snapshot ? [{ view: main, snapshot }, ...others] : [];
}

export async function readViewpoints(
  topic: string,
  elements: XmlElement[],
  context: TopicContext,
): Promise<TopicViewpoint<ArchiveFile>[]> {
  const viewpoints = new Map<string, TopicViewpoint<ArchiveFile>>();
  let remainingBytes = MAX_VIEWPOINT_BYTES;
  for (const [position, { guid, view, snapshot, index }] of listViewpoints(elements, context).entries()) {
    remainingBytes -= view?.size ?? 0;
    if (remainingBytes < 0 || position === MAX_VIEWPOINTS) {
      context.warnings.add(
        'too-large',
        `A topic may bring ${formatCount(MAX_VIEWPOINTS)} viewpoints and ${formatBytes(MAX_VIEWPOINT_BYTES)} of them. ` +
          'The rest were left out.',
      );
      break;
    }
    const root = view && (await context.warnings.attempt(view, readXmlFile));
    const id = await commentOrViewpointId(topic, guid ?? attribute(root, 'Guid') ?? `viewpoint ${position}`);
    if (!viewpoints.has(id))
      viewpoints.set(id, withoutUndefined({ id, ...(root && readVisualization(root, context)), snapshot, index }));
  }
  return [...viewpoints.values()];
}
