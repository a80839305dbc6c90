import { createContext, createElement, type ReactElement, type ReactNode, useContext } from 'react';
import type { Storeyboard } from '../client.ts';

const ClientContext = createContext<Storeyboard | undefined>(undefined);

/**
 * Gives the hooks below it their client. Another client closes the open documents and opens them again, so create it
 * once, outside any component.
 *
 * @example
 * ```tsx
 * import { Storeyboard } from '@storeyboard/sdk';
 * import { StoreyboardProvider } from '@storeyboard/sdk/react';
 * import type { ReactNode } from 'react';
 *
 * const client = new Storeyboard({ url, token });
 * const App = ({ children }: { children: ReactNode }) => (
 *   <StoreyboardProvider client={client}>{children}</StoreyboardProvider>
 * );
 * ```
 */
export function StoreyboardProvider({ client, children }: { client: Storeyboard; children?: ReactNode }): ReactElement {
  return createElement(ClientContext.Provider, { value: client }, children);
}

/**
 * Returns the client of the nearest `StoreyboardProvider`, and throws if there is none.
 *
 * @example
 * ```tsx
 * import { useStoreyboard } from '@storeyboard/sdk/react';
 *
 * function NewModel({ project }: { project: string }) {
 *   const { models } = useStoreyboard().project(project);
 *   return <button onClick={() => models.create({ name: 'Structure' })}>Add a model</button>;
 * }
 * ```
 */
export function useStoreyboard(): Storeyboard {
  const client = useContext(ClientContext);
  if (!client) throw new Error('Storeyboard hooks need a <StoreyboardProvider client={...}> above them.');
  return client;
}
