import {
  DEFAULT_STATUSES,
  type Expectation,
  type IssueEvent,
  isDone,
  type LiveIssue,
  type NewPin,
  type Place,
  type User,
} from '@storeyboard/sdk';
import { formatValue, formatValueWithUnit } from '../properties/values.ts';
import type { Choices } from '../ui/form.tsx';
import { formatCode, pluralise, unique } from '../ui/format.ts';
import type { Tone } from '../ui/states.tsx';

export const PRIORITIES = ['low', 'normal', 'high', 'critical'];

export const formatIssueNumber = ({ number }: LiveIssue): string => (number === null ? 'New' : `#${number}`);

export const statusTone = (status: string): Tone =>
  isDone(status) ? 'good' : status === 'in-progress' ? 'accent' : 'issue';

export function formatIssueLocation({ place, pin }: { place?: Place; pin: NewPin | null }): string {
  if (!pin) return 'Not pinned';
  const names = unique([place?.storey, place?.space, place?.object].filter(Boolean));
  // What had gone before its issue reached the server has no name.
  return names.join(' · ') || (pin.object ?? pin.space ?? pin.storey ?? 'Whole model');
}

/** Names the author of a history entry. An outside name is never looked up, so that it cannot pass for a member's. */
export function formatAuthor({ by, external, imported }: IssueEvent, userOf: (id: string) => User): string {
  return external ? `${by} (external)` : userOf(by).name + (imported ? ' (by import)' : '');
}

/** Writes the value of one of an issue's fields. `place` has the names for a pin. */
export function formatFieldValue(field: string, value: unknown, userOf: (id: string) => User, place?: Place): string {
  if (field === 'pin') {
    const pin = value as NewPin | null;
    return formatIssueLocation({ place, pin }) + (pin?.position ? `, at ${formatValue(pin.position)}` : '');
  }
  if (field === 'objects') return pluralise((value as unknown[]).length, 'object');
  if (field === 'assignee' && value) return userOf(String(value)).name;
  if ((field === 'status' || field === 'priority') && value) return formatCode(String(value));
  if (field === 'expects' && value) return `${(value as Expectation).name}: ${formatValue(value)}`;
  return formatValueWithUnit(value);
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
