import type { IssueFilter, IssueRecord } from './schemas/issues.ts';

export const DEFAULT_STATUSES = ['open', 'in-progress', 'resolved', 'closed'] as const;

/** Whether nothing is left to do. Imports may bring their own spelling. */
export const isDone = (status: string): boolean => /^(resolved|closed|done)$/i.test(status);

/** The fields of a new issue that its author did not give. */
export const blankIssue = (id: string, author: string, at: string): Omit<IssueRecord, 'number' | 'title'> => ({
  id,
  description: '',
  status: 'open',
  type: null,
  priority: null,
  assignee: null,
  assigneeExternal: false,
  due: null,
  labels: [],
  author,
  external: false,
  createdAt: at,
  updatedAt: at,
  updatedBy: author,
  pin: null,
  place: { storey: null, space: null, object: null },
  expects: null,
  links: [],
  viewpointCount: 0,
});

type Searchable = Omit<IssueRecord, 'number'> & { number: number | null };

function matchesSearch({ number, title, description, place }: Searchable, search: string): boolean {
  if (search.trim() === `#${number}`) return true;
  const text = [title, description, place.storey, place.space, place.object].join('\n').toLowerCase();
  return search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => text.includes(word));
}

export function matchesFilter(
  issue: Searchable,
  { within, model, status, assignee, label, search }: IssueFilter,
): boolean {
  const { pin } = issue;
  return (
    (!within || pin?.object === within || pin?.path.includes(within) === true) &&
    (!model || pin?.model === model) &&
    (!status || issue.status === status) &&
    (!assignee || issue.assignee === assignee) &&
    (!label || issue.labels.includes(label)) &&
    (!search || matchesSearch(issue, search))
  );
}
