import { withIssueDefaults } from './issue-fields.ts';
import { sameJson } from './json.ts';
import type { IssueFilter, IssueObject, IssueRecord, NewPin } from './schemas/issues.ts';

/** Every project offers these statuses. An issue may have any other too. */
export const DEFAULT_STATUSES = ['open', 'in-progress', 'resolved', 'closed'] as const;

/** Tells whether a status means that nothing is left to do. Any case counts, as imports bring their own spelling. */
export const isDone = (status: string): boolean => /^(resolved|closed|done)$/i.test(status);

/** Makes the fields of a new issue that its author did not give. A field without a default does not compile here. */
export const blankIssue = (id: string, author: string, at: string): Omit<IssueRecord, 'number' | 'title'> =>
  withIssueDefaults({ id, author, createdAt: at, updatedAt: at, updatedBy: author });

const objectKey = ({ model, object }: IssueObject): string => `${model}/${object}`;

/** Drops the repeats from an issue's `objects`, and keeps their order. */
export const uniqueObjects = (objects: IssueObject[]): IssueObject[] => [
  ...new Map(objects.map((object) => [objectKey(object), object])).values(),
];

/** Makes in `current` the additions and removals that lead from `base` to `wanted`. */
function mergeList<Item>(base: Item[], wanted: Item[], current: Item[], keyOf: (item: Item) => string): Item[] {
  if (sameJson(base, current)) return wanted;
  const keysOf = (items: Item[]): Set<string> => new Set(items.map(keyOf));
  const [inBase, inWanted, inCurrent] = [keysOf(base), keysOf(wanted), keysOf(current)];
  return [
    ...current.filter((item) => inWanted.has(keyOf(item)) || !inBase.has(keyOf(item))),
    ...wanted.filter((item) => !inBase.has(keyOf(item)) && !inCurrent.has(keyOf(item))),
  ];
}

export const mergeLabels = (base: string[], wanted: string[], current: string[]): string[] =>
  mergeList(base, wanted, current, (label) => label);

export const mergeObjects = (base: IssueObject[], wanted: IssueObject[], current: IssueObject[]): IssueObject[] =>
  mergeList(base, wanted, current, objectKey);

/** Compares two pins by what users can set. */
export const samePin = (a: NewPin, b: NewPin): boolean =>
  (['model', 'storey', 'space', 'object', 'position'] as const).every((key) =>
    sameJson(a[key] ?? null, b[key] ?? null),
  );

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
  const { pin, objects } = issue;
  return (
    (!within ||
      pin?.object === within ||
      pin?.path.includes(within) ||
      objects.some(({ object }) => object === within)) &&
    (!model || pin?.model === model || objects.some((named) => named.model === model)) &&
    (!status || issue.status === status) &&
    (!assignee || issue.assignee === assignee) &&
    (!label || issue.labels.includes(label)) &&
    (!search || matchesSearch(issue, search))
  );
}
