// These durations are in milliseconds.
export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** Lengthens a delay at random by up to a fifth, so that callers that failed together do not retry together. */
export const jittered = (delay: number): number => Math.round(delay * (1 + Math.random() / 5));

export const iso = (time: number): string => new Date(time).toISOString();

export const isoOrNull = (time: number | null | undefined): string | null => (time ? iso(time) : null);
