import { IfcSchema } from '../../core/schemas/revisions.ts';
import { classOf, type IfcClass, inherits } from '../../core/standard/classes.ts';
import { isRef, type StepValue } from './step/values.ts';

/**
 * Holds a class's name as a file spells it. For a class that no schema has, it also names the class that its first
 * record looks like.
 */
export type StoredClassName = [name: string, looksLike?: string];

/**
 * Finds a class in the file's schema or else in any other, since release candidates, addenda and careless writers use
 * classes of a neighbouring schema.
 */
export function knownClass(schema: IfcSchema, name: string): IfcClass | undefined {
  for (const candidate of [schema, ...IfcSchema.options.toReversed()]) {
    const found = classOf(candidate, name);
    if (found) return found;
  }
  return undefined;
}

/** Guesses from the attributes of a record whether its unknown class is a kind of type object or of product. */
export function guessAncestor(name: string, values: StepValue[]): string | undefined {
  const [globalId] = values;
  if (typeof globalId !== 'string' || globalId.length !== 22 || name.startsWith('IFCREL')) return undefined;
  if (/(TYPE|STYLE)$/.test(name)) return 'IfcTypeProduct';
  const hasPlacement = values.length >= 7 && values.slice(5, 7).every((value) => value === null || isRef(value));
  return hasPlacement ? 'IfcProduct' : undefined;
}

export function resolveClass(schema: IfcSchema, [name, looksLike]: StoredClassName): IfcClass {
  const known = knownClass(schema, name);
  if (known) return known;
  const parent = (looksLike && classOf(schema, looksLike)) || null;
  return {
    name: name.toLowerCase().replace(/^ifc(.)/, (_, first: string) => `Ifc${first.toUpperCase()}`),
    parent,
    abstract: false,
    attributes: parent?.attributes ?? [],
    predefinedTypes: [],
  };
}

/** These classes were renamed or added between schemas. Their aliases let one filter serve all models. */
const CLASS_ALIASES: Record<string, string> = {
  IfcBuildingElement: 'IfcBuiltElement',
  IfcBuiltElement: 'IfcBuildingElement',
  IfcBuildingElementType: 'IfcBuiltElementType',
  IfcBuiltElementType: 'IfcBuildingElementType',
  IfcSpatialElement: 'IfcSpatialStructureElement',
};

export const isKindOf = (ifcClass: IfcClass | undefined, name: string): boolean =>
  inherits(ifcClass, name) || (Object.hasOwn(CLASS_ALIASES, name) && inherits(ifcClass, CLASS_ALIASES[name] as string));

/** Says what a class is to a review. Nodes and elements are the objects. */
export type ClassRole = 'node' | 'element' | 'type' | undefined;

export function roleOf(ifcClass: IfcClass): ClassRole {
  if (inherits(ifcClass, 'IfcProject') || isKindOf(ifcClass, 'IfcSpatialElement')) return 'node';
  if (inherits(ifcClass, 'IfcProduct')) return 'element';
  return inherits(ifcClass, 'IfcTypeObject') ? 'type' : undefined;
}
