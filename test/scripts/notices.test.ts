import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { bundledFiles, generatedHeader } from '../../scripts/build/bundled-packages.ts';
import { writeNotices } from '../../scripts/build/notices.ts';
import { scratchFolder } from '../support/command.ts';

const namesIn = (notices) => notices.match(/(?<=^## )\S+(?= \d\S* \()/gm) ?? [];

/** Bundles `main.js` among these files, and returns the bundle's notices. */
async function noticesOf(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  const { metafile } = await build({
    entryPoints: [join(folder, 'main.js')],
    bundle: true,
    format: 'esm',
    metafile: true,
    write: false,
  });
  writeNotices(folder, 'The bundle', bundledFiles(metafile));
  return readFileSync(join(folder, 'licences.md'), 'utf8');
}

const aPackage = (name, fields, files = {}) => ({
  [`node_modules/${name}/package.json`]: JSON.stringify({ name, version: '1.2.3', ...fields }),
  [`node_modules/${name}/index.js`]: `export const value = '${name}';`,
  ...Object.fromEntries(Object.entries(files).map(([file, text]) => [`node_modules/${name}/${file}`, text])),
});
const using = (from) => ({ 'main.js': `export { value } from '${from}';` });

test('a notice has the name, version, licence, source and texts, and what is shaken out gets none', async () => {
  const notices = await noticesOf({
    'main.js': "export { value } from '@kit/used'; import { value as other } from 'unused';",
    ...aPackage(
      '@kit/used',
      { license: 'Apache-2.0', repository: 'kit/used' },
      { 'LICENSE.md': 'Terms', NOTICE: 'Credits' },
    ),
    ...aPackage('unused', {}),
  });
  expect(namesIn(notices)).toEqual(['@kit/used']);
  expect(notices).toMatch(/## @kit\/used 1\.2\.3 \(Apache-2\.0\).*https:\/\/github\.com\/kit\/used\..*Terms.*Credits/s);
});

test('a package that declares a licence and ships no text gets the standard terms', async () => {
  const notices = await noticesOf({
    ...using('kit'),
    ...aPackage('kit', { license: 'MIT', author: 'Ana <a@example.org>' }),
  });
  expect(notices).toMatch(/by Ana, ships no licence file.*Permission is hereby granted/s);
});

test.for([
  [{}, /kit 1\.2\.3 is bundled, but declares no licence/],
  [{ license: 'UNLICENSED' }, /declares no licence/],
  [{ license: 'Rare-1.0' }, /ships no licence text/],
  [{ license: 'MPL-2.0' }, /names no repository/],
])('the build fails for a package with %j', async ([fields, message]) => {
  await expect(noticesOf({ ...using('kit'), ...aPackage('kit', fields) })).rejects.toThrow(message);
});

test('a generated file counts as the package that it names, and must name one', async () => {
  const withTable = (header) =>
    noticesOf({ ...using('./generated/table.js'), 'generated/table.js': `${header}\nexport const value = 1;` });
  expect(namesIn(await withTable(generatedHeader('web-ifc', 'a script')))).toEqual(['web-ifc']);
  await expect(withTable('')).rejects.toThrow(/does not say which package/);
});

test.for([
  ['dist/worker', ['hono', 'yjs', 'web-ifc', '@ifc-lite/data']],
  ['dist/app', ['react', 'three', 'yjs', 'web-ifc']],
  ['dist/cli', ['commander', 'yjs']],
  ['sdk/dist', ['@ifc-lite/data']],
])('the notices in %s name what it contains, and nothing of the machine that built it', ([folder, packages]) => {
  const notices = readFileSync(join(folder, 'licences.md'), 'utf8');
  expect(namesIn(notices)).toEqual(expect.arrayContaining(packages));
  for (const tool of ['miniflare', 'vitest', 'wrangler']) expect(namesIn(notices)).not.toContain(tool);
  expect(notices).not.toMatch(/\(MPL-2\.0\)\n\n(?!Its source code is at https:\/\/)/);
  expect(notices).not.toMatch(/node_modules|registry\./);
  expect(notices).not.toContain(`${process.cwd()}/`);
});
