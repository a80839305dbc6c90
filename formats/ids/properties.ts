// IDS sees more of an entity's property sets than the API shows: set points, table cells and each value's unit.
import { LRUCache } from 'lru-cache';
import { groupBy } from '../../core/collections.ts';
import type { OverlayEdit } from '../../core/edits/overlay.ts';
import { propertyKey, winningEdit } from '../../core/edits/resolve.ts';
import { attributeTypeOf } from '../../core/standard/attribute-types.ts';
import type { Entity } from '../ifc/entity.ts';
import { isTyped, scalarOf, type Value } from '../ifc/step/values.ts';
import type { Scalar } from './constraint.ts';
import type { Model, Reading } from './model.ts';

export interface HeldProperty {
  /** The values leave out unset ones, empty text and unknown logicals. */
  readings: Reading[];
  /** Tells which ends a bounded value leaves open. */
  open?: { min: boolean; max: boolean };
  /** This is the record of the property's own unit. */
  unit?: number | null;
}

type HeldSet = Map<string, HeldProperty>;

/**
 * Names the attributes in which each kind of property keeps its values and their unit. Reference and complex properties
 * have no values for IDS.
 */
const VALUES = [
  ['NominalValue', 'Unit'],
  ['ListValues', 'Unit'],
  ['EnumerationValues', 'Unit'],
  ['LowerBoundValue', 'Unit'],
  ['UpperBoundValue', 'Unit'],
  ['SetPointValue', 'Unit'],
  ['DefiningValues', 'DefiningUnit'],
  ['DefinedValues', 'DefinedUnit'],
] as const;
const MEMBERS = ['HasProperties', 'Quantities', 'Properties', 'ExtendedProperties'];
const NOT_PROPERTIES = ['GlobalId', 'OwnerHistory', 'Name', 'Description'];

const isGiven = ({ value, type }: Reading): boolean => value !== '' && !(value === 'UNKNOWN' && type === 'IFCLOGICAL');

export class Properties {
  readonly #model: Model;
  readonly #shared = new LRUCache<number, HeldSet>({ maxSize: 20_000, sizeCalculation: (set) => set.size + 1 });

  constructor(model: Model) {
    this.#model = model;
  }

  /**
   * Returns the sets with a wanted name. Sets of one name are merged, and an occurrence overrides its type property by
   * property.
   */
  setsOf(entity: Entity, isWanted: (name: string) => boolean): Map<string, HeldSet> {
    const type = this.#model.typeOf(entity);
    const sets = type ? this.#ownSets(type, isWanted, new Map()) : new Map<string, HeldSet>();
    for (const [name, own] of this.#ownSets(entity, isWanted, sets)) sets.set(name, merged(sets.get(name), own));
    return sets;
  }

  #ownSets(entity: Entity, isWanted: (name: string) => boolean, inherited: Map<string, HeldSet>): Map<string, HeldSet> {
    const sets = new Map<string, HeldSet>();
    for (const definition of this.#definitionsOf(entity)) {
      const name = definition.text('Name') ?? definition.class.name;
      if (isWanted(name)) sets.set(name, merged(sets.get(name), this.#read(definition)));
    }
    const edits = this.#model.editsOf(entity).filter(({ set }) => isWanted(set));
    for (const rivals of groupBy(edits, propertyKey).values()) {
      const edit = winningEdit(rivals);
      if (edit.state === 'applied' || edit.state === 'orphaned') continue;
      const set = new Map(sets.get(edit.set));
      if (edit.remove) set.delete(edit.name);
      else set.set(edit.name, this.#edited(edit, set.get(edit.name) ?? inherited.get(edit.set)?.get(edit.name)));
      if (set.size) sets.set(edit.set, set);
      else sets.delete(edit.set);
    }
    return sets;
  }

  #definitionsOf(entity: Entity): Entity[] {
    const model = this.#model;
    if (entity.is('IfcRoot'))
      return model.entities([...entity.refs('HasPropertySets'), ...model.linked(entity, 'sets')]);
    if (entity.is('IfcProfileDef')) return model.referrers(entity, 'IfcProfileProperties', 'ProfileDefinition');
    return model.referrers(entity, 'IfcMaterialProperties', 'Material');
  }

  #read(definition: Entity): HeldSet {
    const known = this.#shared.get(definition.id);
    if (known) return known;
    const members = MEMBERS.find((attribute) => definition.class.attributes.includes(attribute));
    const set = new Map(
      members
        ? this.#model
            .entities(definition.refs(members))
            .map((member) => [member.text('Name') ?? '', this.#held(member)])
        : this.#predefined(definition),
    );
    this.#shared.set(definition.id, set);
    return set;
  }

  /** A predefined set, such as IfcDoorPanelProperties, has its properties as attributes. */
  #predefined(definition: Entity): [string, HeldProperty][] {
    return definition.class.attributes
      .filter((name) => !NOT_PROPERTIES.includes(name) && scalarOf(definition.get(name)) !== null)
      .map((name) => [name, { readings: this.#attribute(definition, name) }]);
  }

  #attribute(entity: Entity, name: string, unit?: number | null): Reading[] {
    return this.#readings([entity.get(name)], unit, attributeTypeOf(this.#model.file.schema, entity.class.name, name));
  }

  #held(property: Entity): HeldProperty {
    const unit = property.ref('Unit') ?? this.#model.entity(property.ref('EnumerationReference'))?.ref('Unit');
    if (property.is('IfcPhysicalSimpleQuantity'))
      return { readings: this.#attribute(property, property.class.attributes[3] ?? '', unit), unit };
    const readings = VALUES.flatMap(([values, unitOf]) => {
      const held = property.get(values);
      return held === null ? [] : this.#readings([held].flat(), property.ref(unitOf) ?? unit);
    });
    if (!property.is('IfcPropertyBoundedValue')) return { readings, unit };
    const [min, max] = [property.get('LowerBoundValue') === null, property.get('UpperBoundValue') === null];
    return { readings, unit, open: { min, max } };
  }

  #readings(values: Value[], unit: number | null | undefined, type?: string): Reading[] {
    return values
      .flatMap((value) => {
        const scalar = scalarOf(value);
        return scalar === null ? [] : this.#model.reading(scalar, isTyped(value) ? value.type : type, unit);
      })
      .filter(isGiven);
  }

  /** An edit keeps the unit of the value that it replaces, unless it changes the data type. */
  #edited({ value = null, type }: OverlayEdit, was: HeldProperty | undefined): HeldProperty {
    const oldType = was?.readings[0]?.type;
    const unit = !oldType || !type || oldType === type.toUpperCase() ? was?.unit : undefined;
    const range = typeof value === 'object' && !Array.isArray(value) ? value : null;
    const scalars = (range ? [range.lower, range.upper] : [value].flat()) as (Scalar | null)[];
    const readings = scalars
      .flatMap((scalar) => (scalar === null ? [] : this.#model.reading(scalar, type ?? oldType, unit)))
      .filter(isGiven);
    return { readings, unit, ...(range && { open: { min: range.lower === null, max: range.upper === null } }) };
  }
}

const merged = (below: HeldSet | undefined, above: HeldSet): HeldSet => (below ? new Map([...below, ...above]) : above);
