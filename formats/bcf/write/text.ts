import { leaf, type Tag } from '../../xml/write.ts';

/** Turns blank text into undefined: BCF 3.0 allows none anywhere, and 2.1 has no use for it. */
export const nonBlank = (value: string | null | undefined): string | undefined =>
  value && /[^ \t\r\n]/.test(value) ? value : undefined;

export const textTag = (name: string, value: string | null | undefined): Tag[] => leaf(name, nonBlank(value));
