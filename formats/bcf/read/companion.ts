import { invalid } from '../../../core/problem.ts';
import { COMPANION_FILE_NAME, CompanionFile } from '../companion.ts';
import { nodeOfPin, type Topic } from '../topic.ts';
import { PLACEHOLDER_TYPE, timeFrom } from '../values.ts';
import type { TopicContext } from './context.ts';
import { type ArchiveFile, readFileBytes } from './files.ts';

async function readCompanionFile(file: ArchiveFile): Promise<CompanionFile> {
  const bytes = await readFileBytes(file);
  try {
    return CompanionFile.parse(JSON.parse(new TextDecoder().decode(bytes)));
  } catch {
    throw invalid('invalid', 'It is not in a form that this release knows.');
  }
}

/** Restores what an export of ours had to change or leave out, wherever no other tool has changed the value since. */
export async function applyCompanionFile(
  topic: Topic<ArchiveFile>,
  { archive, folder, warnings }: TopicContext,
): Promise<void> {
  const file = archive.files.atPath(`${folder}/${COMPANION_FILE_NAME}`);
  const companion = file && (await warnings.attempt(file, readCompanionFile));
  if (!companion) return;
  const { fields } = topic;
  topic.pin = companion.pin;
  topic.expects = companion.expects;
  // A tool may keep this file from one export and take the markup from another, so the markup's link counts first.
  const { project, exportedAt } = topic.origin ?? companion.origin;
  topic.origin = { project, exportedAt, viewpoints: companion.viewpoints.map(({ id }) => id) };
  if (companion.pinInHeader && topic.pin && topic.extras.files[0]?.spatialElement === nodeOfPin(topic.pin))
    topic.extras.files.shift();
  if (companion.untyped && fields.type === PLACEHOLDER_TYPE) fields.type = null;
  if (companion.due && fields.due && timeFrom(companion.due) === fields.due) fields.due = companion.due;
  const viewpoints = new Map(topic.viewpoints.map((viewpoint) => [viewpoint.id, viewpoint]));
  for (const { id, lens, hasVisibility } of companion.viewpoints) {
    const viewpoint = viewpoints.get(id);
    if (!viewpoint) continue;
    if (!hasVisibility && !viewpoint.visibility?.exceptions.length) delete viewpoint.visibility;
    if (!lens) delete viewpoint.camera;
    else if (viewpoint.camera) {
      const { kind, position, direction, up } = viewpoint.camera;
      viewpoint.camera = { kind, position, direction, up, ...lens };
    }
  }
}
