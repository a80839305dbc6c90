// A guard is a leading apostrophe. It keeps a text from being run as a formula, or taken for a number or date.
import { isShortDate } from './dates.ts';

const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/;

const isGuarded = (text: string): boolean => {
  if (text[0] !== "'") return false;
  const rest = text.replace(/^'+/, '');
  return FORMULA.test(rest) || /^(#|\d[\d\s.,:/+Ee-]*$)/.test(rest) || isShortDate(rest);
};

/** Removes a guard. Other apostrophes belong to the text, as in `'s-Hertogenbosch`. */
export const removeGuard = (text: string): string => (isGuarded(text) ? text.slice(1) : text);

export const guardForCsv = (text: string): string => (FORMULA.test(text) || isGuarded(text) ? `'${text}` : text);

/** A workbook marks its text as text, so only an apostrophe that import would take away needs another. */
export const guardForWorkbook = (text: string): string => (isGuarded(text) ? `'${text}` : text);
