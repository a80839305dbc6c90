import type { ModelObject, Property, SetTemplate } from '@storeyboard/sdk';
import { compareNames } from '../ui/format.ts';

/** A merged property stands for one property across all the selected objects. */
export interface MergedProperty {
  set: string;
  name: string;
  /** This is the property of the first object that has it. Its value is null if the objects differ. */
  property: Property;
  /** Each object's own version is listed by the object's id. */
  byObject: Map<string, Property>;
  isMixed: boolean;
  /** An object that lacks the property gets this type, if the standard has one for it. */
  standardType?: string;
}

/** The standard's sets come first, then its quantities, then the authoring tool's own sets. */
const rank = (set: string): number => (set.startsWith('Pset_') ? 0 : /^Qto_|^BaseQuantities$/.test(set) ? 1 : 2);

export function mergeProperties(
  objects: ModelObject[],
  templates: SetTemplate[],
): [set: string, rows: MergedProperty[]][] {
  const all = objects.flatMap(({ id, sets }) =>
    Object.entries(sets).flatMap(([set, properties]) =>
      Object.entries(properties).map(([name, property]) => ({ id, set, name, property })),
    ),
  );
  const merge = (found: typeof all): MergedProperty => {
    const { set, name, property } = found[0] as (typeof all)[number];
    const values = new Set(found.map(({ property }) => JSON.stringify(property.value)));
    const isMixed = found.length < objects.length || values.size > 1;
    const standard = templates
      .find((template) => template.name === set)
      ?.properties.find((template) => template.name === name);
    return {
      set,
      name,
      isMixed,
      standardType: standard?.type ?? undefined,
      byObject: new Map(found.map(({ id, property }) => [id, property])),
      property: {
        ...property,
        value: isMixed ? null : property.value,
        type: property.type ?? standard?.type ?? null,
        // An edit that adds a property does not say its kind.
        kind: property.source === 'edit' && standard?.options ? 'enumerated' : property.kind,
        options: property.options ?? standard?.options,
      },
    };
  };
  return [...Map.groupBy(all, ({ set }) => set)]
    .sort(([a], [b]) => rank(a) - rank(b) || compareNames(a, b))
    .map(([set, members]) => [set, [...Map.groupBy(members, ({ name }) => name).values()].map(merge)]);
}
