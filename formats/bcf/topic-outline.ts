import type { Topic, TopicOrigin } from './topic.ts';

/** An outline is enough for a project to tell which viewpoints it needs, before their images are unpacked. */
export type TopicOutline = Pick<Topic, 'id' | 'origin'> & {
  viewpoints: string[];
  /** Lists the viewpoints that comments refer to. */
  commentedViewpoints: string[];
};

export const topicOutlineOf = ({ id, origin, viewpoints, comments }: Topic<unknown>): TopicOutline => ({
  id,
  origin,
  viewpoints: viewpoints.map((viewpoint) => viewpoint.id),
  commentedViewpoints: comments.flatMap(({ viewpoint }) => viewpoint ?? []),
});

/** Returns a topic's origin if the topic was exported from this project. */
export const ownOrigin = ({ origin }: Pick<Topic, 'origin'>, project: string): TopicOrigin | undefined =>
  origin?.project === project ? origin : undefined;
