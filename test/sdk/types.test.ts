import { spawnSync } from 'node:child_process';
import { globSync, readFileSync } from 'node:fs';
import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';

test('right values compile and wrong ones do not', () => {
  const { stdout, status } = spawnSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'test/sdk/types'], {
    encoding: 'utf8',
  });
  expect({ stdout, status }).toEqual({ stdout: '', status: 0 });
});

test('the bundle holds no templates, no validator and nothing of Node', () => {
  // The comments are dropped first, since their examples name standard sets.
  const code = globSync('sdk/dist/*.js')
    .map((path) => transformSync(readFileSync(path), { minifyWhitespace: true }).code)
    .join('\n');
  expect(code).toContain('Storeyboard');
  expect(code).not.toMatch(/Pset_|from ?"zod"|"node:/);
});
