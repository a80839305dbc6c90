import './issues.css';
import { isDone, type LiveIssue } from '@storeyboard/sdk';
import type { ReactNode } from 'react';
import { useSearchParam } from '../navigation/search-params.ts';
import { useSelectionActions } from '../workspace/use-selection-actions.ts';
import { numberOf, toneOf } from './words.ts';

type Pixel = [x: number, y: number];

/** More than this in sight at once would hide the model. The list has them all. */
const MOST_MARKERS = 400;

/** The open issues, and the one being read, that `place` finds a pixel for. */
export function markedIssues(
  issues: LiveIssue[],
  current: string | undefined,
  place: (issue: LiveIssue) => Pixel | undefined,
): [LiveIssue, Pixel][] {
  const placed = issues.flatMap((issue): [LiveIssue, Pixel][] => {
    const pixel = (issue.id === current || !isDone(issue.status)) && place(issue);
    return pixel ? [[issue, pixel]] : [];
  });
  return placed.filter(([{ id }], i) => id === current || i >= placed.length - MOST_MARKERS);
}

export function Marker({
  issue,
  at: [left, top],
  isCovered,
}: {
  issue: LiveIssue;
  at: Pixel;
  isCovered?: boolean;
}): ReactNode {
  const current = useSearchParam('issue');
  const { openIssue } = useSelectionActions();
  const name = `${numberOf(issue)} ${issue.title}`;
  return (
    <button
      type="button"
      className={isCovered ? 'marker covered' : 'marker'}
      data-tone={toneOf(issue.status)}
      style={{ left, top }}
      aria-label={`Pin ${name}`}
      aria-current={issue.id === current}
      title={name}
      onClick={() => openIssue(issue)}
    >
      <span>{issue.number ?? '·'}</span>
    </button>
  );
}

export function DraftMarker({ at: [left, top] }: { at: Pixel }): ReactNode {
  return (
    <div className="marker draft" style={{ left, top }}>
      <span>+</span>
    </div>
  );
}
