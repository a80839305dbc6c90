import { getOwn } from '../../core/dictionary.ts';
import type { Change, PlaceChange, PropertyChange } from '../../core/schemas/changes.ts';
import type { Property, Sets } from '../../core/schemas/objects.ts';
import type { ObjectDescription } from './describe.ts';

type ObjectDifferences = Pick<Change, 'attributes' | 'place' | 'properties' | 'moved' | 'reshaped'>;

/** A placement has moved if its origin, in metres, or the direction of an axis differs by more than this. */
const MIN_MOVE = 1e-4;
/** Numbers that a program works out differ in their last digits from one export to the next. */
const RELATIVE_TOLERANCE = 1e-11;

const keysOfBoth = (a: object = {}, b: object = {}): string[] => [...new Set([...Object.keys(a), ...Object.keys(b)])];

function isNearlyEqual(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a === 'number' && typeof b === 'number')
    return Math.abs(a - b) <= RELATIVE_TOLERANCE * Math.max(Math.abs(a), Math.abs(b));
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b || Array.isArray(a) !== Array.isArray(b)) return false;
  return keysOfBoth(a, b).every((key) =>
    isNearlyEqual(getOwn(a as Record<string, unknown>, key), getOwn(b as Record<string, unknown>, key)),
  );
}

function propertyChange(
  set: string,
  name: string,
  from: Property | undefined,
  to: Property | undefined,
): PropertyChange[] {
  if (from && to && from.type === to.type && from.unit === to.unit && isNearlyEqual(from.value, to.value)) return [];
  const { type, unit } = (to ?? from) as Property;
  return [
    {
      set,
      name,
      change: from && to ? 'changed' : to ? 'added' : 'removed',
      from: from?.value ?? null,
      to: to?.value ?? null,
      type,
      ...(unit && { unit }),
      ...(from && from.type !== type && { fromType: from.type }),
      ...(from?.unit && from.unit !== unit && { fromUnit: from.unit }),
    },
  ];
}

const propertyChanges = (before: Sets, after: Sets): PropertyChange[] =>
  keysOfBoth(before, after)
    .sort()
    .flatMap((set) => {
      const [from, to] = [getOwn(before, set), getOwn(after, set)];
      return keysOfBoth(from, to)
        .sort()
        .flatMap((name) => propertyChange(set, name, getOwn(from, name), getOwn(to, name)));
    });

/**
 * Returns the differences between two descriptions, as an empty object if there are none. `formerId` gives the id that
 * an object of the later revision had in the earlier.
 */
export function compareDescriptions(
  before: ObjectDescription,
  after: ObjectDescription,
  formerId: (id: string) => string,
): ObjectDifferences {
  const attributes = [...new Set([...before.attributes.keys(), ...after.attributes.keys()])]
    .map((name) => ({ name, from: before.attributes.get(name) ?? null, to: after.attributes.get(name) ?? null }))
    .filter(({ from, to }) => !isNearlyEqual(from, to));
  const place = (Object.keys(after.place) as PlaceChange['name'][])
    .map((name) => ({ name, from: before.place[name], to: after.place[name] }))
    .filter(({ from, to }) => from?.id !== to?.id && !(from && to && from.id === formerId(to.id)));
  const properties = propertyChanges(before.sets, after.sets);
  const moved = after.placement.some((cell, index) => Math.abs(cell - (before.placement[index] as number)) > MIN_MOVE);
  return {
    ...(attributes.length && { attributes }),
    ...(place.length && { place }),
    ...(properties.length && { properties }),
    ...(moved && { moved }),
    ...(before.shape !== after.shape && { reshaped: true }),
  };
}
