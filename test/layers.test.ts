import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, resolve } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';

const OBJECTS = 'durable-objects';
const FEATURES = `${OBJECTS}/features`;

// Each row names the folder that imports, the file that it imports, and whether it imports only a type.
const FORBIDDEN = [
  ['core', 'formats/a.ts'],
  ['formats/ifc', 'geometry/a.ts'],
  ['geometry/plans', `${OBJECTS}/platform/a.ts`, 'type'],
  ['connectors/trackers', 'formats/a.ts'],
  [`${OBJECTS}/platform`, `${OBJECTS}/contracts/a.ts`, 'type'],
  [`${OBJECTS}/sync`, `${FEATURES}/issues/a.ts`],
  [`${OBJECTS}/contracts`, `${FEATURES}/issues/a.ts`, 'type'],
  [`${OBJECTS}/contracts`, 'formats/a.ts'],
  [`${FEATURES}/sheets`, `${FEATURES}/edits/a.ts`, 'type'],
  [`${FEATURES}/issues`, `${FEATURES}/a-new-feature/a.ts`],
  [`${FEATURES}/issues`, `${OBJECTS}/project/index.ts`],
  [`${OBJECTS}/project`, `${FEATURES}/issues/a.ts`],
  ['worker/routes/issues', `${FEATURES}/issues/a.ts`, 'type'],
  ['worker/routes', `${OBJECTS}/project/index.ts`],
  ['worker/http', `${OBJECTS}/sync/a.ts`],
  ['sdk/src', 'formats/a.ts'],
  ['app/ui', 'core/a.ts'],
  ['cli', 'worker/a.ts'],
];
const ALLOWED = [
  ['geometry/plans', 'formats/a.ts'],
  [`${OBJECTS}/contracts`, 'formats/a.ts', 'type'],
  [`${FEATURES}/sheets`, `${FEATURES}/models/a.ts`],
  [`${FEATURES}/sheets`, `${OBJECTS}/contracts/a.ts`],
  [`${FEATURES}/trackers`, 'connectors/trackers/a.ts'],
  [`${OBJECTS}/project`, `${FEATURES}/issues/in-project.ts`],
  ['worker/routes/issues', `${OBJECTS}/contracts/a.ts`],
];

const root = mkdtempSync(join(tmpdir(), 'storeyboard-test-'));
const fileOf = (row) => `${row[0]}/imports-${[...FORBIDDEN, ...ALLOWED].indexOf(row)}.ts`;
let faults;

function write(path, text) {
  mkdirSync(dirname(join(root, path)), { recursive: true });
  writeFileSync(join(root, path), text);
}

beforeAll(() => {
  write('biome.json', JSON.stringify({ ...JSON.parse(readFileSync('biome.json', 'utf8')), vcs: { enabled: false } }));
  cpSync('scripts/lint', join(root, 'scripts/lint'), { recursive: true });
  for (const row of [...FORBIDDEN, ...ALLOWED]) {
    const [folder, file, type] = row;
    write(file, 'export class A {}\n');
    const use = type ? 'export type B = A;' : 'export const b = new A();';
    write(fileOf(row), `import ${type ? 'type ' : ''}{ A } from '${relative(folder, file)}';\n${use}\n`);
  }
  write('core/hen.ts', "import type { Egg } from './egg.ts';\nexport interface Hen { egg: Egg }\n");
  write('core/egg.ts', "import type { Hen } from './hen.ts';\nexport interface Egg { hen: Hen }\n");
  const command = [
    resolve('node_modules/@biomejs/biome/bin/biome'),
    'lint',
    '--reporter=rdjson',
    '--max-diagnostics=none',
  ];
  const { diagnostics } = JSON.parse(spawnSync(process.execPath, command, { cwd: root, encoding: 'utf8' }).stdout);
  faults = (file) => diagnostics.filter(({ location }) => location?.path === file).map(({ code }) => code.value);
});
afterAll(() => rmSync(root, { recursive: true, force: true }));

test.for(FORBIDDEN)('the linter refuses an import in %s of %s', (row) => {
  expect(faults(fileOf(row))).toEqual([expect.stringMatching(/noRestrictedImports|plugin/)]);
});

test.for(ALLOWED)('the linter allows an import in %s of %s', (row) => {
  expect(faults(fileOf(row))).toEqual([]);
});

test('the linter refuses a cycle of types', () => {
  expect(faults('core/hen.ts')).toEqual(['lint/suspicious/noImportCycles']);
});
