import { quote } from '../../../core/problem.ts';
import type { IfcSchema } from '../../../core/schemas/revisions.ts';
import { IfcError } from '../error.ts';
import { latin1 } from '../step/bytes.ts';
import { parseAttributes } from '../step/parser.ts';
import { StepScanner } from '../step/scanner.ts';
import type { PagedText } from '../store/text.ts';

const SCHEMAS: [RegExp, IfcSchema][] = [
  [/^IFC2X(?!4)/, 'IFC2X3'],
  // IFC4X1 and IFC4X2 were steps towards IFC4X3, and IFC2X4 was the working name of IFC4.
  [/^IFC4X[123](?!\d)/, 'IFC4X3'],
  [/^IFC(4|2X4)(?![X\d.])/, 'IFC4'],
];
const MAX_HEADER_ENTRY_BYTES = 64 << 10;

export const truncatedFileError = (): IfcError =>
  new IfcError(
    'truncated-file',
    'The file is cut off: it does not end with END-ISO-10303-21; Export or copy it again.',
  );

function schemaAmong(names: string[]): IfcSchema {
  for (const name of names) {
    const found = SCHEMAS.find(([pattern]) => pattern.test(name.trim().toUpperCase()));
    if (found) return found[1];
  }
  const problem = names[0] ? `The file's schema is ${quote(names[0])}` : 'The file names no schema in FILE_SCHEMA';
  throw new IfcError('unsupported-schema', `${problem}. Export it as IFC2X3, IFC4 or IFC4X3.`);
}

/** Returns the schema that the header names, or null if the text ends before that. */
export function readSchema(text: PagedText): IfcSchema | null {
  const scanner = new StepScanner(text, 0);
  if (!scanner.next()) return null;
  const firstWord = scanner.name;
  if (firstWord !== 'ISO')
    throw new IfcError('not-ifc', 'The file does not begin with ISO-10303-21, so it is not IFC. Send an .ifc file.');
  while (scanner.id < 0 && scanner.name !== 'END') {
    if (scanner.name === 'FILE_SCHEMA' && scanner.end - scanner.start < MAX_HEADER_ENTRY_BYTES)
      return schemaAmong(
        parseAttributes(scanner.bytes())
          .flat()
          .filter((name) => typeof name === 'string'),
      );
    if (!scanner.next()) return null;
  }
  // A broken header entry may have swallowed the FILE_SCHEMA that follows it.
  const header = latin1(text.slice(0, Math.min(scanner.start, MAX_HEADER_ENTRY_BYTES)));
  return schemaAmong(/FILE_SCHEMA[\s(]*'([^']*)'/i.exec(header)?.slice(1) ?? []);
}
