export const capitalise = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** Turns a code into words: `in-progress` becomes "In progress". */
export const formatCode = (code: string): string => capitalise(code.replaceAll('-', ' '));

/** Turns the name of a field into words: `costCode` becomes "Cost code". */
export const formatFieldName = (name: string): string =>
  capitalise(name.replace(/(?<=[a-z\d])[A-Z](?![A-Z])/g, (letter) => ` ${letter.toLowerCase()}`));

export const pluralise = (count: number, one: string, many = `${one}s`): string =>
  `${count.toLocaleString('en')} ${count === 1 ? one : many}`;

/** Turns an IFC class into words: `IfcWallStandardCase` becomes "Wall". */
export function classLabel(name: string): string {
  const words = name.replace(/^Ifc|(Standard|Elemented)Case$/g, '').replace(/(?<=[a-z])(?=[A-Z])/g, ' ');
  return capitalise(words.toLowerCase()).replace('Building storey', 'Storey');
}

export function formatFileSize(bytes: number): string {
  if (bytes < 1e6) return `${Math.max(1, Math.round(bytes / 1e3))} kB`;
  return `${(bytes / 1e6).toFixed(bytes < 1e7 ? 1 : 0)} MB`;
}

/** Writes an elevation as a drawing does: ±0.00, +3.40. */
export function formatElevation(metres: number): string {
  const digits = Math.abs(metres).toFixed(2);
  return `${digits === '0.00' ? '±' : metres < 0 ? '−' : '+'}${digits}`;
}

export const compareNames = new Intl.Collator(undefined, { numeric: true }).compare;

export const unique = <Item>(items: Iterable<Item>): Item[] => [...new Set(items)];
