import { dataTypeOf } from '../../core/standard/data-types.ts';
import type { Entity } from './entity.ts';
import type { Records } from './records.ts';
import { dataTypesOf, SI_PREFIXES, symbolOf, USUAL_SYMBOLS, unitTypeOf } from './unit-names.ts';

/** A value in a unit is `value * scale + offset` in coherent SI units: m, m², kg, K, rad. */
interface Unit {
  symbol?: string;
  scale: number;
  offset: number;
}

const UNSCALED: Unit = { scale: 1, offset: 0 };
const MAX_DEPTH = 4;
const MAX_FACTORS = 10;
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

function siUnit(unit: Entity): Unit {
  const name = unit.enum('Name') ?? '';
  const [prefix, power] = SI_PREFIXES.get(unit.enum('Prefix') ?? '') ?? ['', 0];
  const dimensions = name.startsWith('SQUARE') ? 2 : name.startsWith('CUBIC') ? 3 : 1;
  return {
    symbol: prefix + symbolOf(name),
    scale: Number(`1e${power * dimensions - (name === 'GRAM' ? 3 : 0)}`),
    offset: name === 'DEGREE_CELSIUS' ? 273.15 : 0,
  };
}

/** Writes the symbol of a product of units, such as `W/(m²·K)`. */
function productSymbol(factors: (Unit & { exponent: number })[]): string {
  const side = (sign: number): string[] =>
    factors
      .filter(({ exponent }) => Math.sign(exponent) === sign)
      .map(({ symbol = '?', exponent }) => {
        const power = String(Math.abs(exponent)).replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)] as string);
        return power === '¹' ? symbol : symbol + power;
      });
  const [numerator, denominator] = [side(1).join('·'), side(-1)];
  if (!denominator.length) return numerator;
  return `${numerator || 1}/${denominator.length > 1 ? `(${denominator.join('·')})` : denominator[0]}`;
}

/** Reads the project's units, and those that properties name themselves. */
export class Units {
  /** The file's length unit is this many metres long. */
  readonly metresPerUnit: number;
  readonly #records: Records;
  readonly #assigned = new Map<string, number>();
  readonly #symbols = new Map<string, string>();

  constructor(records: Records, assignment: number | null) {
    this.#records = records;
    for (const unit of records.entities(records.entity(assignment)?.refs('Units') ?? [])) {
      const type = unit.is('IfcMonetaryUnit') ? 'MONETARYUNIT' : unit.enum('UnitType');
      if (!type || this.#assigned.has(type)) continue;
      this.#assigned.set(type, unit.id);
      const symbol = this.symbolOf(unit.id);
      for (const name of dataTypesOf(type)) {
        const dataType = dataTypeOf(name);
        if (dataType && symbol) this.#symbols.set(dataType.name, symbol);
      }
    }
    this.metresPerUnit = this.toSi(this.unitFor('IfcLengthMeasure')).scale;
  }

  /** Returns the record of the project's unit for a data type such as `IfcAreaMeasure`, in upper or lower case. */
  unitFor(dataType: string): number | undefined {
    return this.#assigned.get(unitTypeOf(dataType) ?? '');
  }

  /**
   * Returns a unit's conversion: a value in it is `value * scale + offset` in coherent SI units (m, m², kg, K, rad).
   */
  toSi(unit: number | undefined): { scale: number; offset: number } {
    const { scale, offset } = this.#unit(unit ?? null);
    return { scale, offset };
  }

  symbolOf(unit: number): string | undefined {
    return this.#unit(unit).symbol || undefined;
  }

  /** Returns the symbol of the project's unit for a data type, which must be spelled as in the standard. */
  symbolFor(dataType: string): string | undefined {
    return this.#symbols.get(dataType);
  }

  symbols(): Record<string, string> {
    return Object.fromEntries(this.#symbols);
  }

  #unit(id: number | null): Unit {
    return this.#records.store.memoize(`unit ${id}`, () => ({ value: this.#read(id, 0), bytes: 100 }));
  }

  #read(id: number | null, depth: number): Unit {
    const unit = depth < MAX_DEPTH ? this.#records.entity(id) : undefined;
    if (!unit) return UNSCALED;
    if (unit.is('IfcSIUnit')) return siUnit(unit);
    if (unit.is('IfcDerivedUnit')) return this.#readDerived(unit, depth);
    if (unit.is('IfcMonetaryUnit'))
      return { ...UNSCALED, symbol: unit.text('Currency') ?? unit.enum('Currency') ?? '' };
    const factor = this.#records.entity(unit.ref('ConversionFactor'));
    const base = this.#read(factor?.ref('UnitComponent') ?? null, depth + 1);
    const scale = (factor?.number('ValueComponent') || 1) * base.scale;
    const offset = base.offset - (unit.number('ConversionOffset') ?? 0) * scale;
    return { symbol: symbolOf(unit.text('Name') ?? ''), scale, offset };
  }

  #readDerived(unit: Entity, depth: number): Unit {
    const factors = this.#records.entities(unit.refs('Elements').slice(0, MAX_FACTORS)).map((element) => ({
      ...this.#read(element.ref('Unit'), depth + 1),
      exponent: element.number('Exponent') ?? 1,
    }));
    const scale = factors.reduce((product, factor) => product * factor.scale ** factor.exponent, 1);
    const symbol = productSymbol(factors);
    return { symbol: USUAL_SYMBOLS.get(symbol) ?? symbol, scale, offset: 0 };
  }
}
