import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { sdkReport } from '../../scripts/reports/sdk.ts';
import { scratchFolder } from '../support/command.ts';

const PACKAGE = {
  'package.json': JSON.stringify({ name: 'kit', exports: { '.': { types: './index.d.ts', default: './index.mjs' } } }),
  'index.mjs': 'export class Client {}',
  'index.d.ts': "export { Client } from './client.ts';\nexport type * from './issue.ts';\n",
  'client.d.ts': `import type { Issue as Topic } from './issue.ts';
import type { Sets } from './generated/sets.ts';
/** A comment. */
export declare class Client {
    #private;
    /**
     * Another.
     */
    get(id: string): Topic & Sets;
}
export declare function helper(): void;
`,
  'issue.d.ts':
    "import * as z from 'zod';\ntype Status = 'open';\nexport interface Issue {\n    status: Status;\n}\nexport {};\n",
  'generated/sets.d.ts': 'export interface Sets {\n    Pset_WallCommon: string;\n}\n',
};

/** Returns the report after replacing a text in every file. */
function reportWith(text = '', replacement = '') {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(PACKAGE)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content.replaceAll(text, replacement));
  }
  return sdkReport(folder);
}

test('the report holds what users can reach, and only a digest of generated types', async () => {
  const report = await reportWith();
  expect(report).toContain('// kit exports:\n//   Client\n//   type Issue\n');
  expect(report).toContain('class Client {\n    get(id: string): Topic & Sets;\n}');
  expect(report).toMatch(/Sets is generated: sha256 \w{64}/);
  expect(report).not.toMatch(/helper|comment|Pset_/);
});

test.for([
  ['a parameter', 'id: string', 'id: number'],
  ['a type that is reached but not exported', "'open'", "'closed'"],
  ['a template', 'Pset_WallCommon', 'Pset_Wall'],
  ['a class that only remains as a type', 'export class Client {}', 'export {}'],
])('a change of %s shows', async ([, text, replacement]) => {
  expect(await reportWith(text, replacement)).not.toBe(await reportWith());
});

test('a statement that cannot be read is an error', async () => {
  await expect(reportWith('export {};', 'export declare enum Kind {}')).rejects.toThrow(/cannot read/);
});
