import { literal, namedClass, SHORTHANDS } from './classes.ts';

/** The message of this error is a clause that says what is wrong with the pattern. */
export class PatternFault extends Error {}

const CONTROLS = new Map(Object.entries({ n: 10, r: 13, t: 9 }));
const DEEPEST_SUBTRACTION = 8;

/** An atom is one character, or a set of them written as the inside of a class. */
type Atom = number | { members: string; negated: boolean };

/** Turns a regular expression of XML Schema into one for RE2. `^` and `$` are ordinary characters in it. */
class Translator {
  readonly #source: string;
  readonly #flatten: (nested: string) => string;
  #at = 0;

  constructor(source: string, flatten: (nested: string) => string) {
    this.#source = source;
    this.#flatten = flatten;
  }

  translate(): string {
    let result = '';
    while (this.#at < this.#source.length) result += this.#piece();
    return result;
  }

  #take(token: RegExp): string | undefined {
    token.lastIndex = this.#at;
    const found = token.exec(this.#source)?.[0];
    this.#at += found?.length ?? 0;
    return found;
  }

  #piece(): string {
    if (this.#take(/\((\?:|(?!\?))/y)) return '(?:';
    if (this.#take(/\(/y)) throw new PatternFault('XML Schema has no look-ahead, flags or named groups');
    if (this.#take(/\./y)) return String.raw`[^\n\r]`;
    if (this.#take(/\[/y)) {
      const set = this.#class(0);
      return set.includes('[', 1) ? this.#flatten(set) : set;
    }
    const operator = this.#take(/[)|*+?]|\{\d+(,\d*)?\}/y);
    if (operator) return operator.replace(/\b0+\B/g, '');
    const atom = this.#atom();
    return typeof atom === 'number' ? literal(atom) : `[${atom.negated ? '^' : ''}${atom.members}]`;
  }

  /** Reads a character class whose opening bracket has been consumed. */
  #class(depth: number): string {
    if (depth > DEEPEST_SUBTRACTION) throw new PatternFault('its classes are nested too deeply');
    let set = this.#take(/\^/y) ? '[^' : '[';
    if (this.#take(/\]/y)) throw new PatternFault('a class is empty');
    while (!this.#take(/\]/y)) {
      if (this.#take(/-\[/y)) {
        const subtracted = this.#class(depth + 1);
        if (!this.#take(/\]/y)) throw new PatternFault('a subtraction must end its class');
        return `[${set}]--${subtracted}]`;
      }
      set += this.#member();
    }
    return `${set}]`;
  }

  #member(): string {
    const from = this.#atom();
    if (typeof from !== 'number') return from.negated ? `[^${from.members}]` : from.members;
    if (!this.#take(/-(?![[\]])/y)) return literal(from);
    const to = this.#atom();
    if (typeof to !== 'number')
      return `${literal(from)}${literal(0x2d)}${to.negated ? `[^${to.members}]` : to.members}`;
    if (to < from) throw new PatternFault('a range runs backwards');
    return `${literal(from)}-${literal(to)}`;
  }

  #atom(): Atom {
    const token = this.#take(/\\[pP]\{[^}]*\}|\\?[\s\S]/uy);
    if (token === undefined) throw new PatternFault('a class is not closed');
    if (token[0] !== '\\') return token.codePointAt(0) as number;
    const letter = token[1];
    if (letter === undefined) throw new PatternFault('it ends with a backslash');
    if (!/[a-z\d]/i.test(letter)) return token.codePointAt(1) as number;
    const members = /p/i.test(letter) ? namedClass(token.slice(3, -1)) : SHORTHANDS.get(letter.toLowerCase());
    const atom = members ? { members, negated: letter < 'a' } : CONTROLS.get(letter);
    if (atom === undefined) throw new PatternFault(`${token.slice(0, 40)} is not known`);
    return atom;
  }
}

export const translatePattern = (source: string, flatten: (nested: string) => string): string =>
  new Translator(source, flatten).translate();
