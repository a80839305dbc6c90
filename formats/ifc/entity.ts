import { type IfcClass, inherits } from '../../core/standard/classes.ts';
import { isEnum, isRef, refsIn, type StepValue, unwrap } from './step/values.ts';

/**
 * Holds a decoded record. An attribute that it lacks, or that holds another kind of value than asked for, reads as
 * unset.
 */
export class Entity {
  /** The id is the record's number: 12 for `#12`. */
  readonly id: number;
  readonly class: IfcClass;
  /** The values are in the order of `class.attributes`. */
  readonly values: StepValue[];

  constructor(id: number, ifcClass: IfcClass, values: StepValue[]) {
    this.id = id;
    this.class = ifcClass;
    this.values = values;
  }

  /** Tells whether the record is of a class or one of its subclasses. Spell the name as the standard does. */
  is(className: string): boolean {
    return inherits(this.class, className);
  }

  get(attribute: string): StepValue {
    const index = this.class.attributes.indexOf(attribute);
    return index < 0 ? null : (this.values[index] ?? null);
  }

  text(attribute: string): string | null {
    const value = unwrap(this.get(attribute));
    return typeof value === 'string' ? value : null;
  }

  number(attribute: string): number | null {
    const value = unwrap(this.get(attribute));
    return typeof value === 'number' ? value : null;
  }

  enum(attribute: string): string | null {
    const value = unwrap(this.get(attribute));
    return isEnum(value) ? value.enum : null;
  }

  list(attribute: string): StepValue[] {
    const value = unwrap(this.get(attribute));
    return Array.isArray(value) ? value : [];
  }

  ref(attribute: string): number | null {
    const value = this.get(attribute);
    return isRef(value) ? value.ref : null;
  }

  /** Lists the records that an attribute refers to, whether it holds one or a list. */
  refs(attribute: string): number[] {
    return refsIn(this.get(attribute));
  }
}
