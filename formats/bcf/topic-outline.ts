import type { Topic, TopicOrigin, TopicViewpoint } from './topic.ts';

/** An outline is enough for a project to tell which viewpoints it needs, before their images are unpacked. */
export type TopicOutline = Pick<Topic, 'id' | 'origin' | 'updatedAt'> & {
  viewpoints: string[];
  /** Lists the viewpoints that comments refer to. */
  commentedViewpoints: string[];
};

export const topicOutlineOf = ({ id, origin, updatedAt, viewpoints, comments }: Topic<unknown>): TopicOutline => ({
  id,
  origin,
  updatedAt,
  viewpoints: viewpoints.map((viewpoint) => viewpoint.id),
  commentedViewpoints: comments.flatMap(({ viewpoint }) => viewpoint ?? []),
});

/** Returns a topic's origin if the topic was exported from this project and is not older than that export. */
export const ownOrigin = (
  { origin, updatedAt }: Pick<Topic, 'origin' | 'updatedAt'>,
  project: string,
): TopicOrigin | undefined => (origin?.project === project && updatedAt >= origin.updatedAt ? origin : undefined);

/** Only the first few ids are used to find where a topic belongs. */
export const MAX_LOCATING_IDS = 10;

export const selectedComponentIds = (viewpoints: Pick<TopicViewpoint, 'selection'>[]): string[] =>
  viewpoints.flatMap(({ selection = [] }) => selection.flatMap(({ id }) => id ?? [])).slice(0, MAX_LOCATING_IDS);
