// BCF has neither pins nor a topic's own objects. These functions read both from what its viewpoints select.
import { LIMITS } from '../../core/limits.ts';
import { type PinnedTopic, pinViewpointKind, selectedByPin } from './pin-viewpoint.ts';
import type { TopicViewpoint } from './topic.ts';

/** Only the first few ids are used to find where a topic belongs. */
export const MAX_LOCATING_IDS = 10;

/** A pin may come before the objects, and one more tells that there are too many. */
const MAX_SELECTED_IDS = LIMITS.issueObjects + 2;

export interface ViewpointSelection {
  viewpoint: string;
  ids: string[];
}

export const selectionsOf = (
  issue: string,
  viewpoints: Pick<TopicViewpoint, 'id' | 'selection'>[],
): ViewpointSelection[] =>
  viewpoints.map(({ id: viewpoint, selection = [] }) => {
    // An export writes an id that is no GlobalId where a tool's own ids go.
    const isOurs = pinViewpointKind(issue, viewpoint) !== undefined;
    const ids = selection.flatMap(({ id, authoringToolId }) => id ?? (isOurs ? authoringToolId : undefined) ?? []);
    return { viewpoint, ids: [...new Set(ids)].slice(0, MAX_SELECTED_IDS) };
  });

/** An export puts the viewpoint that it makes of the pin after any that were made of earlier pins. */
export const pinSelection = (issue: string, selections: ViewpointSelection[]): ViewpointSelection | undefined =>
  selections.findLast(({ viewpoint }) => pinViewpointKind(issue, viewpoint));

/** Lists the components that a topic may be pinned to, best first. */
export function pinCandidates(issue: string, selections: ViewpointSelection[]): string[] {
  const own = pinSelection(issue, selections);
  if (own) return pinViewpointKind(issue, own.viewpoint) === 'objects' ? [] : own.ids.slice(0, 1);
  return selections.flatMap(({ ids }) => ids.slice(0, MAX_LOCATING_IDS)).slice(0, MAX_LOCATING_IDS);
}

/** Tells whether a topic needs a viewpoint of its pin and objects, because its saved ones would not bring them back. */
export function needsPinViewpoint({ id, pin, objects }: PinnedTopic, saved: TopicViewpoint[]): boolean {
  if (objects.length) return true;
  if (!pin) return false;
  const selections = selectionsOf(id, saved);
  const own = pinSelection(id, selections);
  const hasOldObjects = own && pinViewpointKind(id, own.viewpoint) !== 'pin';
  return !saved.length || hasOldObjects || pinCandidates(id, selections)[0] !== selectedByPin(pin);
}

/** Puts the viewpoint of a pin last. It is among the saved ones already if a comment refers to it. */
export const withPinViewpoint = <View extends TopicViewpoint>(saved: View[], made: View): View[] => [
  ...saved.filter(({ id }) => id !== made.id),
  saved.find(({ id }) => id === made.id) ?? made,
];

/**
 * Lists the selections that stand for a topic's objects. An export has one viewpoint for them, so its saved views add
 * none. Any other viewpoint counts if it selects several components.
 */
export function objectSelections(
  issue: string,
  selections: ViewpointSelection[],
  wasExported: (viewpoint: string) => boolean,
): ViewpointSelection[] {
  const own = pinSelection(issue, selections);
  return selections.flatMap((selection) => {
    const { viewpoint, ids } = selection;
    const kind = pinViewpointKind(issue, viewpoint);
    if (!kind) return ids.length > 1 && !wasExported(viewpoint) ? [selection] : [];
    if (selection !== own || kind === 'pin') return [];
    return [{ viewpoint, ids: kind === 'pin-beside-objects' ? ids.slice(1) : ids }];
  });
}
