// Finds the packages whose code or data a bundle contains.
import { readFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import type { Metafile } from 'esbuild';
import type { Plugin } from 'vite';

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;
const GENERATED_FROM = /^\/\/ Generated from (\S+) /;

/** Returns the first line of a generated file. It names the package that the file's content comes from. */
export const generatedHeader = (packageName: string, script: string): string =>
  `// Generated from ${packageName} by ${script}, and under that package's licence.`;

/** Returns the folders of the packages that a bundled file comes from. The project's own source has none. */
export function packagesOf(file: string): string[] {
  const path = relative('.', file).replaceAll('\\', '/');
  const folder = path.match(PACKAGE_FOLDER)?.[0];
  if (folder) return [folder];
  if (path.includes('/generated/')) {
    const name = readFileSync(path, 'utf8').match(GENERATED_FROM)?.[1];
    if (!name) throw new Error(`${path} does not say which package it comes from. Start it with generatedHeader().`);
    return [`node_modules/${name}`];
  }
  // The SDK is a bundle itself, in which esbuild names each source in a comment.
  if (path.startsWith('sdk/dist/'))
    return (
      readFileSync(path, 'utf8')
        .match(/(?<=^\/\/ )\S+\.[jt]s$/gm)
        ?.flatMap(packagesOf) ?? []
    );
  return [];
}

/** Lists the files of which something is left in esbuild's output, after tree shaking. */
export const bundledFiles = ({ outputs }: Metafile): string[] =>
  Object.values(outputs).flatMap(({ inputs }) => Object.keys(inputs).filter((path) => inputs[path]?.bytesInOutput));

/** Returns a plugin that adds to `files` those of which something is left in Vite's output. */
export const collectBundledFiles = (root: string, files: string[]): Plugin => ({
  name: 'collect-bundled-files',
  generateBundle(_, bundle): void {
    for (const output of Object.values(bundle)) {
      if (output.type === 'asset') files.push(...output.originalFileNames.map((path) => resolve(root, path)));
      else
        for (const [id, { renderedLength }] of Object.entries(output.modules)) {
          const path = id.replace(/\?.*/, '');
          // A style sheet leaves nothing in its chunk. An id that starts with \0 is virtual, and no file.
          if ((renderedLength || path.endsWith('.css')) && !id.startsWith('\0')) files.push(path);
        }
    }
  },
});
