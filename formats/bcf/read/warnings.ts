import { fitsBytes, formatBytes, LIMITS } from '../../../core/limits.ts';
import { Problem, quote } from '../../../core/problem.ts';
import type { BcfWarning } from '../../../core/schemas/bcf.ts';
import { XmlReadError } from '../../xml/error.ts';
import { ZipError } from '../../zip/error.ts';
import { timeFrom } from '../values.ts';
import type { ArchiveFile } from './files.ts';

const MAX_WARNINGS = 20;
const MAX_NAME_LENGTH = 255;

const isFileError = (error: unknown): error is Error =>
  error instanceof XmlReadError || error instanceof ZipError || (error instanceof Problem && error.status < 500);

/** Collects warnings about what could not be read as written, and checks the values that may cause one. */
export class BcfWarningList {
  readonly list: BcfWarning[] = [];

  add(code: string, detail: string): undefined {
    if (this.list.some((warning) => warning.detail === detail)) return;
    if (this.list.length < MAX_WARNINGS) this.list.push({ code, detail });
    else this.list[MAX_WARNINGS] = { code: 'more-warnings', detail: 'There are more warnings than are listed.' };
  }

  addMissingFile(reference: string): undefined {
    this.add('missing-file', `${quote(reference)} is named, but is not in the archive.`);
  }

  /** Turns an error in the file into a warning. A failure of storage is not the file's fault, and is rethrown. */
  async attempt<Result>(file: ArchiveFile, read: (file: ArchiveFile) => Promise<Result>): Promise<Result | undefined> {
    try {
      return await read(file);
    } catch (error) {
      if (!isFileError(error)) throw error;
      return this.add('unreadable-file', `${JSON.stringify(file.name.slice(-200))} was left out: ${error.message}`);
    }
  }

  limitText(what: string, value: string): string;
  limitText(what: string, value: string | undefined): string | undefined;
  limitText(what: string, value: string | undefined): string | undefined {
    if (value === undefined || fitsBytes(value, LIMITS.textBytes)) return value;
    this.add('text-cut', `The ${what} was cut to the limit of ${formatBytes(LIMITS.textBytes)}.`);
    return value.slice(0, new TextEncoder().encodeInto(value, new Uint8Array(LIMITS.textBytes)).read);
  }

  limitName(what: string, value: string): string;
  limitName(what: string, value: string | undefined): string | undefined;
  limitName(what: string, value: string | undefined): string | undefined {
    if (value === undefined || value.length <= MAX_NAME_LENGTH) return value;
    this.add('text-cut', `The ${what} was cut to the limit of ${MAX_NAME_LENGTH} characters.`);
    return value.slice(0, MAX_NAME_LENGTH).toWellFormed();
  }

  parseTime(what: string, value: string | undefined): string | undefined {
    // .NET writes the first day of the year 1 for a date that was never set.
    if (value === undefined || value.startsWith('0001-01-01')) return undefined;
    const fix = 'Write it as 2027-03-31T14:30:00Z.';
    return timeFrom(value) ?? this.add('bad-date', `The ${what} ${quote(value)} was left out. ${fix}`);
  }
}
