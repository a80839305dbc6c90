/** Ids and names repeat from record to record; longer text seldom does. */
const MAX_INTERNED_LENGTH = 64;
const MAX_INTERNED_STRINGS = 8192;

const recent = new Map<string, string>();

/** Returns an equal string that was seen lately, if there is one, so that many records keep one copy between them. */
export function internString(text: string): string {
  if (text.length > MAX_INTERNED_LENGTH) return text;
  const known = recent.get(text);
  if (known !== undefined) return known;
  if (recent.size === MAX_INTERNED_STRINGS) recent.clear();
  recent.set(text, text);
  return text;
}
