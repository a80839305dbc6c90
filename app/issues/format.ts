import { DEFAULT_STATUSES, isDone, type LiveIssue } from '@storeyboard/sdk';
import type { Choices } from '../ui/form.tsx';
import { formatCode, unique } from '../ui/format.ts';
import type { Tone } from '../ui/states.tsx';

export const PRIORITIES = ['low', 'normal', 'high', 'critical'];

export const formatIssueNumber = ({ number }: LiveIssue): string => (number === null ? 'New' : `#${number}`);

export const statusTone = (status: string): Tone =>
  isDone(status) ? 'good' : status === 'in-progress' ? 'accent' : 'issue';

export function formatIssueLocation({ place, pin }: LiveIssue): string {
  const names = unique([place.storey, place.space, place.object].filter(Boolean));
  return names.join(' · ') || (pin ? 'Whole model' : 'Not pinned');
}

/** Returns the default choices, followed by any others in use, such as those that imports have brought. */
export function choicesWithDefaults(defaults: readonly string[], used: (string | null)[]): Choices {
  return unique([...defaults, ...used.filter((word) => word !== null)]).map((word) => [word, formatCode(word)]);
}

export const statusChoices = (issues: LiveIssue[]): Choices =>
  choicesWithDefaults(
    DEFAULT_STATUSES,
    issues.map(({ status }) => status),
  );

export const parseLabels = (text: string): string[] =>
  unique(
    text
      .split(',')
      .map((label) => label.trim())
      .filter(Boolean),
  );
