import { invalid, type Problem, quote } from '../../core/problem.ts';

export type Literal = string | number | boolean | null;
export type Operator = 'eq' | 'ne' | 'gt' | 'ge' | 'lt' | 'le' | 'contains' | 'startswith' | 'endswith';

export type Filter =
  | { kind: 'and' | 'or'; parts: Filter[] }
  | { kind: 'not'; part: Filter }
  /** Within `any`, the lambda's variable is named by the field of its list. */
  | { kind: 'any'; field: string; test?: Filter }
  | { kind: 'test'; field: string; operator: Operator; value: Literal };

/**
 * Converts a literal to the form in which a field's values are compared. Throws if the field or the literal is invalid.
 */
type Meaning = (field: string, value: Literal) => Literal;

const COMPARISONS = ['eq', 'ne', 'gt', 'ge', 'lt', 'le'];
const FUNCTIONS = ['contains', 'startswith', 'endswith'];
const MOST_TOKENS = 1000;
const DEEPEST = 32;

// An unencoded plus sign before a time's offset arrives as a space.
const TOKEN =
  /\s*('(?:[^']|'')*'|\d{4}-\d\d-\d\d(?:T[\d:.]+(?:Z|[+ -]\d\d(?::?\d\d)?)?)?(?![\w-])|[\w.-]+|[(),:/])\s*/giy;

export const badQuery = (detail: string): Problem => invalid('invalid-query', detail);

function tokensOf(text: string): string[] {
  const matches = [...text.matchAll(TOKEN)];
  const read = matches.reduce((length, [whole]) => length + whole.length, 0);
  if (read < text.length) throw badQuery(`$filter cannot be read from ${quote(text.slice(read))} on.`);
  if (matches.length > MOST_TOKENS) throw badQuery(`$filter may have at most ${MOST_TOKENS} words and signs.`);
  return matches.map(([, token]) => token as string);
}

class Parser {
  readonly #tokens: string[];
  readonly #meaning: Meaning;
  readonly #variables = new Map<string, string>();
  #at = 0;
  #depth = 0;

  constructor(text: string, meaning: Meaning) {
    this.#tokens = tokensOf(text);
    this.#meaning = meaning;
  }

  whole(): Filter {
    const filter = this.#either();
    if (this.#at < this.#tokens.length) throw this.#expected('and, or, or the end');
    return filter;
  }

  #either(): Filter {
    return this.#joined('or', () => this.#joined('and', () => this.#term()));
  }

  #joined(kind: 'and' | 'or', part: () => Filter): Filter {
    const parts = [part()];
    while (this.#takes(kind)) parts.push(part());
    return parts.length > 1 ? { kind, parts } : (parts[0] as Filter);
  }

  #term(): Filter {
    if (++this.#depth > DEEPEST) throw badQuery(`$filter may be nested at most ${DEEPEST} deep.`);
    let term: Filter;
    if (this.#takes('not')) term = { kind: 'not', part: this.#term() };
    else if (this.#takes('(')) term = this.#closed(this.#either());
    else term = this.#condition();
    this.#depth--;
    return term;
  }

  #condition(): Filter {
    const called = FUNCTIONS.find((name) => this.#takes(name));
    if (called) {
      this.#require('(');
      const field = this.#field();
      this.#require(',');
      return this.#closed(this.#test(field, called));
    }
    const field = this.#field();
    if (this.#takes('/')) return this.#any(field);
    if (this.#takes('in')) {
      this.#require('(');
      const parts = [this.#test(field, 'eq')];
      while (this.#takes(',')) parts.push(this.#test(field, 'eq'));
      return this.#closed({ kind: 'or', parts });
    }
    const operator = COMPARISONS.find((name) => this.#takes(name));
    if (!operator) throw this.#expected(COMPARISONS.join(', '));
    return this.#test(field, operator);
  }

  #any(field: string): Filter {
    this.#require('any');
    this.#require('(');
    if (this.#takes(')')) return { kind: 'any', field };
    // Each level would multiply the work by the length of the list.
    if (this.#variables.size) throw badQuery('$filter cannot have one any() inside another.');
    this.#variables.set(this.#word('a variable'), field);
    this.#require(':');
    const test = this.#either();
    this.#variables.clear();
    return this.#closed({ kind: 'any', field, test });
  }

  #test(field: string, name: string): Filter {
    const operator = name as Operator;
    return { kind: 'test', field, operator, value: this.#meaning(field, this.#literal()) };
  }

  #field(): string {
    const name = this.#word('a field');
    const field = this.#variables.get(name) ?? name;
    this.#meaning(field, null);
    return field;
  }

  #word(what: string): string {
    if (!/^[a-z_]\w*$/i.test(this.#tokens[this.#at] ?? '')) throw this.#expected(what);
    return this.#tokens[this.#at++] as string;
  }

  #literal(): Literal {
    // OData 3 names a literal's type before it.
    ['datetime', 'datetimeoffset', 'guid'].some((type) => this.#takes(type));
    if (this.#takes('null')) return null;
    const truth = ['false', 'true'].findIndex((word) => this.#takes(word));
    if (truth >= 0) return truth === 1;
    const token = this.#tokens[this.#at] ?? '';
    if (!/^('|-?\d|[\da-f]{8}-)/i.test(token)) throw this.#expected("a value, such as 'text' in single quotes");
    this.#at++;
    if (token.startsWith("'")) return token.slice(1, -1).replaceAll("''", "'");
    return /^-?\d+(\.\d+)?$/.test(token) ? Number(token) : token.replace(' ', '+');
  }

  #closed(filter: Filter): Filter {
    this.#require(')');
    return filter;
  }

  #takes(word: string): boolean {
    const isNext = this.#tokens[this.#at]?.toLowerCase() === word;
    if (isNext) this.#at++;
    return isNext;
  }

  #require(word: string): void {
    if (!this.#takes(word)) throw this.#expected(`"${word}"`);
  }

  #expected(what: string): Problem {
    return badQuery(`$filter has ${quote(this.#tokens[this.#at])} where it needs ${what}.`);
  }
}

export const parseFilter = (text: string, meaning: Meaning): Filter => new Parser(text, meaning).whole();
