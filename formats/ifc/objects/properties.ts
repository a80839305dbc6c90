import { setOwn } from '../../../core/dictionary.ts';
import type { Scalar } from '../../../core/edits/infer.ts';
import type { Property, PropertyKind } from '../../../core/schemas/objects.ts';
import { dataTypeOf } from '../../../core/standard/data-types.ts';
import type { Entity } from '../entity.ts';
import type { Records } from '../records.ts';
import { isTyped, type StepValue, scalarOf, unwrap } from '../step/values.ts';
import type { Units } from '../units.ts';

type DecodedProperty = Omit<Property, 'source'>;

export const QUANTITY_TYPES = new Map([
  ['IfcQuantityLength', 'IfcLengthMeasure'],
  ['IfcQuantityArea', 'IfcAreaMeasure'],
  ['IfcQuantityVolume', 'IfcVolumeMeasure'],
  ['IfcQuantityCount', 'IfcCountMeasure'],
  ['IfcQuantityWeight', 'IfcMassMeasure'],
  ['IfcQuantityTime', 'IfcTimeMeasure'],
  ['IfcQuantityNumber', 'IfcNumericMeasure'],
]);
/** Every simple quantity has its value at this position, though each gives the attribute another name. */
export const QUANTITY_VALUE_INDEX = 3;

/** These types hold several numbers, and so are not among the simple data types. */
const COMPOUND_TYPES = new Map([
  ['IFCCOMPLEXNUMBER', 'IfcComplexNumber'],
  ['IFCCOMPOUNDPLANEANGLEMEASURE', 'IfcCompoundPlaneAngleMeasure'],
]);
/** Complex properties can share parts, or hold themselves, so few records could unfold without end. */
const MAX_COMPLEX_PARTS = 10_000;
const MAX_COMPLEX_DEPTH = 8;

export const displayNameOf = (entity: Entity): string => entity.text('Name') || '(unnamed)';

function typeNameOf(values: StepValue[]): string | null {
  const name = values.find(isTyped)?.type;
  return name === undefined ? null : (dataTypeOf(name)?.name ?? COMPOUND_TYPES.get(name) ?? name);
}

const scalarsOf = (values: StepValue[]): Scalar[] => values.map(scalarOf).filter((value) => value !== null);

/** Reads properties and quantities of every kind. */
export class PropertyReader {
  readonly #records: Records;
  readonly #units: Units;
  #partCount = 0;

  constructor(records: Records, units: Units) {
    this.#records = records;
    this.#units = units;
  }

  /** Reads a property or a quantity. Returns undefined for any other record. */
  read(entity: Entity, ancestors: number[] = []): DecodedProperty | undefined {
    const unit = entity.ref('Unit');
    const quantity = QUANTITY_TYPES.get(entity.class.name);
    if (quantity)
      return this.#withUnit('quantity', quantity, scalarOf(entity.values[QUANTITY_VALUE_INDEX] ?? null), unit);
    switch (entity.class.name) {
      case 'IfcPropertySingleValue':
        return this.#readSingle(entity.get('NominalValue'), unit);
      case 'IfcPropertyEnumeratedValue':
        return this.#readEnumerated(entity);
      case 'IfcPropertyListValue':
        return this.#readValues('list', entity.list('ListValues'), unit);
      case 'IfcPropertyBoundedValue':
        return this.#readBounded(entity, unit);
      case 'IfcPropertyTableValue':
        return this.#readTable(entity);
      case 'IfcPropertyReferenceValue':
        return this.#readReference(entity);
      case 'IfcComplexProperty':
      case 'IfcPhysicalComplexQuantity':
        return this.#readComplex(entity, ancestors);
      default:
        return undefined;
    }
  }

  #withUnit(
    kind: PropertyKind,
    type: string | null,
    value: DecodedProperty['value'],
    ownUnit: number | null,
  ): DecodedProperty {
    const unit = ownUnit === null ? type && this.#units.symbolFor(type) : this.#units.symbolOf(ownUnit);
    return unit ? { type, kind, value, unit } : { type, kind, value };
  }

  #readSingle(nominal: StepValue, unit: number | null): DecodedProperty {
    const value = unwrap(nominal);
    if (!Array.isArray(value)) return this.#withUnit('single', typeNameOf([nominal]), scalarOf(value), unit);
    return { ...this.#withUnit('single', typeNameOf([nominal]), scalarsOf(value), unit), readOnly: true };
  }

  #readValues(kind: PropertyKind, values: StepValue[], unit: number | null, others: StepValue[] = []): DecodedProperty {
    return this.#withUnit(
      kind,
      typeNameOf(values) ?? typeNameOf(others),
      values.length ? scalarsOf(values) : null,
      unit,
    );
  }

  #readEnumerated(entity: Entity): DecodedProperty {
    const enumeration = this.#records.entity(entity.ref('EnumerationReference'));
    const options = enumeration?.list('EnumerationValues') ?? [];
    const read = this.#readValues(
      'enumerated',
      entity.list('EnumerationValues'),
      enumeration?.ref('Unit') ?? null,
      options,
    );
    return options.length ? { ...read, options: scalarsOf(options) } : read;
  }

  #readBounded(entity: Entity, unit: number | null): DecodedProperty {
    const [lower, upper] = [entity.get('LowerBoundValue'), entity.get('UpperBoundValue')];
    const value = lower === null && upper === null ? null : { lower: scalarOf(lower), upper: scalarOf(upper) };
    return this.#withUnit('bounded', typeNameOf([lower, upper, entity.get('SetPointValue')]), value, unit);
  }

  #readTable(entity: Entity): DecodedProperty {
    const defined = entity.list('DefinedValues');
    const rows = entity
      .list('DefiningValues')
      .map((defining, row) => ({ defining: scalarOf(defining), defined: scalarOf(defined[row] ?? null) }));
    const read = this.#withUnit('table', typeNameOf(defined), rows.length ? rows : null, entity.ref('DefinedUnit'));
    return { ...read, readOnly: true };
  }

  #readReference(entity: Entity): DecodedProperty {
    const target = this.#records.entity(entity.ref('PropertyReference'));
    if (!target) return { type: null, kind: 'reference', value: null, readOnly: true };
    const name = target.text('Name') ?? target.values.find((value) => typeof value === 'string') ?? null;
    return { type: target.class.name, kind: 'reference', value: { class: target.class.name, name }, readOnly: true };
  }

  #readComplex(entity: Entity, ancestors: number[]): DecodedProperty {
    if (!ancestors.length) this.#partCount = 0;
    const value: Record<string, unknown> = {};
    const path = [...ancestors, entity.id];
    for (const id of path.length > MAX_COMPLEX_DEPTH
      ? []
      : [...entity.refs('HasProperties'), ...entity.refs('HasQuantities')]) {
      if (++this.#partCount > MAX_COMPLEX_PARTS) break;
      const part = path.includes(id) ? undefined : this.#records.entity(id);
      const read = part && this.read(part, path);
      if (read) setOwn(value, displayNameOf(part), read);
    }
    return { type: null, kind: 'complex', value, readOnly: true };
  }
}
