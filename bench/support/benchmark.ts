export interface BenchOptions {
  /** This is the path of the user's own IFC file, which is measured in place of the generated ones. */
  file: string | undefined;
  /** Prints one line of results. */
  report(what: string, figure: string): void;
}

export type Benchmark = (options: BenchOptions) => Promise<void>;

export const MiB = 2 ** 20;

export const formatMs = (time: number): string => `${time < 100 ? time.toFixed(1) : Math.round(time)} ms`;
export const formatMiB = (bytes: number): string => `${(bytes / MiB).toFixed(1)} MiB`;
export const formatRatio = (ratio: number): string => `${ratio.toFixed(2)} x`;

/** Returns the value that this share of the samples is at or below: 0.5 gives the median. */
export const quantile = (samples: number[], share: number): number =>
  samples.toSorted((a, b) => a - b)[Math.max(0, Math.ceil(share * samples.length) - 1)] ?? Number.NaN;

/** Resolves with the milliseconds that the work took. */
export async function measureMs(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Runs something several times, one run after the other, and collects the results. */
export async function repeat<Result>(runs: number, run: () => Promise<Result>): Promise<Result[]> {
  const results: Result[] = [];
  while (results.length < runs) results.push(await run());
  return results;
}
