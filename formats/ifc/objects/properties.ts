import { setOwn } from '../../../core/dictionary.ts';
import type { Scalar } from '../../../core/edits/infer.ts';
import type { Property, PropertyKind } from '../../../core/schemas/objects.ts';
import { dataTypeOf } from '../../../core/standard/data-types.ts';
import type { Entity } from '../entity.ts';
import type { Records } from '../records.ts';
import { isTyped, scalarOf, unwrap, type Value } from '../step/values.ts';
import type { Units } from '../units.ts';

type Read = Omit<Property, 'source'>;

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
export const QUANTITY_VALUE = 3;

/** These types hold several numbers, and so are not among the simple data types. */
const COMPOUND_TYPES = new Map([
  ['IFCCOMPLEXNUMBER', 'IfcComplexNumber'],
  ['IFCCOMPOUNDPLANEANGLEMEASURE', 'IfcCompoundPlaneAngleMeasure'],
]);
/** Complex properties can share parts, or hold themselves, so few records could unfold without end. */
const MOST_PARTS = 10_000;
const DEEPEST = 8;

export const nameOf = (entity: Entity): string => entity.text('Name') || '(unnamed)';

function typeOf(values: Value[]): string | null {
  const name = values.find(isTyped)?.type;
  return name === undefined ? null : (dataTypeOf(name)?.name ?? COMPOUND_TYPES.get(name) ?? name);
}

const scalarsOf = (values: Value[]): Scalar[] => values.map(scalarOf).filter((value) => value !== null);

/** Reads properties and quantities of every kind. */
export class PropertyReader {
  readonly #records: Records;
  readonly #units: Units;
  #parts = 0;

  constructor(records: Records, units: Units) {
    this.#records = records;
    this.#units = units;
  }

  /** Reads a property or a quantity. Returns undefined for any other record. */
  read(entity: Entity, within: number[] = []): Read | undefined {
    const unit = entity.ref('Unit');
    const quantity = QUANTITY_TYPES.get(entity.class.name);
    if (quantity) return this.#measured('quantity', quantity, scalarOf(entity.values[QUANTITY_VALUE] ?? null), unit);
    switch (entity.class.name) {
      case 'IfcPropertySingleValue':
        return this.#single(entity.get('NominalValue'), unit);
      case 'IfcPropertyEnumeratedValue':
        return this.#enumerated(entity);
      case 'IfcPropertyListValue':
        return this.#several('list', entity.list('ListValues'), unit);
      case 'IfcPropertyBoundedValue':
        return this.#bounded(entity, unit);
      case 'IfcPropertyTableValue':
        return this.#table(entity);
      case 'IfcPropertyReferenceValue':
        return this.#reference(entity);
      case 'IfcComplexProperty':
      case 'IfcPhysicalComplexQuantity':
        return this.#complex(entity, within);
      default:
        return undefined;
    }
  }

  #measured(kind: PropertyKind, type: string | null, value: Read['value'], own: number | null): Read {
    const unit = own === null ? type && this.#units.symbolFor(type) : this.#units.symbolOf(own);
    return unit ? { type, kind, value, unit } : { type, kind, value };
  }

  #single(nominal: Value, unit: number | null): Read {
    const value = unwrap(nominal);
    if (!Array.isArray(value)) return this.#measured('single', typeOf([nominal]), scalarOf(value), unit);
    return { ...this.#measured('single', typeOf([nominal]), scalarsOf(value), unit), readOnly: true };
  }

  #several(kind: PropertyKind, values: Value[], unit: number | null, others: Value[] = []): Read {
    return this.#measured(kind, typeOf(values) ?? typeOf(others), values.length ? scalarsOf(values) : null, unit);
  }

  #enumerated(entity: Entity): Read {
    const enumeration = this.#records.entity(entity.ref('EnumerationReference'));
    const options = enumeration?.list('EnumerationValues') ?? [];
    const read = this.#several(
      'enumerated',
      entity.list('EnumerationValues'),
      enumeration?.ref('Unit') ?? null,
      options,
    );
    return options.length ? { ...read, options: scalarsOf(options) } : read;
  }

  #bounded(entity: Entity, unit: number | null): Read {
    const [lower, upper] = [entity.get('LowerBoundValue'), entity.get('UpperBoundValue')];
    const value = lower === null && upper === null ? null : { lower: scalarOf(lower), upper: scalarOf(upper) };
    return this.#measured('bounded', typeOf([lower, upper, entity.get('SetPointValue')]), value, unit);
  }

  #table(entity: Entity): Read {
    const defined = entity.list('DefinedValues');
    const rows = entity
      .list('DefiningValues')
      .map((defining, row) => ({ defining: scalarOf(defining), defined: scalarOf(defined[row] ?? null) }));
    const read = this.#measured('table', typeOf(defined), rows.length ? rows : null, entity.ref('DefinedUnit'));
    return { ...read, readOnly: true };
  }

  #reference(entity: Entity): Read {
    const target = this.#records.entity(entity.ref('PropertyReference'));
    if (!target) return { type: null, kind: 'reference', value: null, readOnly: true };
    const name = target.text('Name') ?? target.values.find((value) => typeof value === 'string') ?? null;
    return { type: target.class.name, kind: 'reference', value: { class: target.class.name, name }, readOnly: true };
  }

  #complex(entity: Entity, within: number[]): Read {
    if (!within.length) this.#parts = 0;
    const value: Record<string, unknown> = {};
    const path = [...within, entity.id];
    for (const id of path.length > DEEPEST ? [] : [...entity.refs('HasProperties'), ...entity.refs('HasQuantities')]) {
      if (++this.#parts > MOST_PARTS) break;
      const part = path.includes(id) ? undefined : this.#records.entity(id);
      const read = part && this.read(part, path);
      if (read) setOwn(value, nameOf(part), read);
    }
    return { type: null, kind: 'complex', value, readOnly: true };
  }
}
