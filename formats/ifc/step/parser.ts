import { LIMITS } from '../../../core/limits.ts';
import * as B from './bytes.ts';
import { nameAt } from './names.ts';
import { decodeString } from './strings.ts';
import type { StepValue } from './values.ts';

export type SyntaxErrorCode = 'bad-escape' | 'malformed-record';
export type ByteSpan = [from: number, to: number];

interface ParseOptions {
  onSyntaxError?: (code: SyntaxErrorCode) => void;
  /** The parser adds to this list where each attribute is written. */
  spans?: ByteSpan[];
}

const MAX_EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: MAX_EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

/** Finds the bracket that opens a record's attributes. */
export function attributesStartOf(bytes: Uint8Array): number {
  let at = 0;
  while (at < bytes.length && bytes[at] !== B.OPEN_PAREN)
    at = bytes[at] === B.SLASH ? Math.max(B.afterBlank(bytes, at, bytes.length), at + 1) : at + 1;
  return at;
}

/**
 * Parses the attributes of one statement. It never throws: what it cannot read is unset, and leaves the other
 * attributes in their places.
 */
class AttributeParser {
  readonly #bytes: Uint8Array;
  readonly #end: number;
  readonly #options: ParseOptions;
  readonly #onBadEscape: (() => void) | undefined;
  #at: number;

  constructor(bytes: Uint8Array, options: ParseOptions) {
    this.#bytes = bytes;
    this.#end = bytes[bytes.length - 1] === B.SEMICOLON ? bytes.length - 1 : bytes.length;
    this.#options = options;
    this.#onBadEscape = options.onSyntaxError && (() => options.onSyntaxError?.('bad-escape'));
    this.#at = attributesStartOf(bytes);
  }

  list(depth: number): StepValue[] {
    const values: StepValue[] = [];
    this.#at++;
    if (this.#peek() === B.CLOSE_PAREN) {
      this.#at++;
      return values;
    }
    for (;;) {
      this.#peek();
      const from = this.#at;
      const value = this.#value(depth);
      const to = this.#at;
      const isWellFormed = this.#reachDelimiter();
      values.push(isWellFormed ? value : null);
      if (depth === 0) this.#options.spans?.push([from, isWellFormed ? to : this.#at]);
      const delimiter = this.#peek();
      this.#at++;
      if (delimiter !== B.COMMA) return values;
    }
  }

  /** Skips white space and comments, and returns the next byte, or -1 at the end. */
  #peek(): number {
    this.#at = B.afterBlank(this.#bytes, this.#at, this.#end);
    return this.#at < this.#end ? (this.#bytes[this.#at] as number) : -1;
  }

  /** Moves to the next comma or closing bracket. Returns false if anything else came before it. */
  #reachDelimiter(): boolean {
    for (let isWellFormed = true; ; isWellFormed = false, this.#at++) {
      const byte = this.#peek();
      if (byte === B.COMMA || byte === B.CLOSE_PAREN) return isWellFormed;
      this.#reportMalformed();
      if (byte < 0) return isWellFormed;
    }
  }

  #reportMalformed(): null {
    this.#options.onSyntaxError?.('malformed-record');
    return null;
  }

  #value(depth: number): StepValue {
    const byte = this.#peek();
    if (byte === B.DOLLAR || byte === B.STAR) {
      this.#at++;
      return null;
    }
    if (byte === B.QUOTE) return this.#string();
    if (byte === B.HASH) return this.#reference();
    if (depth > LIMITS.listDepth) return this.#simpleValue(byte);
    if (byte === B.OPEN_PAREN) return this.list(depth + 1);
    if (!B.isLetter(byte)) return this.#simpleValue(byte);
    const type = this.#name();
    return this.#peek() === B.OPEN_PAREN ? { type, value: this.list(depth + 1)[0] ?? null } : this.#reportMalformed();
  }

  #simpleValue(byte: number): StepValue {
    if (byte === B.DOUBLE_QUOTE) return this.#binary();
    if (byte === B.DOT && !B.isDigit(this.#bytes[this.#at + 1] as number)) {
      this.#at++;
      const name = this.#name();
      if (this.#bytes[this.#at] === B.DOT) this.#at++;
      return { enum: name };
    }
    return B.isDigit(byte) || byte === B.MINUS || byte === B.PLUS || byte === B.DOT
      ? this.#number()
      : this.#reportMalformed();
  }

  #name(): string {
    const name = nameAt(this.#bytes, this.#at, this.#end);
    this.#at += name.length;
    return name;
  }

  #string(): string {
    const from = this.#at + 1;
    const to = B.findClosingQuote(this.#bytes, this.#at, this.#end);
    this.#at = Math.min(to + 1, this.#end);
    return decodeString(this.#bytes, from, to, this.#onBadEscape);
  }

  #binary(): StepValue {
    const from = this.#at + 1;
    const to = this.#bytes.indexOf(B.DOUBLE_QUOTE, from);
    if (to < 0) return this.#reportMalformed();
    this.#at = to + 1;
    return { binary: decodeString(this.#bytes, from, to) };
  }

  #reference(): StepValue {
    const from = ++this.#at;
    let ref = 0;
    while (B.isDigit(this.#bytes[this.#at] as number)) ref = ref * 10 + ((this.#bytes[this.#at++] as number) - B.ZERO);
    return this.#at > from ? { ref } : this.#reportMalformed();
  }

  #number(): number | null {
    const bytes = this.#bytes;
    const from = this.#at;
    let at = B.isDigit(bytes[from] as number) || bytes[from] === B.DOT ? from : from + 1;
    let mantissa = 0;
    let digits = 0;
    let point = -1;
    for (; ; at++) {
      const byte = bytes[at] as number;
      if (byte === B.DOT && point < 0) point = digits;
      else if (!B.isDigit(byte)) break;
      else {
        mantissa = mantissa * 10 + (byte - B.ZERO);
        digits++;
      }
    }
    if (digits && digits <= MAX_EXACT_DIGITS && !B.isLetter(bytes[at] as number)) {
      this.#at = at;
      const magnitude = mantissa / (POWERS_OF_TEN[point < 0 ? 0 : digits - point] as number);
      return bytes[from] === B.MINUS && magnitude ? -magnitude : magnitude;
    }
    while (B.isNamePart(bytes[at] as number) || bytes[at] === B.MINUS || bytes[at] === B.PLUS) at++;
    this.#at = at;
    const value = Number(B.latin1(bytes, from, at));
    // Adding 0 turns -0, which JSON cannot hold, into 0.
    return Number.isFinite(value) ? value + 0 : this.#reportMalformed();
  }
}

const NO_OPTIONS: ParseOptions = {};

/** Parses the attributes of a record or of a header entry. */
export const parseAttributes = (bytes: Uint8Array, options = NO_OPTIONS): StepValue[] =>
  new AttributeParser(bytes, options).list(0);
