import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

function findRoot(folder: string): string {
  if (existsSync(join(folder, 'package.json'))) return folder;
  if (dirname(folder) === folder) throw new Error('The storeyboard package is incomplete: package.json is missing.');
  return findRoot(dirname(folder));
}

/** This folder is the checkout, or the installed package. */
export const PACKAGE_ROOT = findRoot(import.meta.dirname);
