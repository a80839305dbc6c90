// Reads the data types of attributes, which @ifc-lite/data lacks, from the declarations of web-ifc.
import { readFileSync } from 'node:fs';

const DECLARATIONS = 'node_modules/web-ifc/ifc-schema.d.ts';
const CLASS = /^ {4}class (\w+) extends \w+ \{\n(.*?)^ {4}\}/gms;
const SIMPLE_ATTRIBUTE = /^ {8}([A-Z]\w*): (Ifc\w+|\(NumberHandle \| number\))(?: \| null)?;$/gm;

/** IFC2X3 leaves counts and plain reals without a named type. */
const typeNameOf = (attribute: string, type: string): string =>
  type.startsWith('Ifc') ? type : /^NumberOf|Count$|Priority$/.test(attribute) ? 'IfcInteger' : 'IfcReal';

/** Returns, by class and attribute, the types of numbers and of all that predefined property sets hold. */
export function attributeTypes(schema: string): Record<string, Record<string, string>> {
  const namespace = readFileSync(DECLARATIONS, 'utf8')
    .split('export declare namespace ')
    .find((text) => text.startsWith(`${schema} {`));
  if (!namespace) throw new Error(`${DECLARATIONS} has no namespace ${schema}`);
  const table: Record<string, Record<string, string>> = {};
  for (const [, name = '', body = ''] of namespace.matchAll(CLASS)) {
    const types = [...body.matchAll(SIMPLE_ATTRIBUTE)]
      .map(([, attribute = '', type = '']) => [attribute, typeNameOf(attribute, type)] as const)
      .filter(([, type]) => /^Ifc(?!Rel).*Properties$/.test(name) || /Measure$|Integer$|Count$|TimeStamp$/.test(type));
    if (types.length) table[name] = Object.fromEntries(types);
  }
  return table;
}
