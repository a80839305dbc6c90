import { propertyIn } from '../../../core/edits/overlay.ts';
import type { Sets } from '../../../core/schemas/objects.ts';
import { CONFLICTS_HEADER, FIXED_HEADERS, headerOf, type SheetPropertyName } from '../layout.ts';
import { isIdHeader, type SheetRow, textOf } from '../table.ts';
import { removeGuard } from '../values/formula-guard.ts';

export interface PropertyColumn {
  /** The header's text has no spaces around it. */
  header: string;
  /** Names may hold points and end in spaces, so a header can be read in several ways; the likeliest is first. */
  readings: SheetPropertyName[];
  /** This is the header with its case and spaces normalised, or undefined if another column's comes out the same. */
  looseKey: string | undefined;
}

export interface SheetHeader {
  /** This is the column of the GlobalId. */
  id: number;
  /** This is the column of the Version, if the sheet has one. */
  version: number | undefined;
  /** Keeps these two headers as the sheet spells them, for messages. */
  spelling: Record<'GlobalId' | 'Version', string>;
  /** The width is one more than the last column with a header. */
  width: number;
  /** The properties are keyed by column. */
  properties: Map<number, PropertyColumn>;
  ignored: string[];
}

const MAX_SPLITS = 30;
const OWN_HEADERS = [...FIXED_HEADERS, CONFLICTS_HEADER].map((header) => header.toLowerCase());

export const looseKeyOf = (text: string): string =>
  text
    .normalize('NFC')
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(/ ?\. ?/g, '.')
    .trim();

function splitsOf(text: string): SheetPropertyName[] {
  const points = [...text.matchAll(/\./g).take(MAX_SPLITS)];
  return points.map(({ index }) => ({ set: text.slice(0, index), name: text.slice(index + 1) }));
}

/** Reads a row as a header. Returns undefined if it has no GlobalId cell. */
export function readHeader({ cells }: SheetRow): SheetHeader | undefined {
  const id = cells.find(([, cell]) => isIdHeader(cell))?.[0];
  if (id === undefined) return undefined;
  const texts = cells.map(([column, cell]) => ({ column, text: removeGuard(textOf(cell)) }));
  const byLooseKey = Map.groupBy(texts, ({ text }) => looseKeyOf(text));
  const width = (cells.at(-1)?.[0] ?? 0) + 1;
  const version = byLooseKey.get('version')?.[0];
  const spelling = {
    GlobalId: texts.find(({ column }) => column === id)?.text.trim() ?? '',
    Version: version?.text.trim() ?? '',
  };
  const header: SheetHeader = { id, version: version?.column, spelling, width, properties: new Map(), ignored: [] };
  for (const { column, text } of texts) {
    const [key, trimmed] = [looseKeyOf(text), text.trim()];
    const isUnique = byLooseKey.get(key)?.length === 1;
    const readings = [...new Set([text, isUnique ? trimmed : text])].flatMap(splitsOf);
    if (readings.length)
      header.properties.set(column, { header: trimmed, readings, looseKey: isUnique ? key : undefined });
    else if (column !== id && !OWN_HEADERS.includes(key)) header.ignored.push(trimmed);
  }
  return header;
}

/** Returns a function that finds, among one object's properties, the one that a column means. */
export function createPropertyFinder(sets: Sets): (column: PropertyColumn) => SheetPropertyName | undefined {
  let loose: Map<string, SheetPropertyName> | undefined;
  const names = (): SheetPropertyName[] =>
    Object.entries(sets).flatMap(([set, properties]) => Object.keys(properties).map((name) => ({ set, name })));
  return ({ readings, looseKey }) => {
    const exact = readings.find(({ set, name }) => propertyIn(sets, set, name));
    if (exact) return exact;
    const written = headerOf(readings[0] as SheetPropertyName);
    const multiline = written.includes('\n') && names().find((found) => headerOf(found) === written);
    if (multiline || looseKey === undefined) return multiline || undefined;
    loose ??= new Map(names().map((found) => [looseKeyOf(`${found.set}.${found.name}`), found]));
    return loose.get(looseKey);
  };
}
