import { derivedId } from '../../../core/ids.ts';
import { withoutUndefined } from '../../../core/json.ts';
import { formatBytes, formatCount } from '../../../core/limits.ts';
import type { XmlElement } from '../../xml/parse.ts';
import type { TopicViewpoint } from '../topic.ts';
import { guidFrom } from '../values.ts';
import type { TopicContext } from './context.ts';
import { attribute, integer, text } from './elements.ts';
import { type ArchiveFile, baseName, xmlOf } from './files.ts';
import { readVisualization } from './visualization.ts';

/** A topic is merged as a whole, so all its viewpoints are in memory at once. */
const MOST_VIEW_BYTES = 24 * 1024 * 1024;
const MOST_VIEWPOINTS = 1000;

interface Listing {
  guid?: string;
  view?: ArchiveFile;
  snapshot?: ArchiveFile;
  index?: number;
}

/** Returns the id of a comment or viewpoint: its GUID, or one that is the same whenever this topic is read. */
export const memberId = async (topic: string, written: string): Promise<string> =>
  guidFrom(written) ?? (await derivedId(topic, written));

function listings(elements: XmlElement[], context: TopicContext): Listing[] {
  const named = elements
    .filter((element) => attribute(element, 'Guid') || element.text.trim())
    .map((element) => ({
      guid: attribute(element, 'Guid'),
      view: context.find(text(element, 'Viewpoint')),
      snapshot: context.find(text(element, 'Snapshot')),
      index: integer(element, 'Index'),
    }));
  if (named.length) return named;
  // BCF 1.0 has no list, and some later writers still rely on the file names.
  const files = context.shared.files.within(context.folder);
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
  let unread = MOST_VIEW_BYTES;
  for (const [position, { guid, view, snapshot, index }] of listings(elements, context).entries()) {
    unread -= view?.size ?? 0;
    if (unread < 0 || position === MOST_VIEWPOINTS) {
      context.warnings.add(
        'too-large',
        `A topic may bring ${formatCount(MOST_VIEWPOINTS)} viewpoints and ${formatBytes(MOST_VIEW_BYTES)} of them. ` +
          'The rest were left out.',
      );
      break;
    }
    const root = view && (await context.warnings.attempt(view, xmlOf));
    const id = await memberId(topic, guid ?? attribute(root, 'Guid') ?? `viewpoint ${position}`);
    if (!viewpoints.has(id))
      viewpoints.set(id, withoutUndefined({ id, ...(root && readVisualization(root, context)), snapshot, index }));
  }
  return [...viewpoints.values()];
}
