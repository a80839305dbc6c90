export interface FailureList<Item> {
  /** Counts the entities that fail, each of which may have several failures. */
  failed: number;
  failures: Item[];
  omitted: number;
}

/** Adds one entity's failures, and builds only those for which there is room. Returns how many it listed. */
export function addFailures<Item>(list: FailureList<Item>, maxListed: number, failures: (() => Item)[]): number {
  const listed = failures.slice(0, Math.max(maxListed - list.failures.length, 0));
  list.failed++;
  list.failures.push(...listed.map((failure) => failure()));
  list.omitted += failures.length - listed.length;
  return listed.length;
}
