import type { Change, PlanSpace, Property } from '@storeyboard/sdk';
import { formatValue } from '../../properties/values.ts';
import { compareNames, unique } from '../../ui/format.ts';

export interface LegendEntry {
  label: string;
  colour: string;
  ids: string[];
}

const ISSUE_COUNT_COLOURS = ['#fdeee4', '#fad7c0', '#f4b590'];
/** These are pale enough to read a room's label on, and differ in lightness as well as in hue. */
const CATEGORY_COLOURS = [
  '#c9dcf2',
  '#f5dfae',
  '#c3e2cd',
  '#efc7cf',
  '#d9cdef',
  '#b5dfe3',
  '#e8cfb8',
  '#dfe7ae',
  '#c5c9d3',
];
const RANGE_COLOURS = ['#eef5f3', '#d3e8e4', '#b3d7d6', '#93c1cc', '#7aa7c4'];
const BOOLEAN_COLOURS = new Map([
  ['Yes', '#c3e2cd'],
  ['No', '#f5dfae'],
]);

const CHANGE_COLOURS: [Change['change'], label: string, colour: string][] = [
  ['added', 'Added', '#6cc08b'],
  ['changed', 'Changed', '#f0bd5a'],
  ['reidentified', 'New GlobalId', '#a99be0'],
  ['removed', 'Removed', '#d9534f'],
];

export function legendByIssues(spaces: PlanSpace[], counts: Map<string, number>): LegendEntry[] {
  return ISSUE_COUNT_COLOURS.map((colour, i) => ({
    label: ['1 issue', '2 issues', '3 or more'][i] as string,
    colour,
    ids: spaces
      .filter(({ id }) => Math.min(counts.get(id) ?? 0, ISSUE_COUNT_COLOURS.length) === i + 1)
      .map(({ id }) => id),
  }));
}

export const legendByChange = (changes: Change[]): LegendEntry[] =>
  CHANGE_COLOURS.map(([kind, label, colour]) => ({
    label,
    colour,
    ids: changes.filter(({ change }) => change === kind).map(({ object }) => object),
  }));

type RoomProperty = [id: string, property: Property];

/** Sorts rooms into one range for each colour at most, with about as many different values in each. */
function legendByRange(found: RoomProperty[]): LegendEntry[] {
  const numbers = unique(found.map(([, { value }]) => value as number)).sort((a, b) => a - b);
  const groups = [...Map.groupBy(numbers, (_, i) => Math.floor((i * RANGE_COLOURS.length) / numbers.length))];
  return groups.map(([step, members]) => {
    const ends = unique([members[0], members.at(-1)].map((value) => Number(value?.toPrecision(4))));
    return {
      label: `${ends.join(' – ')} ${found[0]?.[1].unit ?? ''}`.trim(),
      colour: RANGE_COLOURS[step] as string,
      ids: found.filter(([, { value }]) => members.includes(value as number)).map(([id]) => id),
    };
  });
}

export function legendByValue(found: RoomProperty[]): LegendEntry[] {
  if (found.every(([, { value }]) => typeof value === 'number')) return legendByRange(found);
  const groups = [...Map.groupBy(found, ([, { value }]) => formatValue(value))].sort(
    ([a, x], [b, y]) => y.length - x.length || compareNames(a, b),
  );
  const rare =
    groups.length > CATEGORY_COLOURS.length
      ? groups.splice(CATEGORY_COLOURS.length - 1).flatMap(([, members]) => members)
      : [];
  groups.sort(([a], [b]) => compareNames(a, b));
  if (rare.length) groups.push(['Other values', rare]);
  return groups.map(([label, members], i) => ({
    label,
    colour: BOOLEAN_COLOURS.get(label) ?? (CATEGORY_COLOURS[i] as string),
    ids: members.map(([id]) => id),
  }));
}
