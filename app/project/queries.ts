import type { Board, Model, ProjectClient, User } from '@storeyboard/sdk';
import { queryOptions, type UseQueryResult, useQuery, useQueryClient } from '@tanstack/react-query';
import { useEffect, useMemo } from 'react';
import { storeOnDevice } from '../offline/persister.ts';
import { pollEvery } from '../queries/client.tsx';
import { useMe, useProject } from './context.ts';

const POLL_INTERVAL_MS = 60_000;

const projectQuery = <Value>(project: ProjectClient, name: string, queryFn: () => Promise<Value>) =>
  queryOptions({
    queryKey: ['project', project.id, name],
    queryFn,
    persister: storeOnDevice(`${project.id}/${name}`),
    // Many components read these queries, and only `useProjectPolling` fetches them.
    refetchOnMount: false,
    retryOnMount: false,
  });

export const detailsQuery = (project: ProjectClient) => projectQuery(project, 'details', () => project.get());

export const modelsQuery = (project: ProjectClient) =>
  projectQuery(project, 'models', () => Array.fromAsync(project.models.list()));

export const membersQuery = (project: ProjectClient) =>
  projectQuery(project, 'members', () => Array.fromAsync(project.members()));

/** Keeps the project's name, models and members up to date, since the live document does not hold them. */
export function useProjectPolling(project: ProjectClient, board: Board | undefined): void {
  const queryClient = useQueryClient();
  // A hidden tab does not poll, so it catches up when it is shown.
  const polling = { refetchInterval: pollEvery(POLL_INTERVAL_MS), refetchOnWindowFocus: true, notifyOnChangeProps: [] };
  useQuery({ ...detailsQuery(project), ...polling });
  useQuery({ ...modelsQuery(project), ...polling });
  useQuery({ ...membersQuery(project), ...polling });

  // Someone who comes online may have been invited since the last poll.
  useEffect(() => {
    const seen = new Set<string>();
    return board?.presence.subscribe(() => {
      const newPeers = board.presence.peers().filter(({ user }) => !seen.has(user.id));
      for (const { user } of newPeers) seen.add(user.id);
      if (newPeers.length) void queryClient.invalidateQueries(membersQuery(project));
    });
  }, [board, project, queryClient]);
}

export const useProjectName = (): string => useQuery(detailsQuery(useProject())).data?.name ?? 'Project';

export const useModels = (): UseQueryResult<Model[]> => useQuery(modelsQuery(useProject()));

export const useModelName = (id: string): string => useModels().data?.find((model) => model.id === id)?.name ?? 'Model';

/** Returns the project's members. The signed-in user is always among them. */
export function useMembers(): User[] {
  const { data } = useQuery(membersQuery(useProject()));
  const { user } = useMe();
  return useMemo(
    () => [...new Map([...(data ?? []), user].map((member) => [member.id, member])).values()],
    [data, user],
  );
}

/** Returns a function that finds a member by id. Text that is no member's id, as from an import, becomes the name. */
export function useUserLookup(): (id: string) => User {
  const members = useMembers();
  return (id) => members.find((member) => member.id === id) ?? { id, name: id };
}
