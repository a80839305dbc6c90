// Fails a unit test that starts the service or a browser. It runs before each test file, under `npm test` too.
import { ChildProcess } from 'node:child_process';
import { matchesGlob, relative } from 'node:path';
import { expect } from 'vitest';
import { UNIT_TESTS } from './settings.ts';

const file = relative('.', expect.getState().testPath ?? '');

// Every program that runs beside a test starts in this method, whichever library starts it.
if (UNIT_TESTS.some((pattern) => matchesGlob(file, pattern)))
  Object.assign(ChildProcess.prototype, {
    spawn(options: { file: string }): never {
      throw new Error(
        `${file} is a unit test, and may not start ${options.file}. ` +
          `Give it a path that does not match ${UNIT_TESTS.join(' or ')}.`,
      );
    },
  });
