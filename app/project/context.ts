import { allows, type Board, type Me, type ProjectClient, type Role } from '@storeyboard/sdk';
import { createContext } from 'react';
import { useProvided } from '../ui/use-provided.ts';

export const ProjectContext = createContext<ProjectClient | undefined>(undefined);
export const BoardContext = createContext<Board | undefined>(undefined);
export const MeContext = createContext<Me | undefined>(undefined);

/** Returns the client of the open project. */
export const useProject = (): ProjectClient => useProvided(ProjectContext);

/** Returns the live document that holds the project's issues. */
export const useIssueBoard = (): Board => useProvided(BoardContext);

/** Returns the signed-in user and their role in the open project. */
export const useMe = (): Me => useProvided(MeContext);

/** Returns a function that tells whether the user has at least the given role. */
export function useCan(): (role: Role) => boolean {
  const { role: own } = useMe();
  return (role) => allows(own, role);
}
