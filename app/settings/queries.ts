import type { Delivery, ProjectClient } from '@storeyboard/sdk';
import { queryOptions } from '@tanstack/react-query';
import { pollEvery } from '../queries/client.tsx';

const MAX_DELIVERIES_SHOWN = 50;

/** Trackers and webhooks work in the background, so their state is polled while it is shown. */
const refetchInterval = pollEvery(3000);

export const tokensQuery = (project: ProjectClient) =>
  queryOptions({ queryKey: ['tokens', project.id], queryFn: () => Array.fromAsync(project.tokens.list()) });

export const trashQuery = (project: ProjectClient) =>
  queryOptions({
    queryKey: ['trash', project.id],
    queryFn: () => Array.fromAsync(project.listTrash()),
    refetchOnWindowFocus: true,
  });

export const trackersQuery = (project: ProjectClient) =>
  queryOptions({
    queryKey: ['trackers', project.id],
    queryFn: () => Array.fromAsync(project.trackers.list()),
    refetchInterval,
  });

export const trackerTasksQuery = (project: ProjectClient, tracker: string) =>
  queryOptions({
    queryKey: ['trackers', project.id, tracker, 'tasks'],
    queryFn: () => Array.fromAsync(project.trackers.tasks(tracker)),
    refetchInterval,
  });

export const webhooksQuery = (project: ProjectClient) =>
  queryOptions({
    queryKey: ['webhooks', project.id],
    queryFn: () => Array.fromAsync(project.webhooks.list()),
    refetchInterval,
  });

/** Lists a webhook's latest deliveries, newest first. */
export const deliveriesQuery = (project: ProjectClient, webhook: string) =>
  queryOptions({
    queryKey: ['webhooks', project.id, webhook, 'deliveries'],
    async queryFn() {
      const deliveries: Delivery[] = [];
      for await (const delivery of project.webhooks.deliveries(webhook))
        if (deliveries.push(delivery) === MAX_DELIVERIES_SHOWN) break;
      return deliveries;
    },
    refetchInterval,
  });
