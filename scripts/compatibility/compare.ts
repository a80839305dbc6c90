import type { FieldException } from './exceptions.ts';

const MAX_QUOTED_LENGTH = 200;

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

const quote = (value: unknown): string => (JSON.stringify(value) ?? 'nothing').slice(0, MAX_QUOTED_LENGTH);

/**
 * Lists the places where `after` does not say all that `before` said. It may add fields, but no items to a list.
 * `ignored` holds the keys that lead to each field that is not compared.
 */
export function differences(before: unknown, after: unknown, at = '', ignored: string[][] = []): string[] {
  if (!isObject(before) || !isObject(after) || Array.isArray(before) !== Array.isArray(after))
    return before === after ? [] : [`${at} was ${quote(before)}, and is ${quote(after)}`];
  if (Array.isArray(before) && before.length !== after.length)
    return [`${at} had ${before.length} items, and has ${after.length}`];
  if (!('refused' in before) && 'refused' in after) return [`${at} is refused: ${quote(after.refused)}`];
  return Object.keys(before).flatMap((key) => {
    const inside = ignored.filter(([first]) => first === key || first === '*').map((keys) => keys.slice(1));
    if (inside.some((keys) => !keys.length)) return [];
    return differences(before[key], after[key], at ? `${at}.${key}` : key, inside);
  });
}

/** Compares two sets of answers, each by path. `routes` maps each path to its route. */
export function compareAnswers(
  routes: Map<string, string>,
  before: Record<string, object>,
  after: Record<string, object>,
  exceptions: FieldException[],
): string[] {
  return [...routes].flatMap(([path, route]) => {
    const ignored = exceptions.filter((exception) => exception.route === route).map(({ field }) => field.split('.'));
    return differences(before[path], after[path], path, ignored);
  });
}
