import { formatCount } from '../../../core/limits.ts';
import { quote, tooLarge } from '../../../core/problem.ts';
import { decodeXml } from '../../xml/decode.ts';
import { XmlReadError } from '../../xml/error.ts';
import { listenToXml } from '../../xml/events.ts';
import { truncate } from '../describe.ts';
import type { ParsedIds } from '../ids.ts';
import { compilePatterns } from '../patterns/compile.ts';
import { SpecificationParts } from '../specification-parts.ts';
import { allowOnly, type IdsElement, invalidElement, invalidIds, requiredChild } from './element.ts';
import { readSpecification } from './specification.ts';

const NAMESPACE = 'http://standards.buildingsmart.org/IDS';
/** This many characters may stand between one tag and the next. */
const MAX_RUN_LENGTH = 1 << 20;
const MAX_ELEMENTS = 100_000;

/**
 * Builds the file's tree. Each specification is read as it ends and then dropped, so that a large file's tree is never
 * in memory whole.
 */
function readTree(text: string, specifications: SpecificationParts, patterns: Set<string>): IdsElement | undefined {
  const open: IdsElement[] = [{ name: '', attributes: {}, children: [], text: '', line: 0 }];
  const innermost = (): IdsElement => open.at(-1) as IdsElement;
  let elementCount = 0;
  let countBeforeSpecification = 0;
  const feed = listenToXml(
    {
      open(name, attributes, line) {
        const element = { name, attributes, children: [], text: '', line };
        if (open.length === 1) checkRoot(element);
        if (open.length === 3) countBeforeSpecification = elementCount;
        if (++elementCount > MAX_ELEMENTS)
          throw tooLarge(
            `One specification may hold at most ${formatCount(MAX_ELEMENTS)} elements (line ${line}). Split it.`,
          );
        if (name === 'pattern' && attributes.value !== undefined) patterns.add(attributes.value);
        open.push(element);
      },
      text(piece) {
        const element = innermost();
        if (element.name === 'simpleValue' || element.name === 'title') element.text += piece;
      },
      close() {
        const element = open.pop() as IdsElement;
        if (element.name === 'specification' && open.length === 3 && innermost().name === 'specifications') {
          specifications.add(readSpecification(element));
          elementCount = countBeforeSpecification;
        } else innermost().children.push(element);
      },
    },
    MAX_RUN_LENGTH,
  );
  feed.write(text.trimEnd());
  feed.end();
  return innermost().children[0];
}

function checkRoot({ name, attributes }: IdsElement): void {
  if (name !== 'ids') throw invalidIds(`its root element is ${quote(name)}, not "ids"`);
  if (!Object.entries(attributes).some(([key, value]) => key.startsWith('xmlns') && value === NAMESPACE))
    throw invalidIds(`<ids> must be in the namespace ${NAMESPACE}`);
}

/** Editors leave blank lines before the declaration, and the padding of old file systems after the end. */
function withoutPadding(text: string): string {
  let end = text.length;
  while (end && '\0\x1a'.includes(text.charAt(end - 1))) end--;
  return text.slice(0, end).trimStart();
}

/** Reads an IDS 1.0 file, or throws the problem that names the line and what is wrong with it. */
export function readIds(bytes: Uint8Array): ParsedIds {
  const specifications = new SpecificationParts();
  const patterns = new Set<string>();
  try {
    const text = withoutPadding(decodeXml(bytes));
    if (!text.startsWith('<')) throw invalidIds(text ? 'it is not XML' : 'it is empty');
    const root = readTree(text, specifications, patterns) as IdsElement;
    allowOnly(root, ['info', 'specifications']);
    const title = truncate(requiredChild(requiredChild(root, 'info'), 'title').text.trim(), 1000);
    const list = requiredChild(root, 'specifications');
    allowOnly(list, []);
    if (!specifications.count) throw invalidElement(list, 'needs at least one <specification>');
    compilePatterns([...patterns]);
    return { title, count: specifications.count, parts: specifications.end(), patterns: [...patterns] };
  } catch (error) {
    throw error instanceof XmlReadError ? invalidIds(error.message) : error;
  }
}
