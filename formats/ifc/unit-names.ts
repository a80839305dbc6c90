export const SI_PREFIXES = new Map<string, [symbol: string, power: number]>(
  Object.entries({
    EXA: ['E', 18],
    PETA: ['P', 15],
    TERA: ['T', 12],
    GIGA: ['G', 9],
    MEGA: ['M', 6],
    KILO: ['k', 3],
    HECTO: ['h', 2],
    DECA: ['da', 1],
    DECI: ['d', -1],
    CENTI: ['c', -2],
    MILLI: ['m', -3],
    MICRO: ['µ', -6],
    NANO: ['n', -9],
    PICO: ['p', -12],
    FEMTO: ['f', -15],
    ATTO: ['a', -18],
  }),
);

const parsePairs = (text: string): Map<string, string> =>
  new Map(text.split(/\s+/).map((pair) => pair.split('=') as [string, string]));

const SYMBOLS = parsePairs(`AMPERE=A BECQUEREL=Bq CANDELA=cd COULOMB=C DEGREE_CELSIUS=°C FARAD=F GRAM=g GRAY=Gy HENRY=H
  HERTZ=Hz JOULE=J KELVIN=K LUMEN=lm LUX=lx METRE=m MOLE=mol NEWTON=N OHM=Ω PASCAL=Pa RADIAN=rad SECOND=s SIEMENS=S
  SIEVERT=Sv STERADIAN=sr TESLA=T VOLT=V WATT=W WEBER=Wb INCH=in INCHES=in FOOT=ft FEET=ft YARD=yd MILE=mi LITRE=l
  OUNCE=oz POUND=lb DEGREE=° MINUTE=min HOUR=h DAY=d FAHRENHEIT=°F DEGREE_FAHRENHEIT=°F`);

/** Some exporters give derived units in base units, in which nobody would know a U-value. */
export const USUAL_SYMBOLS = parsePairs('kg/(K·s³)=W/(m²·K) kg·m/(K·s³)=W/(m·K) kg·m/(s²·m)=N/m kg·m/(s²·m²)=N/m²');

/** Returns the symbol for a unit's name, such as `SQUARE_METRE` or `square foot`, or the name itself if it has none. */
export function symbolOf(name: string): string {
  const [, power, base = ''] = /^(?:(SQUARE|CUBIC)_)?(.*)$/s.exec(name.toUpperCase().replaceAll(' ', '_')) ?? [];
  const symbol = SYMBOLS.get(base);
  if (!symbol) return name;
  return power ? symbol + (power === 'SQUARE' ? '²' : '³') : symbol;
}

/** The unit types of these measures are not simply named after them. */
const BASE_MEASURES = parsePairs(`POSITIVELENGTH=LENGTH NONNEGATIVELENGTH=LENGTH POSITIVEPLANEANGLE=PLANEANGLE
  THERMALCONDUCTIVITY=THERMALCONDUCTANCE SECTIONALAREAINTEGRAL=SECTIONAREAINTEGRAL`);

/** Returns the unit type of a measure, such as `AREAUNIT` for `IfcAreaMeasure`. */
export function unitTypeOf(dataType: string): string | undefined {
  const measure = /^IFC(.+)MEASURE$/.exec(dataType.toUpperCase())?.[1];
  return measure && `${BASE_MEASURES.get(measure) ?? measure}UNIT`;
}

export const dataTypesOf = (unitType: string): string[] => {
  const measure = unitType.replace(/UNIT$/, '');
  const others = [...BASE_MEASURES].filter(([, base]) => base === measure).map(([name]) => name);
  return [measure, ...others].map((name) => `IFC${name}MEASURE`);
};
