import { readdirSync } from 'node:fs';
import { posix } from 'node:path';
import MarkdownIt from 'markdown-it';

/** Installs, builds and local services make these folders, so a fresh clone lacks them. */
const UNTRACKED_FOLDERS = new Set([
  '.git',
  '.storeyboard',
  '.wrangler',
  'coverage',
  'dist',
  'generated',
  'node_modules',
]);

/** Lists the repository's files and folders. A folder's path ends with a slash. */
export const listPaths = (folder = '') =>
  readdirSync(folder || '.', { withFileTypes: true })
    .filter(({ name }) => !UNTRACKED_FOLDERS.has(name))
    .flatMap((entry) =>
      entry.isDirectory() ? [`${folder}${entry.name}/`, ...listPaths(`${folder}${entry.name}/`)] : folder + entry.name,
    );

/** Gives each heading the anchor that GitHub gives it. A repeated heading gets a number. */
function anchorsOf(tokens) {
  const anchors = new Set();
  for (const [index, { type }] of tokens.entries()) {
    if (type !== 'heading_open') continue;
    const title = tokens[index + 1].children.map(({ content }) => content).join('');
    const slug = title
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-');
    let anchor = slug;
    for (let repeat = 1; anchors.has(anchor); repeat++) anchor = `${slug}-${repeat}`;
    anchors.add(anchor);
  }
  return anchors;
}

/** Finds a page's anchors, its code spans, and its relative links and pictures, whose paths it gives from the root. */
export function parsePage(file, text) {
  const tokens = new MarkdownIt().parse(text, {});
  const inline = tokens.flatMap(({ children }) => children ?? []);
  const links = inline
    .flatMap((token) => token.attrGet('href') ?? token.attrGet('src') ?? [])
    .filter((address) => !URL.canParse(address))
    .map((address) => {
      const [path, anchor] = address.split('#').map(decodeURIComponent);
      return { address, path: path ? posix.join(posix.dirname(file), path) : file, anchor };
    });
  const codeSpans = inline.filter(({ type }) => type === 'code_inline').map(({ content }) => content);
  return { anchors: anchorsOf(tokens), links, codeSpans };
}

/**
 * Tells whether a code span names a source file or folder. Routes, R2 keys (`v1/`), built files and patterns with a
 * placeholder (`NAME`, `{id}` or `*`) do not count.
 */
export function isSourcePath(span, paths) {
  if (!/^\.?\w[\w.-]*\/[\w./-]*$/.test(span) || /^v\d+\/|\b[A-Z]{2,}\b(?!\.md)/.test(span)) return false;
  const parts = span.split('/');
  if (parts.some((part) => UNTRACKED_FOLDERS.has(part))) return false;
  return paths.includes(`${parts[0]}/`) || /(\/|\.tsx?)$/.test(span);
}

/** A page may leave out the folders above a path, as in `schemas/issues.ts`. */
export const endsSomePath = (span, paths) =>
  paths.some((path) => `/${path}`.endsWith(`/${span}`) || `/${path}`.endsWith(`/${span}/`));
