// IDS sees more of an entity's property sets than the API shows: set points, table cells and each value's unit.
import { LRUCache } from 'lru-cache';
import { groupBy } from '../../core/collections.ts';
import type { OverlayEdit } from '../../core/edits/overlay.ts';
import { propertyKey, winningEdit } from '../../core/edits/resolve.ts';
import { attributeTypeOf } from '../../core/standard/attribute-types.ts';
import type { Entity } from '../ifc/entity.ts';
import { isTyped, type StepValue, scalarOf } from '../ifc/step/values.ts';
import type { CheckedModel, IdsValue } from './checked-model.ts';
import type { Scalar } from './constraint.ts';

export interface IdsProperty {
  /** The values leave out unset ones, empty text and unknown logicals. */
  values: IdsValue[];
  /** Tells which ends a bounded value leaves open. */
  open?: { min: boolean; max: boolean };
  /** This is the record of the property's own unit. */
  unit?: number | null;
}

type IdsPropertySet = Map<string, IdsProperty>;

/**
 * Names the attributes in which each kind of property keeps its values and their unit. Reference and complex properties
 * have no values for IDS.
 */
const VALUE_ATTRIBUTES = [
  ['NominalValue', 'Unit'],
  ['ListValues', 'Unit'],
  ['EnumerationValues', 'Unit'],
  ['LowerBoundValue', 'Unit'],
  ['UpperBoundValue', 'Unit'],
  ['SetPointValue', 'Unit'],
  ['DefiningValues', 'DefiningUnit'],
  ['DefinedValues', 'DefinedUnit'],
] as const;
const MEMBER_ATTRIBUTES = ['HasProperties', 'Quantities', 'Properties', 'ExtendedProperties'];
const NOT_PROPERTIES = ['GlobalId', 'OwnerHistory', 'Name', 'Description'];

const isGiven = ({ value, type }: IdsValue): boolean => value !== '' && !(value === 'UNKNOWN' && type === 'IFCLOGICAL');

export class IdsPropertyReader {
  readonly #model: CheckedModel;
  readonly #setCache = new LRUCache<number, IdsPropertySet>({
    maxSize: 20_000,
    sizeCalculation: (set) => set.size + 1,
  });

  constructor(model: CheckedModel) {
    this.#model = model;
  }

  /**
   * Returns the sets with a wanted name. Sets of one name are merged, and an occurrence overrides its type property by
   * property.
   */
  setsOf(entity: Entity, isWanted: (name: string) => boolean): Map<string, IdsPropertySet> {
    const type = this.#model.typeOf(entity);
    const sets = type ? this.#ownSets(type, isWanted, new Map()) : new Map<string, IdsPropertySet>();
    for (const [name, own] of this.#ownSets(entity, isWanted, sets)) sets.set(name, mergeSets(sets.get(name), own));
    return sets;
  }

  #ownSets(
    entity: Entity,
    isWanted: (name: string) => boolean,
    inherited: Map<string, IdsPropertySet>,
  ): Map<string, IdsPropertySet> {
    const sets = new Map<string, IdsPropertySet>();
    for (const definition of this.#definitionsOf(entity)) {
      const name = definition.text('Name') ?? definition.class.name;
      if (isWanted(name)) sets.set(name, mergeSets(sets.get(name), this.#readSet(definition)));
    }
    const edits = this.#model.editsOf(entity).filter(({ set }) => isWanted(set));
    for (const competing of groupBy(edits, propertyKey).values()) {
      const edit = winningEdit(competing);
      if (edit.state === 'applied' || edit.state === 'orphaned') continue;
      const set = new Map(sets.get(edit.set));
      if (edit.remove) set.delete(edit.name);
      else set.set(edit.name, this.#applyEdit(edit, set.get(edit.name) ?? inherited.get(edit.set)?.get(edit.name)));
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

  #readSet(definition: Entity): IdsPropertySet {
    const cached = this.#setCache.get(definition.id);
    if (cached) return cached;
    const members = MEMBER_ATTRIBUTES.find((attribute) => definition.class.attributes.includes(attribute));
    const set = new Map(
      members
        ? this.#model
            .entities(definition.refs(members))
            .map((member) => [member.text('Name') ?? '', this.#readProperty(member)])
        : this.#readPredefinedSet(definition),
    );
    this.#setCache.set(definition.id, set);
    return set;
  }

  /** A predefined set, such as IfcDoorPanelProperties, has its properties as attributes. */
  #readPredefinedSet(definition: Entity): [string, IdsProperty][] {
    return definition.class.attributes
      .filter((name) => !NOT_PROPERTIES.includes(name) && scalarOf(definition.get(name)) !== null)
      .map((name) => [name, { values: this.#readAttribute(definition, name) }]);
  }

  #readAttribute(entity: Entity, name: string, unit?: number | null): IdsValue[] {
    return this.#toIdsValues(
      [entity.get(name)],
      unit,
      attributeTypeOf(this.#model.file.schema, entity.class.name, name),
    );
  }

  #readProperty(property: Entity): IdsProperty {
    const unit = property.ref('Unit') ?? this.#model.entity(property.ref('EnumerationReference'))?.ref('Unit');
    if (property.is('IfcPhysicalSimpleQuantity'))
      return { values: this.#readAttribute(property, property.class.attributes[3] ?? '', unit), unit };
    const values = VALUE_ATTRIBUTES.flatMap(([attribute, unitAttribute]) => {
      const raw = property.get(attribute);
      return raw === null ? [] : this.#toIdsValues([raw].flat(), property.ref(unitAttribute) ?? unit);
    });
    if (!property.is('IfcPropertyBoundedValue')) return { values, unit };
    const [min, max] = [property.get('LowerBoundValue') === null, property.get('UpperBoundValue') === null];
    return { values, unit, open: { min, max } };
  }

  #toIdsValues(raw: StepValue[], unit: number | null | undefined, type?: string): IdsValue[] {
    return raw
      .flatMap((value) => {
        const scalar = scalarOf(value);
        return scalar === null ? [] : this.#model.toIdsValue(scalar, isTyped(value) ? value.type : type, unit);
      })
      .filter(isGiven);
  }

  /** An edit keeps the unit of the value that it replaces, unless it changes the data type. */
  #applyEdit({ value = null, type }: OverlayEdit, previous: IdsProperty | undefined): IdsProperty {
    const oldType = previous?.values[0]?.type;
    const unit = !oldType || !type || oldType === type.toUpperCase() ? previous?.unit : undefined;
    const range = typeof value === 'object' && !Array.isArray(value) ? value : null;
    const scalars = (range ? [range.lower, range.upper] : [value].flat()) as (Scalar | null)[];
    const values = scalars
      .flatMap((scalar) => (scalar === null ? [] : this.#model.toIdsValue(scalar, type ?? oldType, unit)))
      .filter(isGiven);
    return { values, unit, ...(range && { open: { min: range.lower === null, max: range.upper === null } }) };
  }
}

const mergeSets = (below: IdsPropertySet | undefined, above: IdsPropertySet): IdsPropertySet =>
  below ? new Map([...below, ...above]) : above;
