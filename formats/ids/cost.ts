/** Counts what a check has cost, because the clock stands still while a Worker computes. */
export interface CheckCost {
  /** A unit of work takes about a microsecond. */
  work: number;
  /** Counts the automaton steps of the pattern matches that were unusually expensive. */
  heavySteps: number;
}
