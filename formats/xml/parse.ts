import { parseXml, XmlElement, XmlError } from '@rgrove/parse-xml';
import { formatCount } from '../../core/limits.ts';
import { decodeXml } from './decode.ts';
import { XmlReadError } from './error.ts';

export type { XmlElement };

interface XmlOptions {
  /** Bounds the memory of the tree, in which an element takes about 400 bytes. */
  maxElements?: number;
  /** Reads on past what careless writers leave in text: control characters, a bare `&`, an undefined entity. */
  repair?: boolean;
}

const MAX_ELEMENTS = 100_000;
const MAX_REPLACEMENTS = 500_000;

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters that XML forbids
const CONTROL = /[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]|&#x0*(?:[0-8bcef]|1[\da-f]);|&#0*(?:[0-8]|1[124-9]|2\d|3[01]);/gi;
const BARE_AMPERSAND_OR_CDATA = /<!\[CDATA\[[\s\S]*?(?:\]\]>|$)|&(?!#\d{1,8};|#x[\da-fA-F]{1,8};|\w{1,32};)/g;

const repairText = (text: string): string =>
  text.replace(CONTROL, '').replace(BARE_AMPERSAND_OR_CDATA, (found) => (found === '&' ? '&amp;' : found));

/** Refuses a text with too many matches of a pattern, because each takes many times its length in memory. */
function requireAtMost(what: string, pattern: RegExp, text: string, max: number): void {
  for (let found = 1; pattern.test(text); found++)
    if (found > max) throw new XmlReadError(`it has more than ${formatCount(max)} ${what}`, { tooLarge: true });
}

/** Removes blank lines before the declaration, and the padding and end-of-file marks that some programs append. */
function trimPadding(text: string): string {
  let end = text.length;
  while (end && text.charCodeAt(end - 1) <= 0x20) end--;
  return text.slice(0, end).trimStart();
}

/**
 * Parses a file and returns its root element, or throws an `XmlReadError`. No entity is ever expanded but XML's own
 * five, and a DOCTYPE is skipped unread.
 */
export function readXml(
  bytes: Uint8Array,
  { maxElements = MAX_ELEMENTS, repair = false }: XmlOptions = {},
): XmlElement {
  const written = trimPadding(decodeXml(bytes));
  if (!written) throw new XmlReadError('it is empty');
  requireAtMost('XML elements', /<(?![/!]|(?<=^<)\?)/g, written, maxElements);
  requireAtMost('XML attributes', /=\s*["']/g, written, 2 * maxElements);
  requireAtMost('entities and control characters', /[&\p{Cc}](?<![\t\n])/gu, written, MAX_REPLACEMENTS);
  // The parser would normalise line ends too, but in quadratic time.
  const text = written.replace(/\r\n?/g, '\n');
  try {
    return parseXml(repair ? repairText(text) : text, { ignoreUndefinedEntities: repair }).root as XmlElement;
  } catch (error) {
    if (error instanceof XmlError) throw new XmlReadError((error.message.split('\n')[0] as string).slice(0, 200));
    if (error instanceof RangeError) throw new XmlReadError('its elements are nested too deeply', { tooLarge: true });
    throw error;
  }
}

/** Returns a name without its namespace prefix. */
export const localName = ({ name }: { name: string }): string => name.slice(name.indexOf(':') + 1);

/** Returns the child elements, or only those with the local name `name`. */
export const childrenOf = (parent: XmlElement | undefined, name?: string): XmlElement[] =>
  (parent?.children ?? []).filter(
    (node): node is XmlElement => node instanceof XmlElement && (name === undefined || localName(node) === name),
  );
