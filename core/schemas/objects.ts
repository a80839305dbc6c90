import * as z from 'zod';
import { ObjectId, Uuid } from './common.ts';

const OptionalText = z.string().nullable();
const Scalar = z.union([z.string(), z.number(), z.boolean()]);

export const Node = z
  .object({
    id: ObjectId,
    class: z.string(),
    name: OptionalText,
    longName: OptionalText,
    description: OptionalText,
    parent: ObjectId.nullable(),
    composition: z.enum(['COMPLEX', 'ELEMENT', 'PARTIAL']),
    elevation: z.number().nullable(),
    predefinedType: OptionalText,
    elevationWithFlooring: z.number().nullable().optional(),
    elevationOfRefHeight: z.number().nullable().optional(),
  })
  .meta({ id: 'Node' });
/**
 * A node of the spatial structure is the IfcProject or a spatial element, such as a building, a storey or a space.
 * `parent` is the id of the node that holds it, and a storey's `elevation` is in metres.
 */
export type Node = z.infer<typeof Node>;

export const Structure = z.object({ revision: Uuid.nullable(), nodes: z.array(Node) }).meta({ id: 'Structure' });
/** This is a revision's spatial structure, as a flat list of nodes. `revision` is null until the first is ready. */
export type Structure = z.infer<typeof Structure>;

export const PropertyKind = z.enum([
  'single',
  'quantity',
  'enumerated',
  'list',
  'bounded',
  'table',
  'reference',
  'complex',
]);
/** The kind tells what shape a property's value has. Table, reference and complex properties are read-only. */
export type PropertyKind = z.infer<typeof PropertyKind>;

export const PropertyValue = z
  .union([
    Scalar,
    z.null(),
    z.array(Scalar),
    z.object({ lower: Scalar.nullable(), upper: Scalar.nullable() }),
    z.array(z.unknown()),
    z.record(z.string(), z.unknown()),
  ])
  .meta({
    id: 'PropertyValue',
    description: 'Other arrays and objects belong to table, reference and complex properties.',
  });
/**
 * A property holds one value, a list, a range or null, in the file's unit. Other arrays and objects belong to table,
 * reference and complex properties.
 */
export type PropertyValue = z.infer<typeof PropertyValue>;

export const Property = z
  .object({
    type: OptionalText.meta({ description: 'The IFC data type; null where the file gives none.' }),
    kind: PropertyKind,
    value: PropertyValue,
    unit: z.string().optional(),
    source: z.enum(['type', 'occurrence', 'edit']),
    options: z.array(Scalar).optional().meta({ description: "The file's own enumeration." }),
    readOnly: z.literal(true).optional(),
    inherited: z.literal(true).optional().meta({ description: "The value comes from an edit of the object's type." }),
    disputed: z.literal(true).optional().meta({ description: 'Its edit is in conflict.' }),
  })
  .meta({ id: 'Property' });
/**
 * A property or a quantity has a value and an IFC data `type`, which is null where the file gives none. `source` tells
 * where the value comes from, `inherited` that it is an edit of the object's type, and `disputed` that its edit is in
 * conflict. `options` lists the file's own enumeration.
 */
export type Property = z.infer<typeof Property>;

export const Sets = z.record(z.string(), z.record(z.string(), Property));
/** An object's properties and quantities are keyed by the name of their set, and then by their own. */
export type Sets = z.infer<typeof Sets>;

export const Reference = z.object({ id: ObjectId, class: z.string(), name: OptionalText }).meta({ id: 'Reference' });
/** A reference names another object by its id, class and name. */
export type Reference = z.infer<typeof Reference>;

export const Material = z.object({
  name: OptionalText,
  category: z.string().optional(),
  thickness: z.number().optional().meta({ description: "A layer's, in the file's length unit." }),
});
/** An object is made of this material. A layer also has a `thickness`, in the file's length unit. */
export type Material = z.infer<typeof Material>;

export const Classification = z.object({ system: OptionalText, code: OptionalText, name: OptionalText });
/** An object has this `code` in a classification `system`, such as Uniclass. */
export type Classification = z.infer<typeof Classification>;

export const ObjectOutline = Reference.extend({
  container: ObjectId.nullable(),
  storey: ObjectId.nullable(),
  partOf: ObjectId.nullable(),
}).meta({ id: 'ObjectOutline' });
/**
 * An outline has an object's name and place, which is what a tree or a search result needs, at a fraction of the cost
 * of the whole object.
 */
export type ObjectOutline = z.infer<typeof ObjectOutline>;

export const ModelObject = z
  .object({
    ...Node.partial().shape,
    ...ObjectOutline.shape,
    description: OptionalText,
    objectType: OptionalText,
    tag: OptionalText,
    predefinedType: OptionalText,
    referencedIn: z.array(ObjectId),
    type: Reference.nullable(),
    materials: z.array(Material),
    classifications: z.array(Classification),
    groups: z.array(Reference),
    servedBy: z.array(Reference).optional(),
    boundedBy: z.array(Reference).optional(),
    sets: Sets,
  })
  .meta({ id: 'ModelObject' });
/**
 * This is an object or a type object with all its property sets, those of its type included. A node of the spatial
 * structure also has the fields of `Node`.
 */
export type ModelObject = z.infer<typeof ModelObject>;

/** This is an object as its file has it: its own sets and its type's are not yet merged, and no edits are applied. */
export type FileObject = Omit<ModelObject, 'sets'> & {
  /** The file gives these sets to the object itself. */
  own: Sets;
  /** The file gives these sets to the object's type. */
  inherited: Sets;
};

export const ObjectFilter = z.object({
  class: z.string().max(100).optional().meta({ description: 'Includes subclasses.' }),
  within: ObjectId.optional().meta({ description: 'Any node, at any depth.' }),
  search: z.string().max(200).optional(),
  type: ObjectId.optional().meta({ description: 'Only the occurrences of this type object.' }),
});
/**
 * An object must match every given field of this filter. `class` includes subclasses, `within` is a node at any depth
 * above it, `search` is text to look for, and `type` is the id of its type object.
 */
export type ObjectFilter = z.infer<typeof ObjectFilter>;

export const Finding = z
  .object({ code: z.string(), object: ObjectId.nullable(), detail: z.string() })
  .meta({ id: 'Finding' });
/** A finding is a flaw in an IFC file that could still be read. It has a stable `code` and a `detail` for people. */
export type Finding = z.infer<typeof Finding>;

export const PropertyTemplate = z.object({
  name: z.string(),
  type: OptionalText,
  kind: z.enum(['single', 'quantity', 'enumerated']),
  options: z.array(z.string()).optional(),
  unit: z.string().optional(),
});
/** The IFC standard defines this property, with its data `type` and, for an enumeration, its `options`. */
export type PropertyTemplate = z.infer<typeof PropertyTemplate>;

export const SetTemplate = z
  .object({ name: z.string(), properties: z.array(PropertyTemplate) })
  .meta({ id: 'SetTemplate' });
/** The IFC standard defines this property or quantity set. */
export type SetTemplate = z.infer<typeof SetTemplate>;
