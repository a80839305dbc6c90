import { spawnSync } from 'node:child_process';
import { globSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';

const DECLARATIONS = 'sdk/dist/types';

/** Gives each example a file name that says where it stands, so that an error leads to it. */
function examplesIn(path: string): { name: string; code: string }[] {
  const text = readFileSync(join(DECLARATIONS, path), 'utf8').replace(/^ *\* ?/gm, '');
  return text
    .split(/^@example/m)
    .slice(1)
    .map((rest, index) => {
      const [, language, code] = /^\s*```(tsx?)\s(.*?)```/s.exec(rest) ?? [];
      if (!code) throw new Error(`Example ${index + 1} in ${path} needs a ts or tsx code block.`);
      return { name: `${path.replace('.d.ts', '').replace(/[\\/]/g, '-')}-example-${index + 1}.${language}`, code };
    });
}

test('every @example compiles against the built SDK', () => {
  const examples = globSync('**/*.d.ts', { cwd: DECLARATIONS }).flatMap(examplesIn);
  expect(examples.map(({ name }) => name)).toContain('sdk-src-client-example-1.ts');

  const folder = mkdtempSync(join(tmpdir(), 'storeyboard-examples-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'), 'junction');
  for (const { name, code } of examples) writeFileSync(join(folder, name), code);
  const config = {
    extends: resolve('tsconfig.base.json'),
    compilerOptions: { lib: ['es2024', 'dom'], types: [], jsx: 'react-jsx', moduleDetection: 'force' },
    files: [resolve('test/sdk/types/example-scope.d.ts'), ...examples.map(({ name }) => name)],
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config));

  const { stdout, status } = spawnSync(process.execPath, [resolve('node_modules/typescript/bin/tsc')], {
    cwd: folder,
    encoding: 'utf8',
  });
  expect({ stdout, status }).toEqual({ stdout: '', status: 0 });
});
