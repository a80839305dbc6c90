export const EXIT = { done: 0, checkFailed: 1, error: 2 } as const;

/** The command stops with this error for a reason that the user can act on. It is shown without a stack trace. */
export class CommandError extends Error {
  readonly code: string;

  constructor(code: string, detail: string) {
    super(detail);
    this.code = code;
  }
}

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EEXIST: 'a file is in the way',
  ENOTDIR: 'a file is in the way',
  EISDIR: 'it is a folder',
  ENOSPC: 'the disk is full',
  EROFS: 'the disk is read-only',
};

/** Puts an error of the file system into words. Any other error is returned as it is. */
export function explainFileError(action: string, error: unknown): unknown {
  const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''];
  return cause ? new CommandError('file', `Cannot ${action}: ${cause}.`) : error;
}
