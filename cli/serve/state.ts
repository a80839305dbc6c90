import { randomBytes } from 'node:crypto';
import { accessSync, constants, existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { DatabaseSync } from 'node:sqlite';
import { CommandError, explainFileError } from '../command-error.ts';

export const DEFAULT_STATE = '.storeyboard';
export const ADMIN_TOKEN_FILE = 'admin-token';

const SQLITE_BUSY = 5;
/** A killed process takes a moment to release its lock. */
const LOCK_TIMEOUT_MS = 2000;

/** Keeps the connections referenced, because a lock lasts only until its connection is garbage-collected. */
const heldLocks = new Set<DatabaseSync>();

/** A local service's state folder holds what workerd stores, and a few small files beside it. */
export class StateFolder {
  readonly path: string;

  constructor(path: string) {
    this.path = resolve(path);
  }

  /**
   * Makes the folder if need be, and keeps other services out of it: two runtimes would each run the same objects.
   * The lock is SQLite's, which the operating system gives back however this process ends.
   */
  async claim(): Promise<void> {
    try {
      if (mkdirSync(this.path, { recursive: true, mode: 0o700 })) this.write('.gitignore', '*');
      accessSync(this.path, constants.W_OK);
      const { DatabaseSync } = await import('node:sqlite');
      const lock = new DatabaseSync(join(this.path, 'lock'), { timeout: LOCK_TIMEOUT_MS });
      lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
      heldLocks.add(lock);
      this.write('pid', String(process.pid));
    } catch (error) {
      if ((error as { errcode?: number }).errcode !== SQLITE_BUSY)
        throw explainFileError(`use ${this.path} as the state folder`, error);
      throw new CommandError(
        'state-in-use',
        `The state folder ${this.path} is in use by another Storeyboard (process ${this.read('pid') ?? 'unknown'}). ` +
          'Stop that one, or choose another folder with --state or STOREYBOARD_STATE.',
      );
    }
  }

  read(name: string): string | undefined {
    const file = join(this.path, name);
    return (existsSync(file) && readFileSync(file, 'utf8').trim()) || undefined;
  }

  /** Writes a file atomically, so that only this user can read it. */
  write(name: string, line: string): void {
    const file = join(this.path, name);
    writeFileSync(`${file}.new`, `${line}\n`, { mode: 0o600, flush: true });
    renameSync(`${file}.new`, file);
  }

  /** Returns the secret in the named file, and makes one at random the first time. */
  secret(name: string): string {
    const stored = this.read(name);
    if (stored) return stored;
    const secret = randomBytes(32).toString('hex');
    this.write(name, secret);
    return secret;
  }
}
