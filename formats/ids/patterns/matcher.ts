import { quote } from '../../../core/problem.ts';
import type { CheckCost } from '../cost.ts';
import { type CompiledPattern, compilePatterns, tooComplex } from './compile.ts';

/** One match may take this many steps of a pattern's automaton. */
const MAX_MATCH_STEPS = 50_000_000;
/** All heavy matches of a check may take this many steps together. */
const MAX_HEAVY_STEPS = 100_000_000;
/** A match is heavy if its steps exceed the length of its text by more than this. Others are ordinary work. */
const MAX_LIGHT_STEPS = 10_000;
const STEPS_PER_UNIT = 15;
const MAX_CACHED_RESULTS = 50_000;

/** Matches patterns, counts what that costs, and refuses those that would hold up the check. */
export class PatternMatcher {
  readonly #patterns: Map<string, CompiledPattern>;
  readonly #cost: CheckCost;
  #cacheSlotsLeft = MAX_CACHED_RESULTS;

  constructor(sources: string[], cost: CheckCost) {
    this.#patterns = compilePatterns(sources);
    this.#cost = cost;
  }

  testFor(source: string): (text: string) => boolean {
    const { states, match } = this.#patterns.get(source) as CompiledPattern;
    const cache = new Map<string, boolean>();
    return (text) => {
      const cached = cache.get(text);
      if (cached !== undefined) return cached;
      if (states * text.length > MAX_MATCH_STEPS || this.#cost.heavySteps > MAX_HEAVY_STEPS)
        throw tooComplex(`The pattern ${quote(source)} would take too long on this model's values. Simplify it.`);
      const { matches, steps } = match(text);
      this.#cost.work += 1 + steps / STEPS_PER_UNIT;
      if (steps > MAX_LIGHT_STEPS + text.length) this.#cost.heavySteps += steps;
      if (text.length <= 100 && this.#cacheSlotsLeft-- > 0) cache.set(text, matches);
      return matches;
    };
  }
}
