import './issues.css';
import { isDone, type LiveIssue } from '@storeyboard/sdk';
import type { ReactNode } from 'react';
import { useSearchParam } from '../navigation/search-params.ts';
import { useSelectionActions } from '../workspace/use-selection-actions.ts';
import { formatIssueNumber, statusTone } from './format.ts';

type Pixel = [x: number, y: number];

/** More markers than this would hide the model. The list still shows every issue. */
const MAX_MARKERS = 400;

/** Pairs the open issues, and the current one, with their pixels. An issue for which `place` finds none is left out. */
export function placeMarkers(
  issues: LiveIssue[],
  current: string | undefined,
  place: (issue: LiveIssue) => Pixel | undefined,
): [LiveIssue, Pixel][] {
  const placed = issues.flatMap((issue): [LiveIssue, Pixel][] => {
    const pixel = (issue.id === current || !isDone(issue.status)) && place(issue);
    return pixel ? [[issue, pixel]] : [];
  });
  return placed.filter(([{ id }], i) => id === current || i >= placed.length - MAX_MARKERS);
}

export function IssueMarker({
  issue,
  at: [left, top],
  isOccluded,
}: {
  issue: LiveIssue;
  at: Pixel;
  isOccluded?: boolean;
}): ReactNode {
  const current = useSearchParam('issue');
  const { openIssue } = useSelectionActions();
  const name = `${formatIssueNumber(issue)} ${issue.title}`;
  return (
    <button
      type="button"
      className={isOccluded ? 'marker occluded' : 'marker'}
      data-tone={statusTone(issue.status)}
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
