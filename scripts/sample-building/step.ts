/** This text goes into a record as it is: a reference, an enumeration or a typed value. */
export interface StepToken {
  step: string;
}
export type StepArgument = StepToken | string | number | boolean | null | readonly StepArgument[];

export const DERIVED: StepToken = { step: '*' };
export const enumeration = (name: string): StepToken => ({ step: `.${name}.` });
export const integer = (value: number): StepToken => ({ step: String(value) });
export const typedValue = (type: string, value: StepArgument): StepToken => ({
  step: `${type.toUpperCase()}(${encode(value)})`,
});

const ALPHABET = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$';

/** The same key always gives the same GlobalId, so that an object keeps its id from one revision to the next. */
export function globalId(key: string): string {
  return Array.from({ length: 22 }, (_, place) => {
    let hash = 0x811c9dc5;
    for (const character of `${place} ${key} ${place}`) hash = Math.imul(hash ^ character.charCodeAt(0), 0x01000193);
    return ALPHABET[(hash >>> 13) % (place ? 64 : 4)];
  }).join('');
}

const escapeCharacter = (character: string): string =>
  `\\X2\\${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}\\X0\\`;

function encode(value: StepArgument): string {
  if (value === null) return '$';
  if (typeof value === 'boolean') return value ? '.T.' : '.F.';
  if (typeof value === 'string') return `'${value.replaceAll("'", "''").replace(/[^ -~]/g, escapeCharacter)}'`;
  if (typeof value === 'number') return String(Number(value.toFixed(5))).replace(/^-?\d+$/, '$&.');
  return 'step' in value ? value.step : `(${value.map(encode).join(',')})`;
}

/** Collects the records of an IFC file, and numbers them as they are added. */
export class StepFile {
  readonly #lines: string[] = [];
  readonly #shared = new Map<string, StepToken>();

  add(type: string, ...values: StepArgument[]): StepToken {
    const step = `#${this.#lines.length + 1}`;
    this.#lines.push(`${step}=${type.toUpperCase()}${encode(values)};`);
    return { step };
  }

  /** Adds a record unless an equal one was shared before. */
  share(type: string, ...values: StepArgument[]): StepToken {
    const key = type + encode(values);
    const record = this.#shared.get(key) ?? this.add(type, ...values);
    this.#shared.set(key, record);
    return record;
  }

  /** Adds an IfcRoot; `values` are the attributes after its description. */
  root(type: string, key: string, name: string | null, ...values: StepArgument[]): StepToken {
    return this.add(type, globalId(key), null, name, null, ...values);
  }

  toText(filename: string): string {
    return [
      'ISO-10303-21;',
      'HEADER;',
      "FILE_DESCRIPTION(('ViewDefinition [DesignTransferView]'),'2;1');",
      `FILE_NAME('${filename}','2026-01-01T00:00:00',(''),(''),'Storeyboard','Storeyboard','');`,
      "FILE_SCHEMA(('IFC4'));",
      'ENDSEC;',
      'DATA;',
      ...this.#lines,
      'ENDSEC;',
      'END-ISO-10303-21;',
      '',
    ].join('\n');
  }
}
