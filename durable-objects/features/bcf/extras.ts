import { fingerprint } from '../../../core/fingerprint.ts';
import { sameJson } from '../../../core/json.ts';
import type { DocumentReference, TopicExtras } from '../../../formats/bcf/topic.ts';
import type { TopicSource } from './precedence.ts';
import { remember, type TopicState } from './states.ts';

type Part = keyof TopicExtras;

/** A part's value, or each item of a list, is merged by itself. */
const itemsOf = (extras: TopicExtras, part: Part): unknown[] => [extras[part] ?? []].flat();

const PARTS: Part[] = ['index', 'stage', 'snippet', 'referenceLinks', 'relatedTopics', 'files', 'documents'];

const itemFingerprint = (part: Part, item: unknown): string => fingerprint([part, item]);

const fingerprintsOf = (extras: TopicExtras): string[] =>
  PARTS.flatMap((part) => itemsOf(extras, part).map((item) => itemFingerprint(part, item)));

/** An item replaces the stored one that has the same key. */
function keyOf(part: Part, item: unknown, extras: TopicExtras): string {
  if (part !== 'documents') return Array.isArray(extras[part]) ? fingerprint(item) : part;
  const { id, url, document } = item as DocumentReference;
  return document ?? url ?? id;
}

/** Returns the state's new extras, and notes what they replace, so that an old file cannot bring that back. */
export function withExtras(state: TopicState, extras: TopicExtras): Pick<TopicState, 'extras' | 'formerExtras'> {
  const kept = new Set(fingerprintsOf(extras));
  const replaced = fingerprintsOf(state.extras).filter((item) => !kept.has(item));
  return { extras, formerExtras: remember(state.formerExtras, replaced) };
}

/**
 * Merges a file's extras into the stored ones, and lists the parts in which it left something out. Many tools drop what
 * they do not show, so an omission is no request to remove anything.
 */
export function mergeExtras(
  state: TopicState,
  incoming: TopicExtras,
  source: TopicSource,
): { extras: TopicExtras; kept: Part[] } {
  const { extras: stored, formerExtras, fileDate = '', extrasChangedAt = '', touchedAt = '' } = state;
  const { date, exportedAt } = source;
  const isRepeat = state.importedFiles?.includes(source.fingerprint);
  const hasSeenAll = exportedAt !== undefined && exportedAt > touchedAt;
  const isOlder = isRepeat || date < fileDate || (exportedAt ?? date) < extrasChangedAt;
  // What an earlier release removed through the API was not noted.
  const knowsRemovals = formerExtras !== undefined || !extrasChangedAt;
  const onlyKnowsFiles = !state.exports && !extrasChangedAt;
  const extras = { ...stored };
  const kept = new Set<Part>();
  for (const part of PARTS) {
    // A snippet that came inside an archive is replaced only by another that does.
    if (part === 'snippet' && stored.snippet?.document && !incoming.snippet?.document) continue;
    const items = new Map(itemsOf(stored, part).map((item) => [keyOf(part, item, stored), item]));
    for (const item of itemsOf(incoming, part)) {
      const key = keyOf(part, item, stored);
      if (sameJson(items.get(key), item)) continue;
      const isTaken = formerExtras?.includes(itemFingerprint(part, item))
        ? onlyKnowsFiles && !isOlder
        : !isOlder || (!items.has(key) && knowsRemovals);
      if (hasSeenAll || isTaken) items.set(key, item);
      else kept.add(part);
    }
    Object.assign(extras, { [part]: Array.isArray(stored[part]) ? [...items.values()] : items.get(part) });
  }
  return { extras, kept: [...kept] };
}
