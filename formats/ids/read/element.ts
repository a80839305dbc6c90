import { invalid, type Problem, quote } from '../../../core/problem.ts';

export interface IdsElement {
  name: string;
  attributes: Record<string, string>;
  children: IdsElement[];
  text: string;
  line: number;
}

export const invalidIds = (reason: string): Problem =>
  invalid('invalid-ids', `This is not a valid IDS 1.0 file: ${reason}.`);

export const invalidElement = ({ name, line }: IdsElement, reason: string): Problem =>
  invalidIds(`<${name}> on line ${line} ${reason}`);

/** Refuses what IDS 1.0 does not allow in an element: ignoring it would check less than the author asked for. */
export function allowOnly(element: IdsElement, children: readonly string[], attributes: readonly string[] = []): void {
  const unexpected = element.children.find(({ name }) => !children.includes(name));
  if (unexpected) throw invalidElement(unexpected, `does not belong in <${element.name}>`);
  const unknown = Object.keys(element.attributes).find((name) => !attributes.includes(name) && !/:|^xmlns$/.test(name));
  if (unknown) throw invalidElement(element, `cannot have the attribute ${quote(unknown)}`);
}

export function optionalChild(parent: IdsElement, name: string): IdsElement | undefined {
  const [first, second] = parent.children.filter((child) => child.name === name);
  if (second) throw invalidElement(second, `may stand only once in <${parent.name}>`);
  return first;
}

export function requiredChild(parent: IdsElement, name: string): IdsElement {
  const found = optionalChild(parent, name);
  if (!found) throw invalidElement(parent, `needs a <${name}>`);
  return found;
}

export function requiredAttribute(element: IdsElement, name: string): string {
  const value = element.attributes[name];
  if (value === undefined) throw invalidElement(element, `needs the attribute "${name}"`);
  return value;
}

export function enumAttribute<Option extends string>(
  element: IdsElement,
  name: string,
  options: readonly Option[],
): Option | undefined {
  const value = element.attributes[name]?.trim() as Option | undefined;
  if (value === undefined || options.includes(value)) return value;
  throw invalidElement(element, `has the ${name} ${quote(value)}, which must be one of ${options.join(', ')}`);
}
