import { formatBytes } from '../../../core/limits.ts';
import { Problem, resultOrProblem } from '../../../core/problem.ts';
import type { Principal } from '../../../core/roles.ts';
import type { BcfWarning } from '../../../core/schemas/bcf.ts';
import type { Component } from '../../../core/schemas/viewpoints.ts';
import { isPinViewpoint } from '../../../formats/bcf/pin-viewpoint.ts';
import type { TopicViewpoint } from '../../../formats/bcf/topic.ts';
import { ownOrigin, type TopicOutline } from '../../../formats/bcf/topic-outline.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { IssueStore } from '../issues/issue-store.ts';
import { MAX_VIEWPOINT_BYTES, type ViewpointStore } from '../issues/viewpoint-store.ts';
import type { TopicStates } from './states.ts';

const withoutAuthoringTools = (components: Component[]): Component[] =>
  components.map((component) => (component.id ? { id: component.id } : component));

/** Yields the whole viewpoint and then ever smaller versions of it, each with the words for what it leaves out. */
function* versionsByDecreasingSize(viewpoint: TopicViewpoint): Generator<[TopicViewpoint, string?]> {
  yield [viewpoint];
  const { selection, visibility, coloring, lines, ...rest } = viewpoint;
  const withIdsOnly = {
    ...viewpoint,
    selection: selection && withoutAuthoringTools(selection),
    visibility: visibility && { ...visibility, exceptions: withoutAuthoringTools(visibility.exceptions) },
    coloring: coloring?.map(({ color, components }) => ({ color, components: withoutAuthoringTools(components) })),
  };
  yield [withIdsOnly, "its components' authoring tools"];
  yield [{ ...rest, selection: withIdsOnly.selection }, 'its visibility, colouring and lines'];
  yield [rest, 'its components and lines'];
}

const tooLargeWarning = (omitted: string): BcfWarning => ({
  code: 'too-large',
  detail: `A viewpoint is over the limit of ${formatBytes(MAX_VIEWPOINT_BYTES)}, and was kept without ${omitted}.`,
});

interface ViewpointMergeResult {
  addedIds: string[];
  warnings: BcfWarning[];
}

interface Dependencies {
  address: ProjectAddress;
  issues: IssueStore;
  viewpoints: ViewpointStore;
  states: TopicStates;
}

/** Merges an imported topic's viewpoints into its issue. Viewpoints never change, so it only adds. */
export class ViewpointMerger {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  /**
   * Returns the ids of the topic's viewpoints that the issue lacks. It leaves out those that were deleted from the
   * issue, and those that an export made of its pin unless a comment refers to them.
   */
  missingIds(topic: TopicOutline): string[] {
    const { address, issues, viewpoints, states } = this.#deps;
    if (!issues.find(topic.id)) return topic.viewpoints;
    const seenBefore = [
      ...(states.get(topic.id).importedViewpoints ?? []),
      ...(ownOrigin(topic, address.project)?.viewpoints ?? []),
    ];
    const isNeeded = (id: string): boolean =>
      isPinViewpoint(topic.id, id) ? topic.commentedViewpoints.includes(id) : !seenBefore.includes(id);
    return topic.viewpoints.filter((id) => isNeeded(id) && !viewpoints.find(topic.id, id));
  }

  /** Stores the largest version of each viewpoint that fits. */
  merge(issue: string, incoming: TopicViewpoint[], { user }: Principal, now: string): ViewpointMergeResult {
    const { viewpoints } = this.#deps;
    const result: ViewpointMergeResult = { addedIds: [], warnings: [] };
    for (const viewpoint of incoming)
      for (const [version, omitted] of versionsByDecreasingSize(viewpoint)) {
        const record = { ...version, author: user.id, createdAt: now };
        if (resultOrProblem(() => viewpoints.add(issue, record, user)) instanceof Problem) continue;
        if (omitted) result.warnings.push(tooLargeWarning(omitted));
        result.addedIds.push(viewpoint.id);
        break;
      }
    return result;
  }
}
