export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** `in-progress` as "In progress". */
export const worded = (code: string): string => capitalised(code.replaceAll('-', ' '));

/** Turns the name of a field into words: `costCode` becomes "Cost code". */
export const formatFieldName = (name: string): string =>
  capitalised(name.replace(/(?<=[a-z\d])[A-Z](?![A-Z])/g, (letter) => ` ${letter.toLowerCase()}`));

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count.toLocaleString('en')} ${count === 1 ? one : many}`;

/** `IfcWallStandardCase` as "Wall". */
export function classLabel(name: string): string {
  const words = name.replace(/^Ifc|(Standard|Elemented)Case$/g, '').replace(/(?<=[a-z])(?=[A-Z])/g, ' ');
  return capitalised(words.toLowerCase()).replace('Building storey', 'Storey');
}

export function fileSize(bytes: number): string {
  if (bytes < 1e6) return `${Math.max(1, Math.round(bytes / 1e3))} kB`;
  return `${(bytes / 1e6).toFixed(bytes < 1e7 ? 1 : 0)} MB`;
}

/** As on a drawing: ±0.00, +3.40. */
export function level(metres: number): string {
  const digits = Math.abs(metres).toFixed(2);
  return `${digits === '0.00' ? '±' : metres < 0 ? '−' : '+'}${digits}`;
}

export const byName = new Intl.Collator(undefined, { numeric: true }).compare;

export const distinct = <Item>(items: Iterable<Item>): Item[] => [...new Set(items)];
