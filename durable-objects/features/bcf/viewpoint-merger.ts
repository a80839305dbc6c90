import { Problem, resultOrProblem } from '../../../core/problem.ts';
import type { Component } from '../../../core/schemas/viewpoints.ts';
import { isPinViewpoint } from '../../../formats/bcf/pin-viewpoint.ts';
import { pinSelection, type ViewpointSelection } from '../../../formats/bcf/selections.ts';
import type { TopicViewpoint } from '../../../formats/bcf/topic.ts';
import { ownOrigin, type TopicOutline, topicOutlineOf } from '../../../formats/bcf/topic-outline.ts';
import type { IncomingTopic } from '../../contracts/bcf.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { IssueStore } from '../issues/issue-store.ts';
import type { ViewpointStore } from '../issues/viewpoint-store.ts';
import type { TopicStates } from './states.ts';
import type { TopicMerge } from './topic-merge.ts';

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
    const { viewpoints } = this.#deps;
    if (this.#isNew(topic.id)) return topic.viewpoints;
    const seenBefore = this.#seenBefore(topic);
    const isNeeded = (id: string): boolean =>
      isPinViewpoint(topic.id, id) ? topic.commentedViewpoints.includes(id) : !seenBefore.has(id);
    return topic.viewpoints.filter((id) => isNeeded(id) && !viewpoints.find(topic.id, id));
  }

  /** Leaves out the selections of viewpoints that were made here, which bring nothing new when they come back. */
  foreignSelections(topic: IncomingTopic): ViewpointSelection[] {
    const { viewpoints, states } = this.#deps;
    if (this.#isNew(topic.id)) return topic.selections;
    const seenBefore = this.#seenBefore(topic);
    const { importedViewpoints = [] } = states.get(topic.id);
    return topic.selections.filter(
      ({ viewpoint }) =>
        importedViewpoints.includes(viewpoint) || !(seenBefore.has(viewpoint) || viewpoints.find(topic.id, viewpoint)),
    );
  }

  /** Adds the missing viewpoints. Store the issue's pin and objects first. */
  merge(merge: TopicMerge): void {
    const { viewpoints } = this.#deps;
    const { topic, existing, state, report } = merge;
    const outline = topicOutlineOf(topic);
    // The next export makes the pin's viewpoint again, so beside saved ones it would be one too many.
    const skipsPinViewpoint = !existing && topic.viewpoints.length > 1 && this.#hasAllSelected(topic);
    const isSpare = (id: string): boolean => isPinViewpoint(topic.id, id) && !outline.commentedViewpoints.includes(id);
    const needed = existing
      ? this.missingIds(outline)
      : outline.viewpoints.filter((id) => !skipsPinViewpoint || !isSpare(id));
    const added = topic.viewpoints.filter((viewpoint) => needed.includes(viewpoint.id) && this.#add(viewpoint, merge));
    report.viewpointsAdded = added.length;

    const listed = topic.selections.map(({ viewpoint }) => viewpoint);
    const seenBefore = this.#seenBefore(topic);
    const isDeleted = (id: string): boolean =>
      seenBefore.has(id) && !isPinViewpoint(topic.id, id) && !viewpoints.find(topic.id, id);
    if (existing && listed.some(isDeleted))
      report.warnings.push({ code: 'kept-deleted', detail: 'A viewpoint was deleted here, and stays deleted.' });
    const pinViewpoints = listed.filter((id) => isPinViewpoint(topic.id, id) && !seenBefore.has(id));
    const imported = [...added.map(({ id }) => id), ...pinViewpoints];
    if (imported.length) state.importedViewpoints = [...new Set([...(state.importedViewpoints ?? []), ...imported])];
  }

  /** Tells whether the issue's pin and objects name all that the viewpoint of the topic's pin selects. */
  #hasAllSelected({ id, selections }: IncomingTopic): boolean {
    const { pin, objects } = this.#deps.issues.get(id);
    const named = new Set([pin?.object, pin?.space, ...objects.map(({ object }) => object)]);
    return pinSelection(id, selections)?.ids.every((selected) => named.has(selected)) ?? false;
  }

  /** An issue in the trash keeps its viewpoints, and may come back with them. */
  #isNew(issue: string): boolean {
    return !this.#deps.issues.find(issue) && !this.#deps.issues.findTrashed(issue);
  }

  #seenBefore(topic: Pick<TopicOutline, 'id' | 'origin'>): Set<string> {
    const { address, states } = this.#deps;
    const { importedViewpoints = [], exportedViewpoints = [] } = states.get(topic.id);
    const inOwnExport = ownOrigin(topic, address.project)?.viewpoints ?? [];
    return new Set([...importedViewpoints, ...exportedViewpoints, ...inOwnExport]);
  }

  /** Stores the largest version of a viewpoint that fits, and tells whether any did. */
  #add(viewpoint: TopicViewpoint, { topic, importer: { user }, now, report }: TopicMerge): boolean {
    const warn = ({ code, message }: Problem, outcome: string): void => {
      const detail = `A viewpoint was ${outcome}. ${message}`;
      if (!report.warnings.some((warning) => warning.detail === detail)) report.warnings.push({ code, detail });
    };
    let refusal: Problem | undefined;
    for (const [version, omitted] of versionsByDecreasingSize(viewpoint)) {
      const record = { ...version, author: user.id, createdAt: now };
      const stored = resultOrProblem(() => this.#deps.viewpoints.add(topic.id, record, user));
      if (stored instanceof Problem) {
        refusal = stored;
        continue;
      }
      if (refusal) warn(refusal, `kept without ${omitted}`);
      return true;
    }
    warn(refusal as Problem, 'left out');
    return false;
  }
}
