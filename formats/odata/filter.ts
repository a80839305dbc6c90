import { invalid, type Problem, quote } from '../../core/problem.ts';

export type ODataLiteral = string | number | boolean | null;
export type ODataOperator = 'eq' | 'ne' | 'gt' | 'ge' | 'lt' | 'le' | 'contains' | 'startswith' | 'endswith';

export type ODataFilter =
  | { kind: 'and' | 'or'; parts: ODataFilter[] }
  | { kind: 'not'; part: ODataFilter }
  /** Within `any`, the lambda's variable is named by the field of its list. */
  | { kind: 'any'; field: string; test?: ODataFilter }
  | { kind: 'test'; field: string; operator: ODataOperator; value: ODataLiteral };

/** Converts a literal to the form in which a field's values are compared. Throws if either is invalid. */
type LiteralConverter = (field: string, value: ODataLiteral) => ODataLiteral;

const COMPARISONS = ['eq', 'ne', 'gt', 'ge', 'lt', 'le'];
const FUNCTIONS = ['contains', 'startswith', 'endswith'];
const MAX_TOKENS = 1000;
const MAX_DEPTH = 32;

// An unencoded plus sign before a time's offset arrives as a space.
const TOKEN =
  /\s*('(?:[^']|'')*'|\d{4}-\d\d-\d\d(?:T[\d:.]+(?:Z|[+ -]\d\d(?::?\d\d)?)?)?(?![\w-])|[\w.-]+|[(),:/])\s*/giy;

export const badQuery = (detail: string): Problem => invalid('invalid-query', detail);

function tokenize(text: string): string[] {
  const matches = [...text.matchAll(TOKEN)];
  const read = matches.reduce((length, [whole]) => length + whole.length, 0);
  if (read < text.length) throw badQuery(`$filter cannot be read from ${quote(text.slice(read))} on.`);
  if (matches.length > MAX_TOKENS) throw badQuery(`$filter may have at most ${MAX_TOKENS} words and signs.`);
  return matches.map(([, token]) => token as string);
}

class FilterParser {
  readonly #tokens: string[];
  readonly #convertLiteral: LiteralConverter;
  readonly #variables = new Map<string, string>();
  #at = 0;
  #depth = 0;

  constructor(text: string, convertLiteral: LiteralConverter) {
    this.#tokens = tokenize(text);
    this.#convertLiteral = convertLiteral;
  }

  parse(): ODataFilter {
    const filter = this.#expression();
    if (this.#at < this.#tokens.length) throw this.#expected('and, or, or the end');
    return filter;
  }

  #expression(): ODataFilter {
    return this.#sequence('or', () => this.#sequence('and', () => this.#term()));
  }

  #sequence(kind: 'and' | 'or', part: () => ODataFilter): ODataFilter {
    const parts = [part()];
    while (this.#accept(kind)) parts.push(part());
    return parts.length > 1 ? { kind, parts } : (parts[0] as ODataFilter);
  }

  #term(): ODataFilter {
    if (++this.#depth > MAX_DEPTH) throw badQuery(`$filter may be nested at most ${MAX_DEPTH} deep.`);
    let term: ODataFilter;
    if (this.#accept('not')) term = { kind: 'not', part: this.#term() };
    else if (this.#accept('(')) term = this.#closeParenthesis(this.#expression());
    else term = this.#condition();
    this.#depth--;
    return term;
  }

  #condition(): ODataFilter {
    const functionName = FUNCTIONS.find((name) => this.#accept(name));
    if (functionName) {
      this.#require('(');
      const field = this.#field();
      this.#require(',');
      return this.#closeParenthesis(this.#test(field, functionName));
    }
    const field = this.#field();
    if (this.#accept('/')) return this.#any(field);
    if (this.#accept('in')) {
      this.#require('(');
      const parts = [this.#test(field, 'eq')];
      while (this.#accept(',')) parts.push(this.#test(field, 'eq'));
      return this.#closeParenthesis({ kind: 'or', parts });
    }
    const operator = COMPARISONS.find((name) => this.#accept(name));
    if (!operator) throw this.#expected(COMPARISONS.join(', '));
    return this.#test(field, operator);
  }

  #any(field: string): ODataFilter {
    this.#require('any');
    this.#require('(');
    if (this.#accept(')')) return { kind: 'any', field };
    // Each level would multiply the work by the length of the list.
    if (this.#variables.size) throw badQuery('$filter cannot have one any() inside another.');
    this.#variables.set(this.#word('a variable'), field);
    this.#require(':');
    const test = this.#expression();
    this.#variables.clear();
    return this.#closeParenthesis({ kind: 'any', field, test });
  }

  #test(field: string, name: string): ODataFilter {
    const operator = name as ODataOperator;
    return { kind: 'test', field, operator, value: this.#convertLiteral(field, this.#literal()) };
  }

  #field(): string {
    const name = this.#word('a field');
    const field = this.#variables.get(name) ?? name;
    this.#convertLiteral(field, null);
    return field;
  }

  #word(what: string): string {
    if (!/^[a-z_]\w*$/i.test(this.#tokens[this.#at] ?? '')) throw this.#expected(what);
    return this.#tokens[this.#at++] as string;
  }

  #literal(): ODataLiteral {
    // OData 3 names a literal's type before it.
    ['datetime', 'datetimeoffset', 'guid'].some((type) => this.#accept(type));
    if (this.#accept('null')) return null;
    const booleanIndex = ['false', 'true'].findIndex((word) => this.#accept(word));
    if (booleanIndex >= 0) return booleanIndex === 1;
    const token = this.#tokens[this.#at] ?? '';
    if (!/^('|-?\d|[\da-f]{8}-)/i.test(token)) throw this.#expected("a value, such as 'text' in single quotes");
    this.#at++;
    if (token.startsWith("'")) return token.slice(1, -1).replaceAll("''", "'");
    return /^-?\d+(\.\d+)?$/.test(token) ? Number(token) : token.replace(' ', '+');
  }

  #closeParenthesis(filter: ODataFilter): ODataFilter {
    this.#require(')');
    return filter;
  }

  #accept(word: string): boolean {
    const isNext = this.#tokens[this.#at]?.toLowerCase() === word;
    if (isNext) this.#at++;
    return isNext;
  }

  #require(word: string): void {
    if (!this.#accept(word)) throw this.#expected(`"${word}"`);
  }

  #expected(what: string): Problem {
    return badQuery(`$filter has ${quote(this.#tokens[this.#at])} where it needs ${what}.`);
  }
}

export const parseFilter = (text: string, convertLiteral: LiteralConverter): ODataFilter =>
  new FilterParser(text, convertLiteral).parse();
