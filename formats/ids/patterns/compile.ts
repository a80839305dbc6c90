import { RE2JSException, RE2Set } from 're2js';
import { formatCount } from '../../../core/limits.ts';
import { invalid, type Problem, quote } from '../../../core/problem.ts';
import { createFlattener } from './classes.ts';
import { PatternSyntaxError, translatePattern } from './translate.ts';

const MAX_PATTERNS = 2000;
const MAX_PATTERN_LENGTH = 20_000;
const MAX_STATES = 20_000;
const MAX_TOTAL_STATES = 100_000;
const MAX_SUBTRACTIONS = 50;
/** RE2 enforces this limit on repeat counts, and has no option to change it. */
const MAX_REPEAT_COUNT = 1000;
/** All patterns of a file together may use this much memory to cache transitions. */
const CACHE_BYTES = 8 << 20;
const BYTES_PER_STEP = 4;
/** A Unicode category is a table of some kilobytes, which weighs as much as this many states. */
const STATES_PER_CATEGORY = 30;

export interface CompiledPattern {
  /** A match takes at most this many steps for each character. */
  states: number;
  /** Tells whether the whole text matches, and how many steps that may have taken. */
  match(text: string): { matches: boolean; steps: number };
}

export const tooComplex = (detail: string): Problem => invalid('ids-too-complex', detail);

/** Estimates the states of an automaton before it is built: `(a{100}){10}` has a thousand. */
function estimateStates(translated: string): number {
  const groups = [0];
  let last = 0;
  for (const [token] of translated.matchAll(/\(\?:|\\x\{\w+\}|\[[^\]]*\]|\{[\d,]+\}|./g)) {
    if (token === '(?:') groups.push(0);
    else {
      const times = token[0] === '{' ? Math.max(...token.slice(1, -1).split(',').map(Number), 1) : 0;
      const added = times ? (last + Number(token.includes(','))) * times : token === ')' ? (groups.pop() ?? 0) : 1;
      groups.push((groups.pop() ?? 0) + added);
      last = added;
    }
  }
  return groups.reduce((sum, states) => sum + states, 1);
}

/** A cached transition is one step, and a new one costs by its size. If the cache was reset, the worst is assumed. */
function matchCountingSteps(set: RE2Set, states: number, text: string): ReturnType<CompiledPattern['match']> {
  const cacheMark = (): unknown => set.dfa.startStates.values().next().value;
  const [before, budgetBefore] = [cacheMark(), set.dfa.memBudget];
  const matches = set.match(text).length > 0;
  const isCached = before !== undefined && before === cacheMark();
  return {
    matches,
    steps: isCached ? text.length + (budgetBefore - set.dfa.memBudget) / BYTES_PER_STEP : text.length * states,
  };
}

/** Compiles patterns so that they match in linear time, and share one budget of memory. */
export function compilePatterns(sources: string[]): Map<string, CompiledPattern> {
  if (sources.length > MAX_PATTERNS)
    throw tooComplex(`An IDS file may hold at most ${formatCount(MAX_PATTERNS)} different patterns. Split it.`);
  const flattenOnce = createFlattener();
  const flattened = new Map<string, string>();
  const flatten = (nested: string): string => {
    if (!flattened.has(nested)) flattened.set(nested, flattenOnce(nested));
    if (flattened.size > MAX_SUBTRACTIONS)
      throw tooComplex(`An IDS file may hold at most ${MAX_SUBTRACTIONS} different classes that subtract characters.`);
    return flattened.get(nested) as string;
  };
  let weight = 0;

  function compile(source: string): CompiledPattern {
    const translated = source.length <= MAX_PATTERN_LENGTH ? translatePattern(source, flatten) : undefined;
    const states = translated === undefined ? Infinity : estimateStates(translated);
    if (translated === undefined || states > MAX_STATES)
      throw tooComplex(`The pattern ${quote(source)} is too large. Shorten it, or use maxLength or an enumeration.`);
    weight += states + STATES_PER_CATEGORY * translated.split('\\p{').length - STATES_PER_CATEGORY;
    weight += translated.length / 100;
    if (weight > MAX_TOTAL_STATES) throw tooComplex('The patterns of this IDS file are too large together. Split it.');
    const set = new RE2Set(RE2Set.ANCHOR_BOTH, 0, Math.floor(CACHE_BYTES / sources.length));
    set.add(translated);
    set.compile();
    return { states, match: (text) => matchCountingSteps(set, states, text) };
  }

  return new Map(
    sources.map((source) => {
      try {
        return [source, compile(source)];
      } catch (error) {
        if (!(error instanceof PatternSyntaxError || error instanceof RE2JSException)) throw error;
        if (error.message.includes('repeat count'))
          throw tooComplex(
            `The pattern ${quote(source)} has counts that run backwards or come to over ` +
              `${formatCount(MAX_REPEAT_COUNT)}. Use maxLength.`,
          );
        const reason = error.message.replace(/^error parsing regexp: |: `.*$/gs, '');
        throw invalid('invalid-ids', `The pattern ${quote(source)} is not a valid XML Schema pattern: ${reason}.`);
      }
    }),
  );
}
