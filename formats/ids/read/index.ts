import { formatCount } from '../../../core/limits.ts';
import { quote, tooLarge } from '../../../core/problem.ts';
import { decodeXml } from '../../xml/decode.ts';
import { listenToXml } from '../../xml/events.ts';
import { XmlFault } from '../../xml/fault.ts';
import { clipped } from '../describe.ts';
import type { Ids } from '../ids.ts';
import { Parts } from '../parts.ts';
import { compilePatterns } from '../patterns/compile.ts';
import { allowOnly, child, type Element, faultIn, notIds } from './element.ts';
import { readSpecification } from './specification.ts';

const NAMESPACE = 'http://standards.buildingsmart.org/IDS';
/** This many characters may stand between one tag and the next. */
const LONGEST_RUN = 1 << 20;
const MOST_ELEMENTS = 100_000;

/**
 * Builds the file's tree. Each specification is read as it ends and then dropped, so that a large file's tree is never
 * in memory whole.
 */
function readTree(text: string, specifications: Parts, patterns: Set<string>): Element | undefined {
  const open: Element[] = [{ name: '', attributes: {}, children: [], text: '', line: 0 }];
  const innermost = (): Element => open.at(-1) as Element;
  let held = 0;
  let heldOutside = 0;
  const feed = listenToXml(
    {
      open(name, attributes, line) {
        const element = { name, attributes, children: [], text: '', line };
        if (open.length === 1) checkRoot(element);
        if (open.length === 3) heldOutside = held;
        if (++held > MOST_ELEMENTS)
          throw tooLarge(
            `One specification may hold at most ${formatCount(MOST_ELEMENTS)} elements (line ${line}). Split it.`,
          );
        if (name === 'pattern' && attributes.value !== undefined) patterns.add(attributes.value);
        open.push(element);
      },
      text(piece) {
        const element = innermost();
        if (element.name === 'simpleValue' || element.name === 'title') element.text += piece;
      },
      close() {
        const element = open.pop() as Element;
        if (element.name === 'specification' && open.length === 3 && innermost().name === 'specifications') {
          specifications.add(readSpecification(element));
          held = heldOutside;
        } else innermost().children.push(element);
      },
    },
    LONGEST_RUN,
  );
  feed.write(text.trimEnd());
  feed.end();
  return innermost().children[0];
}

function checkRoot({ name, attributes }: Element): void {
  if (name !== 'ids') throw notIds(`its root element is ${quote(name)}, not "ids"`);
  if (!Object.entries(attributes).some(([key, value]) => key.startsWith('xmlns') && value === NAMESPACE))
    throw notIds(`<ids> must be in the namespace ${NAMESPACE}`);
}

/** Editors leave blank lines before the declaration, and the padding of old file systems after the end. */
function withoutPadding(text: string): string {
  let end = text.length;
  while (end && '\0\x1a'.includes(text.charAt(end - 1))) end--;
  return text.slice(0, end).trimStart();
}

/** Reads an IDS 1.0 file, or throws the problem that names the line and what is wrong with it. */
export function readIds(bytes: Uint8Array): Ids {
  const specifications = new Parts();
  const patterns = new Set<string>();
  try {
    const text = withoutPadding(decodeXml(bytes));
    if (!text.startsWith('<')) throw notIds(text ? 'it is not XML' : 'it is empty');
    const root = readTree(text, specifications, patterns) as Element;
    allowOnly(root, ['info', 'specifications']);
    const title = clipped(child(child(root, 'info'), 'title').text.trim(), 1000);
    const list = child(root, 'specifications');
    allowOnly(list, []);
    if (!specifications.count) throw faultIn(list, 'needs at least one <specification>');
    compilePatterns([...patterns]);
    return { title, count: specifications.count, parts: specifications.end(), patterns: [...patterns] };
  } catch (error) {
    throw error instanceof XmlFault ? notIds(error.message) : error;
  }
}
