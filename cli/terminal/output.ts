export interface OutputOptions {
  json?: boolean;
}

/** Names come from files and other users, and must not control the terminal or start a line of a CI log. */
const blankControlCharacters = (line: string): string => line.replace(/\p{Cc}/gu, ' ');

export const countOf = (amount: number, noun: string): string => `${amount} ${noun}${amount === 1 ? '' : 's'}`;

/** Prints a command's result to standard output, as JSON for a program or as lines for a person. */
export function printResult({ json }: OutputOptions, result: object, lines: string[]): void {
  console.log(json ? JSON.stringify(result) : lines.map(blankControlCharacters).join('\n'));
}

/** Prints to standard error, so that the result can be piped. */
export function printNote(...lines: string[]): void {
  console.error(lines.map(blankControlCharacters).join('\n'));
}
