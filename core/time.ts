export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;

/** Up to a fifth longer, so that those who failed together do not return together. */
export const jittered = (delay: number): number => Math.round(delay * (1 + Math.random() / 5));

export const iso = (time: number): string => new Date(time).toISOString();

export const isoOrNull = (time: number | null | undefined): string | null => (time ? iso(time) : null);
