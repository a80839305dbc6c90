import { useCallback } from 'react';
import type { Board } from '../live/board.ts';
import type { Review } from '../live/review.ts';
import { useAsyncValue } from './async-value.ts';
import { useStoreyboard } from './provider.ts';

/** `useReview` and `useBoard` return this beside the document that they open. */
export interface Opening {
  /**
   * This says why the document is not open yet. Without a connection the hook keeps trying; an error such as
   * `unauthorized` or `not-found` is final.
   */
  error: Error | undefined;
}

const close = (document: { close(): void }): void => document.close();

/**
 * Keeps a model's review open while the component is mounted. `review` is undefined until it has opened. Each call
 * opens a socket of its own, so call it once, high in the tree. Needs the role `viewer`, and works offline as
 * `model.open` does.
 *
 * @example
 * ```tsx
 * import { useReview } from '@storeyboard/sdk/react';
 *
 * function ModelPage({ project, model }: { project: string; model: string }) {
 *   const { review, error } = useReview(project, model);
 *   if (!review) return <p>{error?.message ?? 'Opening…'}</p>;
 *   return <p>You are {review.user.name}.</p>;
 * }
 * ```
 */
export function useReview(project: string, model: string): Opening & { review: Review | undefined } {
  const client = useStoreyboard();
  const open = useCallback(() => client.project(project).model(model).open(), [client, project, model]);
  const { value, error } = useAsyncValue(open, close);
  return { review: value, error };
}

/**
 * Keeps a project's board of issues open while the component is mounted. `board` is undefined until it has opened. Each
 * call opens a socket of its own, so call it once, high in the tree. Needs the role `viewer`, and works offline as
 * `project.issues.open` does.
 *
 * @example
 * ```tsx
 * import { useBoard } from '@storeyboard/sdk/react';
 *
 * function RaiseIssue({ project }: { project: string }) {
 *   const { board } = useBoard(project);
 *   if (!board?.canWrite) return null;
 *   return <button onClick={() => board.create({ title: 'Door too narrow' })}>Raise an issue</button>;
 * }
 * ```
 */
export function useBoard(project: string): Opening & { board: Board | undefined } {
  const client = useStoreyboard();
  const open = useCallback(() => client.project(project).issues.open(), [client, project]);
  const { value, error } = useAsyncValue(open, close);
  return { board: value, error };
}
