import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { endsSomePath, isSourcePath, listPaths, parsePage } from './markdown.ts';

const INDEX = 'docs/README.md';

const paths = listPaths();
const pages = new Map(
  paths.filter((path) => path.endsWith('.md')).map((file) => [file, parsePage(file, readFileSync(file, 'utf8'))]),
);

function resolves({ path, anchor }) {
  if (anchor && pages.has(path)) return pages.get(path).anchors.has(anchor);
  return paths.includes(path) || paths.includes(`${path}/`);
}

describe.each([...pages])('%s', (_, { links, codeSpans }) => {
  test('its links, anchors and pictures resolve', () => {
    expect(links.filter((link) => !resolves(link)).map(({ address }) => address)).toEqual([]);
  });

  test('the source paths that it names exist', () => {
    expect(codeSpans.filter((span) => isSourcePath(span, paths) && !endsSomePath(span, paths))).toEqual([]);
  });
});

test('the index lists every page of the manual', () => {
  const listed = [INDEX, ...pages.get(INDEX).links.map(({ path }) => path)];
  expect([...pages.keys()].filter((file) => file.startsWith('docs/') && !listed.includes(file))).toEqual([]);
});

test('every picture is on a page', () => {
  const linked = [...pages.values()].flatMap(({ links }) => links.map(({ path }) => path));
  expect(paths.filter((path) => /^docs\/pictures\/./.test(path) && !linked.includes(path))).toEqual([]);
});

describe('the checks themselves', () => {
  test('links and anchors are read as GitHub reads them, and not from code blocks', () => {
    const { links, anchors } = parsePage(
      'docs/a/page.md',
      '# Exit codes and `--json`\n## Limits\n## Limits\n[a](../b.md#c) ![d](e.png) [f](#limits) [g](https://example.com)\n' +
        '```\n# comment [h](i.md)\n```',
    );
    expect([...anchors]).toEqual(['exit-codes-and---json', 'limits', 'limits-1']);
    expect(links.map(({ path, anchor }) => [path, anchor])).toEqual([
      ['docs/b.md', 'c'],
      ['docs/a/e.png', undefined],
      ['docs/a/page.md', 'limits'],
    ]);
  });

  test('a missing file or anchor does not resolve', () => {
    expect([{ path: 'docs/gone.md' }, { path: INDEX, anchor: 'gone' }].filter(resolves)).toEqual([]);
  });

  test('a missing source path is told from a route, a built file and a pattern', () => {
    const missing = ['core/gone', 'gone/file.ts', 'gone/', 'ore/limits.ts'];
    const others = ['core/limits.ts', '/v1/me', 'acme/tower', 'dist/sample/library.ifc', 'core/NAME.ts', 'test/*.ts'];
    expect([...missing, ...others].filter((span) => isSourcePath(span, paths) && !endsSomePath(span, paths))).toEqual(
      missing,
    );
  });
});
