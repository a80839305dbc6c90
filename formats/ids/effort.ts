import { quote } from '../../core/problem.ts';
import { compilePatterns, type Pattern, tooComplex } from './patterns/compile.ts';

/** One match may take this many steps of a pattern's automaton. */
const LONGEST_MATCH = 50_000_000;
/** All heavy matches of a check may take this many steps together. */
const HEAVY_MATCHING = 100_000_000;
/** A match is heavy if its steps exceed the length of its text by more than this. Others are ordinary work. */
const LIGHT_MATCH = 10_000;
const STEPS_PER_UNIT = 15;
const REMEMBERED = 50_000;

/** Counts what a check has cost, because the clock stands still while a Worker computes. */
export interface Spent {
  /** A unit of work takes about a microsecond. */
  work: number;
  /** Counts the automaton steps of the pattern matches that were unusually expensive. */
  heavySteps: number;
}

/** Matches patterns, counts what that costs, and refuses those that would hold up the check. */
export class Matching {
  readonly #patterns: Map<string, Pattern>;
  readonly #spent: Spent;
  #room = REMEMBERED;

  constructor(sources: string[], spent: Spent) {
    this.#patterns = compilePatterns(sources);
    this.#spent = spent;
  }

  testFor(source: string): (text: string) => boolean {
    const { states, match } = this.#patterns.get(source) as Pattern;
    const known = new Map<string, boolean>();
    return (text) => {
      const earlier = known.get(text);
      if (earlier !== undefined) return earlier;
      if (states * text.length > LONGEST_MATCH || this.#spent.heavySteps > HEAVY_MATCHING)
        throw tooComplex(`The pattern ${quote(source)} would take too long on this model's values. Simplify it.`);
      const { matches, steps } = match(text);
      this.#spent.work += 1 + steps / STEPS_PER_UNIT;
      if (steps > LIGHT_MATCH + text.length) this.#spent.heavySteps += steps;
      if (text.length <= 100 && this.#room-- > 0) known.set(text, matches);
      return matches;
    };
  }
}
