import { escapeCodePoint, namedClass, SHORTHANDS } from './classes.ts';

/** The message of this error is a clause that says what is wrong with the pattern. */
export class PatternSyntaxError extends Error {}

const CONTROLS = new Map(Object.entries({ n: 10, r: 13, t: 9 }));
const MAX_SUBTRACTION_DEPTH = 8;

/** An atom is one character, or a set of them written as the inside of a class. */
type Atom = number | { members: string; negated: boolean };

/** Turns a regular expression of XML Schema into one for RE2. `^` and `$` are ordinary characters in it. */
class PatternTranslator {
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
    if (this.#take(/\(/y)) throw new PatternSyntaxError('XML Schema has no look-ahead, flags or named groups');
    if (this.#take(/\./y)) return String.raw`[^\n\r]`;
    if (this.#take(/\[/y)) {
      const set = this.#class(0);
      return set.includes('[', 1) ? this.#flatten(set) : set;
    }
    const operator = this.#take(/[)|*+?]|\{\d+(,\d*)?\}/y);
    if (operator) return operator.replace(/\b0+\B/g, '');
    const atom = this.#atom();
    return typeof atom === 'number' ? escapeCodePoint(atom) : `[${atom.negated ? '^' : ''}${atom.members}]`;
  }

  /** Reads a character class whose opening bracket has been consumed. */
  #class(depth: number): string {
    if (depth > MAX_SUBTRACTION_DEPTH) throw new PatternSyntaxError('its classes are nested too deeply');
    let set = this.#take(/\^/y) ? '[^' : '[';
    if (this.#take(/\]/y)) throw new PatternSyntaxError('a class is empty');
    while (!this.#take(/\]/y)) {
      if (this.#take(/-\[/y)) {
        const subtracted = this.#class(depth + 1);
        if (!this.#take(/\]/y)) throw new PatternSyntaxError('a subtraction must end its class');
        return `[${set}]--${subtracted}]`;
      }
      set += this.#member();
    }
    return `${set}]`;
  }

  #member(): string {
    const from = this.#atom();
    if (typeof from !== 'number') return from.negated ? `[^${from.members}]` : from.members;
    if (!this.#take(/-(?![[\]])/y)) return escapeCodePoint(from);
    const to = this.#atom();
    if (typeof to !== 'number')
      return `${escapeCodePoint(from)}${escapeCodePoint(0x2d)}${to.negated ? `[^${to.members}]` : to.members}`;
    if (to < from) throw new PatternSyntaxError('a range runs backwards');
    return `${escapeCodePoint(from)}-${escapeCodePoint(to)}`;
  }

  #atom(): Atom {
    const token = this.#take(/\\[pP]\{[^}]*\}|\\?[\s\S]/uy);
    if (token === undefined) throw new PatternSyntaxError('a class is not closed');
    if (token[0] !== '\\') return token.codePointAt(0) as number;
    const letter = token[1];
    if (letter === undefined) throw new PatternSyntaxError('it ends with a backslash');
    if (!/[a-z\d]/i.test(letter)) return token.codePointAt(1) as number;
    const members = /p/i.test(letter) ? namedClass(token.slice(3, -1)) : SHORTHANDS.get(letter.toLowerCase());
    const atom = members ? { members, negated: letter < 'a' } : CONTROLS.get(letter);
    if (atom === undefined) throw new PatternSyntaxError(`${token.slice(0, 40)} is not known`);
    return atom;
  }
}

export const translatePattern = (source: string, flatten: (nested: string) => string): string =>
  new PatternTranslator(source, flatten).translate();
