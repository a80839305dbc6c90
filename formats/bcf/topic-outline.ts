import type { Topic, TopicViewpoint } from './topic.ts';

export type TopicOutline = Pick<Topic, 'id' | 'origin' | 'updatedAt'> & {
  viewpoints: string[];
  /** The viewpoints that comments refer to. */
  discussed: string[];
};

export const topicOutlineOf = ({ id, origin, updatedAt, viewpoints, comments }: Topic<unknown>): TopicOutline => ({
  id,
  origin,
  updatedAt,
  viewpoints: viewpoints.map((viewpoint) => viewpoint.id),
  discussed: comments.flatMap(({ viewpoint }) => viewpoint ?? []),
});

/** Only the first few ids are used to find where a topic belongs. */
export const MAX_LOCATING_IDS = 10;

export const selectedComponentIds = (viewpoints: Pick<TopicViewpoint, 'selection'>[]): string[] =>
  viewpoints.flatMap(({ selection = [] }) => selection.flatMap(({ id }) => id ?? [])).slice(0, MAX_LOCATING_IDS);
