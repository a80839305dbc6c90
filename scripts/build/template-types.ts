import { groupBy } from '../../core/collections.ts';
import { type Backing, type DataTypeRow, mayBeRange, type PropertyRow, type SetRow } from '../../core/standard/rows.ts';

const TYPESCRIPT: Partial<Record<Backing, string>> = {
  double: 'number',
  integer: 'number',
  boolean: 'boolean',
  logical: 'boolean | "UNKNOWN"',
};

/** Writes an interface with every standard set. Where schemas differ, a property takes what any of them does. */
export function templateTypes(sets: SetRow[], dataTypes: DataTypeRow[]): string {
  const backings = new Map(dataTypes.map(([name, backing]) => [name, backing]));

  function typeOf(rows: PropertyRow[]): string {
    const options = [...new Set(rows.flatMap((row) => row.options ?? []))].map((option) => JSON.stringify(option));
    const others = rows
      .filter((row) => !row.options)
      .map(({ name, type }) => {
        const backing = backings.get(type ?? '');
        if (!type || !backing) return 'EditValue';
        return backing === 'double' && mayBeRange(name, type) ? 'number | Range' : (TYPESCRIPT[backing] ?? 'string');
      });
    return [...(options.length ? [`Choice<${options.join(' | ')}>`] : []), ...new Set(others)].join(' | ');
  }

  const members = [...groupBy(sets, (set) => set.name)].map(([name, versions]) => {
    const properties = groupBy(
      versions.flatMap((set) => set.properties),
      (property) => property.name,
    );
    const lines = [...properties].map(([property, rows]) => `    ${JSON.stringify(property)}: ${typeOf(rows)};\n`);
    return `  ${JSON.stringify(name)}: {\n${lines.join('')}  };\n`;
  });
  return `import type { EditValue } from '../../../core/schemas/edits.ts';

type Choice<Option> = Option | Option[];
type Range = { lower: number | null; upper: number | null };

/** The standard's property and quantity sets, of IFC2X3, IFC4 and IFC4X3. */
export interface StandardSets {
${members.join('')}}
`;
}
