import { fitsBytes, formatBytes, LIMITS } from '../../../core/limits.ts';
import { Problem, quote } from '../../../core/problem.ts';
import type { BcfWarning } from '../../../core/schemas/bcf.ts';
import { XmlFault } from '../../xml/fault.ts';
import { ZipError } from '../../zip/error.ts';
import { timeFrom } from '../values.ts';
import type { ArchiveFile } from './files.ts';

const MOST_WARNINGS = 20;
const LONGEST_NAME = 255;

/** Collects warnings about what could not be read as written. Its value methods cut or drop a value, with a warning. */
export class Warnings {
  readonly list: BcfWarning[] = [];

  add(code: string, detail: string): undefined {
    if (this.list.some((warning) => warning.detail === detail)) return;
    if (this.list.length < MOST_WARNINGS) this.list.push({ code, detail });
    else this.list[MOST_WARNINGS] = { code: 'more-warnings', detail: 'There are more warnings than are listed.' };
  }

  missing(reference: string): undefined {
    this.add('missing-file', `${quote(reference)} is named, but is not in the archive.`);
  }

  /** Turns an error in the file into a warning. A failure of storage is not the file's fault, and is rethrown. */
  async attempt<Result>(file: ArchiveFile, read: (file: ArchiveFile) => Promise<Result>): Promise<Result | undefined> {
    try {
      return await read(file);
    } catch (error) {
      if (!(error instanceof XmlFault || error instanceof ZipError || (error instanceof Problem && error.status < 500)))
        throw error;
      return this.add('unreadable-file', `${JSON.stringify(file.name.slice(-200))} was left out: ${error.message}`);
    }
  }

  text(what: string, value: string): string;
  text(what: string, value: string | undefined): string | undefined;
  text(what: string, value: string | undefined): string | undefined {
    if (value === undefined || fitsBytes(value, LIMITS.textBytes)) return value;
    this.add('text-cut', `The ${what} was cut to the limit of ${formatBytes(LIMITS.textBytes)}.`);
    return value.slice(0, new TextEncoder().encodeInto(value, new Uint8Array(LIMITS.textBytes)).read);
  }

  name(what: string, value: string): string;
  name(what: string, value: string | undefined): string | undefined;
  name(what: string, value: string | undefined): string | undefined {
    if (value === undefined || value.length <= LONGEST_NAME) return value;
    this.add('text-cut', `The ${what} was cut to the limit of ${LONGEST_NAME} characters.`);
    return value.slice(0, LONGEST_NAME).toWellFormed();
  }

  time(what: string, value: string | undefined): string | undefined {
    // .NET writes the first day of the year 1 for a date that was never set.
    if (value === undefined || value.startsWith('0001-01-01')) return undefined;
    const fix = 'Write it as 2027-03-31T14:30:00Z.';
    return timeFrom(value) ?? this.add('bad-date', `The ${what} ${quote(value)} was left out. ${fix}`);
  }
}
