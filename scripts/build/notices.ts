// Writes the third-party notices that ship beside each bundle.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagesOf } from './bundled-packages.ts';

interface PackageJson {
  name: string;
  version: string;
  license?: unknown;
  author?: string | { name: string };
  repository?: string | { url: string };
}

/** Wrangler would upload a .txt file as a module of the Worker. */
const NOTICES_FILE = 'licences.md';
const LICENCE_FILE = /^(licen[cs]e|unlicense|copying)\b/i;
const NOTICE_FILE = /^notice\b/i;

function readFiles(folder: string, pattern: RegExp): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && pattern.test(entry.name))
    .map(({ name }) => name)
    .sort()
    .map((name) => readFileSync(join(folder, name), 'utf8').replaceAll('\r', '').trim())
    .filter(Boolean);
}

/** Some packages declare a licence and ship no text. They get that licence's standard terms. */
function standardText({ name, author }: PackageJson, licence: string): string {
  const path = join(import.meta.dirname, 'licence-texts', `${licence}.txt`);
  if (!existsSync(path))
    throw new Error(`${name} ships no licence text. Put the terms of ${licence} in scripts/build/licence-texts/.`);
  const authorName = (typeof author === 'string' ? author.replace(/\s*[<(].*/, '') : author?.name) ?? 'its authors';
  const preface = `This package, by ${authorName}, ships no licence file. These are the terms of the licence that it declares.`;
  return `${preface}\n\n${readFileSync(path, 'utf8').trim()}`;
}

/** Turns the forms that package.json allows for a repository into a web address. */
function sourceUrl({ repository }: PackageJson): string | undefined {
  return (typeof repository === 'string' ? repository : repository?.url)
    ?.replace(/^(github:)?(?=[\w.-]+\/[\w.-]+$)/, 'https://github.com/')
    .replace(/^git@([^:]+):/, 'https://$1/')
    .replace(/^(git\+)?(https?|ssh|git):\/\/(git@)?/, 'https://')
    .replace(/\.git$/, '');
}

function noticeOf(folder: string): string {
  const manifest: PackageJson = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const { name, version, license: licence } = manifest;
  if (typeof licence !== 'string' || /^(UNLICENSED)?$/.test(licence))
    throw new Error(`${name} ${version} is bundled, but declares no licence.`);
  const source = sourceUrl(manifest);
  if (!source && licence.includes('MPL')) throw new Error(`${name} is under ${licence}, but names no repository.`);
  const texts = readFiles(folder, LICENCE_FILE);
  if (!texts.length) texts.push(standardText(manifest, licence));
  return [
    `## ${name} ${version} (${licence})`,
    ...(source ? [`Its source code is at ${source}.`] : []),
    ...[...texts, ...readFiles(folder, NOTICE_FILE)].map((text) => `\`\`\`\`text\n${text}\n\`\`\`\``),
  ].join('\n\n');
}

/** Writes the notices for `files` into the bundle's folder. Throws if one comes from a package that has no licence. */
export function writeNotices(folder: string, bundleName: string, files: string[]): void {
  const packages = new Set([...new Set(files)].flatMap(packagesOf));
  const notices = [...new Set([...packages].map(noticeOf))].sort();
  const introduction = notices.length
    ? `${bundleName} contains code or data from these packages, each under its own licence.`
    : `${bundleName} contains nothing from other packages.`;
  writeFileSync(join(folder, NOTICES_FILE), `${['# Third-party notices', introduction, ...notices].join('\n\n')}\n`);
}
