// Names are matched whatever their case: it differs between the versions, and tools mix them.
import { childrenOf, localName, type XmlElement } from '../../xml/parse.ts';

export type OptionalElement = XmlElement | undefined;

export function childrenNamed(parent: OptionalElement, ...names: string[]): XmlElement[] {
  const wanted = names.map((name) => name.toLowerCase());
  return childrenOf(parent).filter((element) => wanted.includes(localName(element).toLowerCase()));
}

export const firstChild = (parent: OptionalElement, name: string): OptionalElement => childrenNamed(parent, name)[0];

/** Returns a list's items, whether 3.0 wraps them, 2.1 repeats them, or 2.0 repeats the wrapper's name. */
export function listItems(parent: OptionalElement, wrapper: string, item: string): XmlElement[] {
  return childrenNamed(parent, wrapper, item).flatMap((element) => {
    const items = localName(element).toLowerCase() === wrapper.toLowerCase() ? childrenNamed(element, item) : [];
    // The text of a 2.0 comment, the file of a 2.x viewpoint and the format of a 2.0 bitmap have the item's name.
    const isWrapper = items.length && items.length === childrenOf(element).length && !attribute(element, 'Guid');
    return isWrapper ? items : [element];
  });
}

export const trimmedText = (element: OptionalElement): string | undefined => element?.text.trim() || undefined;

export const childText = (parent: OptionalElement, name: string): string | undefined =>
  trimmedText(firstChild(parent, name));

export function attribute(element: OptionalElement, name: string): string | undefined {
  const attributes = element?.attributes ?? {};
  const key =
    name in attributes ? name : Object.keys(attributes).find((key) => key.toLowerCase() === name.toLowerCase());
  return (key && attributes[key]?.trim()) || undefined;
}

export function booleanAttribute(element: OptionalElement, name: string): boolean | undefined {
  const value = attribute(element, name)?.toLowerCase();
  if (value === 'true' || value === '1') return true;
  return value === 'false' || value === '0' ? false : undefined;
}

/** Reads a child's text as a number, which may have the decimal comma of the writer's locale. */
export function childNumber(parent: OptionalElement, name: string): number | undefined {
  const value = Number(childText(parent, name)?.replace(',', '.'));
  return Number.isFinite(value) ? value : undefined;
}

export function childInteger(parent: OptionalElement, name: string): number | undefined {
  const value = childNumber(parent, name);
  return value !== undefined && (value | 0) === value ? value : undefined;
}
