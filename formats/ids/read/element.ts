import { invalid, type Problem, quote } from '../../../core/problem.ts';

export interface Element {
  name: string;
  attributes: Record<string, string>;
  children: Element[];
  text: string;
  line: number;
}

export const notIds = (reason: string): Problem =>
  invalid('invalid-ids', `This is not a valid IDS 1.0 file: ${reason}.`);

export const faultIn = ({ name, line }: Element, reason: string): Problem =>
  notIds(`<${name}> on line ${line} ${reason}`);

/**
 * Refuses what IDS 1.0 does not allow in an element, because ignoring it would check less than the author asked for.
 */
export function allowOnly(element: Element, children: readonly string[], attributes: readonly string[] = []): void {
  const stranger = element.children.find(({ name }) => !children.includes(name));
  if (stranger) throw faultIn(stranger, `does not belong in <${element.name}>`);
  const unknown = Object.keys(element.attributes).find((name) => !attributes.includes(name) && !/:|^xmlns$/.test(name));
  if (unknown) throw faultIn(element, `cannot have the attribute ${quote(unknown)}`);
}

export function optionalChild(parent: Element, name: string): Element | undefined {
  const [first, second] = parent.children.filter((child) => child.name === name);
  if (second) throw faultIn(second, `may stand only once in <${parent.name}>`);
  return first;
}

export function child(parent: Element, name: string): Element {
  const found = optionalChild(parent, name);
  if (!found) throw faultIn(parent, `needs a <${name}>`);
  return found;
}

export function attribute(element: Element, name: string): string {
  const value = element.attributes[name];
  if (value === undefined) throw faultIn(element, `needs the attribute "${name}"`);
  return value;
}

export function choice<Option extends string>(
  element: Element,
  name: string,
  options: readonly Option[],
): Option | undefined {
  const value = element.attributes[name]?.trim() as Option | undefined;
  if (value === undefined || options.includes(value)) return value;
  throw faultIn(element, `has the ${name} ${quote(value)}, which must be one of ${options.join(', ')}`);
}
