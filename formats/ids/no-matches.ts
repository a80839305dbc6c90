import { classOf, inherits } from '../../core/standard/classes.ts';
import type { IfcFile } from '../ifc/file.ts';
import { describeApplicability, summarizeList } from './describe.ts';
import type { Specification } from './ids.ts';

/** Looks for the two mistakes that most often make a specification apply to nothing. */
function hintFor(name: string, { schema, records }: IfcFile): string[] {
  const ifcClass = classOf(schema, name);
  if (!ifcClass) return [];
  if (name !== name.toUpperCase()) return [`IDS names classes in capitals: ${name.toUpperCase()}.`];
  const subclasses = records.classes().filter((other) => other !== ifcClass && inherits(other, ifcClass.name));
  const names = subclasses.map((subclass) => subclass.name.toUpperCase());
  return names.length
    ? [`In IDS, ${name} does not include its subclasses; the model has ${summarizeList(names)}.`]
    : [];
}

/** Says that a specification applies to nothing, with a hint at the reason if there is one. */
export function describeNoMatches({ applicability }: Specification, file: IfcFile): string {
  const names = applicability.flatMap((facet) => (facet.kind === 'entity' && facet.name.options) || []);
  const [hint] = names.slice(0, 20).flatMap((name) => hintFor(name, file));
  const note = `It applies to nothing: there is no entity of which ${describeApplicability(applicability)}.`;
  return hint ? `${note} ${hint}` : note;
}
