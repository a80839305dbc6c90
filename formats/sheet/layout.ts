// These functions decide which columns an exported sheet has, and what stands in them.
import type { ModelObject, Property } from '../../core/schemas/objects.ts';
import { type DisputedProperty, describeDispute } from './disputes.ts';
import { type Scalar, type SheetColumn, type SheetRow, withLineFeeds } from './table.ts';
import { cellOf } from './values/compound.ts';

export const FIXED_HEADERS = ['GlobalId', 'Class', 'Name', 'Storey', 'Version'];
/** This column comes last, and only where there is a conflict, so that every other column keeps its position. */
export const CONFLICTS_HEADER = 'Conflicts';

export interface SheetPropertyName {
  set: string;
  name: string;
}

export const headerOf = ({ set, name }: SheetPropertyName): string => withLineFeeds(`${set}.${name}`);

/** The list is not split at commas, which the name of a set may hold. */
export const isWantedSet = (set: string, wanted: string | undefined): boolean =>
  wanted === undefined || [set, ` ${set}`].some((name) => `,${wanted},`.includes(`,${name},`));

function* propertiesOf({ sets }: ModelObject, wanted: string | undefined): Generator<[string, Property]> {
  for (const [set, properties] of Object.entries(sets)) {
    if (!isWantedSet(set, wanted)) continue;
    for (const [name, property] of Object.entries(properties)) yield [headerOf({ set, name }), property];
  }
}

/** Maps each header to whether all of the objects' values in its column are text. `sets` holds names between commas. */
export function columnsIn(objects: ModelObject[], sets: string | undefined): Map<string, boolean> {
  const columns = new Map<string, boolean>();
  for (const object of objects)
    for (const [header, property] of propertiesOf(object, sets)) {
      const cell = cellOf(property) ?? (/Label|Text|Identifier/.test(property.type ?? '') ? '' : 0);
      columns.set(header, columns.get(header) !== false && typeof cell === 'string');
    }
  return columns;
}

export function sortColumns(found: Map<string, boolean>): SheetColumn[] {
  const properties = [...found.keys()].filter((header) => header !== CONFLICTS_HEADER);
  properties.sort(new Intl.Collator('en', { numeric: true }).compare);
  const headers = [...FIXED_HEADERS, ...properties, ...(found.has(CONFLICTS_HEADER) ? [CONFLICTS_HEADER] : [])];
  return headers.map((header) => ({ header, isText: found.get(header) ?? true }));
}

export const headerRow = (columns: SheetColumn[]): SheetRow<Scalar> => ({
  number: 1,
  cells: columns.map(({ header }, index) => [index, header]),
});

interface RowContext {
  /** Maps each header to its column. */
  positions: Map<string, number>;
  sets: string | undefined;
  version: string;
  storeyName(id: string): string | null;
}

export function cellsOf(
  object: ModelObject,
  { positions, sets, version, storeyName }: RowContext,
): SheetRow<Scalar>['cells'] {
  const fixed = [object.id, object.class, object.name, object.storey && storeyName(object.storey), version];
  const cells = new Map<number, Scalar | undefined>(fixed.map((text, column) => [column, text || undefined]));
  const shared = new Set<number>();
  for (const [header, property] of propertiesOf(object, sets)) {
    const column = positions.get(header) as number;
    if (cells.has(column)) shared.add(column);
    cells.set(column, cellOf(property));
  }
  // `A.B` with `C` and `A` with `B.C` have one header, so a value there could not be told apart on its way back.
  for (const column of shared) cells.delete(column);
  return [...cells].filter((cell): cell is [number, Scalar] => cell[1] !== undefined).sort(([a], [b]) => a - b);
}

/** Names a row's disputed properties in the column for conflicts, and highlights their cells. */
export function markDisputes(
  row: SheetRow<Scalar>,
  disputed: DisputedProperty[],
  positions: RowContext['positions'],
): SheetRow<Scalar> {
  const column = positions.get(CONFLICTS_HEADER);
  if (column === undefined || !disputed.length) return row;
  const text = disputed.map((property) => `${headerOf(property)} ${describeDispute(property.dispute)}`).join(' | ');
  return {
    ...row,
    cells: [...row.cells, [column, text]],
    highlighted: [...disputed.flatMap((property) => positions.get(headerOf(property)) ?? []), column],
  };
}
