import { useMemo, useSyncExternalStore } from 'react';
import { matchesFilter } from '../../../core/issues.ts';
import type { IssueFilter } from '../../../core/schemas/issues.ts';
import type { Node } from '../../../core/schemas/objects.ts';
import type { Board, LiveIssue } from '../live/board.ts';
import type { LiveStatus } from '../live/live-document.ts';
import type { Conflict, LiveEdit } from '../live/live-edits.ts';
import type { Review } from '../live/review.ts';

/**
 * Returns what `read` gives, and renders again when that is another value. `read` must give the same value until the
 * document changes, as the documents' methods without arguments do.
 *
 * @example
 * ```tsx
 * import type { Review } from '@storeyboard/sdk';
 * import { useLive } from '@storeyboard/sdk/react';
 *
 * function Refusals({ review }: { review: Review }) {
 *   const refused = useLive(review, () => review.refused());
 *   return refused.map(({ id, detail }) => <p key={id}>{detail}</p>);
 * }
 * ```
 */
export function useLive<Document extends { subscribe(listener: () => void): () => void }, Value>(
  document: Document,
  read: (document: Document) => Value,
): Value {
  const snapshot = (): Value => read(document);
  return useSyncExternalStore(document.subscribe, snapshot, snapshot);
}

/**
 * Follows whether a review or a board is online, and whether the user's changes are saved.
 *
 * @example
 * ```tsx
 * import { useStatus } from '@storeyboard/sdk/react';
 *
 * function SaveState() {
 *   const { online, unsaved } = useStatus(review);
 *   return <p>{online ? 'Online' : 'Offline'}, with {unsaved} unsaved changes</p>;
 * }
 * ```
 */
export const useStatus = (document: Review | Board): LiveStatus => useLive(document, () => document.status());

/**
 * Follows the model's current revision, which is undefined until the first upload is ready.
 *
 * @example
 * ```tsx
 * import { useRevision } from '@storeyboard/sdk/react';
 *
 * const RevisionNumber = () => <p>Revision {useRevision(review)?.number ?? 'missing'}</p>;
 * ```
 */
export const useRevision = (review: Review): ReturnType<Review['revision']> => useLive(review, () => review.revision());

/**
 * Follows the model's spatial structure: the IfcProject and all its spatial elements.
 *
 * @example
 * ```tsx
 * import { isSpace } from '@storeyboard/sdk';
 * import { useNodes } from '@storeyboard/sdk/react';
 *
 * const RoomCount = () => <p>{useNodes(review).filter(isSpace).length} rooms</p>;
 * ```
 */
export const useNodes = (review: Review): Node[] => useLive(review, () => review.nodes());

/**
 * Follows the model's storeys, lowest first.
 *
 * @example
 * ```tsx
 * import { useStoreys } from '@storeyboard/sdk/react';
 *
 * const Storeys = () => useStoreys(review).map(({ id, name }) => <li key={id}>{name}</li>);
 * ```
 */
export const useStoreys = (review: Review): Node[] => useLive(review, () => review.storeys());

/**
 * Follows the model's live edits, the user's unsaved ones included.
 *
 * @example
 * ```tsx
 * import { useEdits } from '@storeyboard/sdk/react';
 *
 * const EditCount = () => <p>{useEdits(review).length} edits</p>;
 * ```
 */
export const useEdits = (review: Review): LiveEdit[] => useLive(review, () => review.edits());

/**
 * Follows the model's conflicts, of which there is one for each disputed property.
 *
 * @example
 * ```tsx
 * import { useConflicts } from '@storeyboard/sdk/react';
 *
 * const Conflicts = () =>
 *   useConflicts(review).map(({ name, shown }) => (
 *     <button key={shown.id} onClick={() => review.resolve(shown)}>Keep this {name}</button>
 *   ));
 * ```
 */
export const useConflicts = (review: Review): Conflict[] => useLive(review, () => review.conflicts());

/**
 * Follows one issue with its comments. Returns undefined while the board has no issue of this id.
 *
 * @example
 * ```tsx
 * import { useIssue } from '@storeyboard/sdk/react';
 *
 * const Title = ({ id }: { id: string }) => <h1>{useIssue(board, id)?.title}</h1>;
 * ```
 */
export const useIssue = (board: Board, id: string): LiveIssue | undefined => useLive(board, () => board.get(id));

/**
 * Follows the issues that match a filter, by number. The filter is compared by content, so it may be written inline.
 *
 * @example
 * ```tsx
 * import { useIssues } from '@storeyboard/sdk/react';
 *
 * const OpenIssues = () => useIssues(board, { status: 'open' }).map(({ id, title }) => <li key={id}>{title}</li>);
 * ```
 */
export function useIssues(board: Board, filter: IssueFilter = {}): LiveIssue[] {
  const all = useLive(board, () => board.list());
  const content = JSON.stringify(filter);
  return useMemo(() => {
    const wanted: IssueFilter = JSON.parse(content);
    return all.filter((issue) => matchesFilter(issue, wanted));
  }, [all, content]);
}
