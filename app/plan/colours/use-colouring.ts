import type { Change, ModelObject, Plan } from '@storeyboard/sdk';
import { useQuery } from '@tanstack/react-query';
import { useMemo } from 'react';
import { useOpenIssueCounts } from '../../issues/use-model-issues.ts';
import { useSearchParam } from '../../navigation/search-params.ts';
import { propertyOf } from '../../properties/values.ts';
import { useChanges } from '../../revisions/use-changes.ts';
import { byName } from '../../ui/format.ts';
import { useOpenModel } from '../../workspace/context.ts';
import { byChange, byIssues, byValue, type ColourClass } from './classes.ts';
import { useRooms } from './use-rooms.ts';

type Address = [set: string, name: string];

export interface Colouring {
  /** `issues`, `changes`, `none`, or a property as `Set.Name`. */
  mode: string;
  /** Those that the storey's rooms have, by `Set.Name`. */
  properties: Map<string, Address>;
  classes: ColourClass[];
  fills: Map<string, string>;
  /** The plan of the earlier revision, with what is gone from it and the elements that now stand elsewhere. */
  earlier?: { plan: Plan; removed: string[]; moved: string[] };
  error: Error | null;
}

function propertiesOf(rooms: ModelObject[] = []): Map<string, Address> {
  const found = new Map<string, Address>();
  for (const { sets } of rooms)
    for (const [set, properties] of Object.entries(sets))
      for (const name of Object.keys(properties)) found.set(`${set}.${name}`, [set, name]);
  return new Map([...found].sort(([a], [b]) => byName(a, b)));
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

  const classes = useMemo((): ColourClass[] => {
    if (mode === 'issues') return byIssues(plan.spaces, openIssues);
    if (mode === 'changes') {
      const drawn = new Set([...plan.spaces, ...plan.elements, ...plan.stairs].map(({ id }) => id));
      return byChange(
        comparison?.changes.filter(({ object, storey }) => storey === plan.storey || drawn.has(object)) ?? [],
      );
    }
    const address = properties.get(mode);
    if (!address || !rooms) return [];
    return byValue(
      rooms.flatMap((room) => {
        const property = propertyOf(room, ...address);
        return property && property.value !== null && property.value !== '' ? [[room.id, property]] : [];
      }),
    );
  }, [mode, plan, openIssues, comparison, properties, rooms]);

  return useMemo(() => {
    const rooms = new Set(plan.spaces.map(({ id }) => id));
    // A wall needs a change's full colour to stand out; a room would drown the drawing in it.
    const shade = (id: string, colour: string): string =>
      mode === 'changes' && rooms.has(id) ? `color-mix(in srgb, ${colour} 30%, white)` : colour;
    const idsOf = (holds: (change: Change) => unknown): string[] =>
      comparison?.changes.filter(holds).map(({ object, was }) => was ?? object) ?? [];
    return {
      mode,
      properties,
      classes: classes.filter(({ ids }) => ids.length),
      fills: new Map(classes.flatMap(({ ids, colour }) => ids.map((id) => [id, shade(id, colour)]))),
      earlier: earlier && {
        plan: earlier,
        removed: idsOf(({ change }) => change === 'removed'),
        moved: idsOf(({ object, moved, reshaped }) => (moved || reshaped) && !rooms.has(object)),
      },
      error,
    };
  }, [plan, mode, properties, classes, comparison, earlier, error]);
}
