import type { Change, ModelObject, Plan } from '@storeyboard/sdk';
import { useQuery } from '@tanstack/react-query';
import { useMemo } from 'react';
import { useOpenIssueCounts } from '../../issues/use-model-issues.ts';
import { useSearchParam } from '../../navigation/search-params.ts';
import { propertyOf } from '../../properties/values.ts';
import { useChanges } from '../../revisions/use-changes.ts';
import { compareNames } from '../../ui/format.ts';
import { useOpenModel } from '../../workspace/context.ts';
import { type LegendEntry, legendByChange, legendByIssues, legendByValue } from './legend-entries.ts';
import { useRooms } from './use-rooms.ts';

type SetAndName = [set: string, name: string];

export interface Colouring {
  /** The mode is `issues`, `changes`, `none`, or a property written as `Set.Name`. */
  mode: string;
  /** The properties of the storey's rooms are listed by `Set.Name`. */
  properties: Map<string, SetAndName>;
  entries: LegendEntry[];
  fills: Map<string, string>;
  /** A comparison also gives the earlier revision's plan, and the ids of what has since been removed or moved. */
  earlier?: { plan: Plan; removed: string[]; moved: string[] };
  error: Error | null;
}

function propertiesOf(rooms: ModelObject[] = []): Map<string, SetAndName> {
  const found = new Map<string, SetAndName>();
  for (const { sets } of rooms)
    for (const [set, properties] of Object.entries(sets))
      for (const name of Object.keys(properties)) found.set(`${set}.${name}`, [set, name]);
  return new Map([...found].sort(([a], [b]) => compareNames(a, b)));
}

export function useColouring(plan: Plan): Colouring {
  const { model } = useOpenModel();
  const openIssues = useOpenIssueCounts();
  const mode = useSearchParam('colour') ?? 'issues';
  const rooms = useRooms(plan);
  const { data: comparison, failureReason: error } = useChanges(mode === 'changes');
  const from = comparison?.summary.from;
  const { data: earlier } = useQuery({
    queryKey: ['earlier-plan', model.id, plan.storey, from],
    queryFn: ({ signal }) => model.plans.get(plan.storey, { revision: from, signal }),
    enabled: Boolean(from),
    staleTime: Infinity,
  });
  const properties = useMemo(() => propertiesOf(rooms), [rooms]);

  const entries = useMemo((): LegendEntry[] => {
    if (mode === 'issues') return legendByIssues(plan.spaces, openIssues);
    if (mode === 'changes') {
      const drawn = new Set([...plan.spaces, ...plan.elements, ...plan.stairs].map(({ id }) => id));
      return legendByChange(
        comparison?.changes.filter(({ object, storey }) => storey === plan.storey || drawn.has(object)) ?? [],
      );
    }
    const address = properties.get(mode);
    if (!address || !rooms) return [];
    return legendByValue(
      rooms.flatMap((room) => {
        const property = propertyOf(room, ...address);
        return property && property.value !== null && property.value !== '' ? [[room.id, property]] : [];
      }),
    );
  }, [mode, plan, openIssues, comparison, properties, rooms]);

  return useMemo(() => {
    const rooms = new Set(plan.spaces.map(({ id }) => id));
    // A wall needs a change's full colour to stand out, but a room in that colour would dominate the drawing.
    const shade = (id: string, colour: string): string =>
      mode === 'changes' && rooms.has(id) ? `color-mix(in srgb, ${colour} 30%, white)` : colour;
    const idsOf = (matches: (change: Change) => unknown): string[] =>
      comparison?.changes.filter(matches).map(({ object, was }) => was ?? object) ?? [];
    return {
      mode,
      properties,
      entries: entries.filter(({ ids }) => ids.length),
      fills: new Map(entries.flatMap(({ ids, colour }) => ids.map((id) => [id, shade(id, colour)]))),
      earlier: earlier && {
        plan: earlier,
        removed: idsOf(({ change }) => change === 'removed'),
        moved: idsOf(({ object, moved, reshaped }) => (moved || reshaped) && !rooms.has(object)),
      },
      error,
    };
  }, [plan, mode, properties, entries, comparison, earlier, error]);
}
