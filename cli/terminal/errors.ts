import { type SheetError, StoreyboardError } from '@storeyboard/sdk';
import { CommanderError } from 'commander';
import { CommandError, EXIT } from '../command-error.ts';
import { type OutputOptions, printNote } from './output.ts';

const HINTS: Record<string, string> = {
  offline: 'Start a service with `storeyboard serve`, or name another with --url.',
  unauthorized: 'Pass a token in STOREYBOARD_TOKEN or with --token.',
  'open-conflicts': 'On this command, that is --skip-conflicts.',
};

function explain({ code, message, details }: StoreyboardError): string[] {
  const cells = code === 'invalid-sheet' ? ((details.errors ?? []) as SheetError[]) : [];
  return [
    `error: ${message} (${code})`,
    ...cells.map(({ row, column, detail }) => `  row ${row}, ${column}: ${detail}`),
    ...(HINTS[code] ? [HINTS[code]] : []),
  ];
}

/** Prints what went wrong, and returns the exit code. */
export function reportError(error: unknown, { json }: OutputOptions): number {
  const printJson = (code: string, details: object = {}): void => {
    if (json) console.log(JSON.stringify({ error: { ...details, code, detail: (error as Error).message } }));
  };
  if (error instanceof CommanderError) {
    // Commander has printed the help, the version or its error message.
    if (error.exitCode === 0) return EXIT.done;
    printJson('usage');
  } else if (error instanceof StoreyboardError) {
    printNote(...explain(error));
    printJson(error.code, error.details);
  } else if (error instanceof CommandError) {
    printNote(`error: ${error.message}`);
    printJson(error.code);
  } else {
    console.error(error);
    printJson('unexpected');
  }
  return EXIT.error;
}
