import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** Lists the commits whose data must keep opening. Each release adds a line to releases.txt. */
export const releasedCommits = (): string[] =>
  readFileSync(join(import.meta.dirname, 'releases.txt'), 'utf8').match(/\S+/g) ?? [];

const git = (...args: string[]): string => spawnSync('git', args, { encoding: 'utf8' }).stdout?.trim() ?? '';

/** Says why a commit cannot be checked out, or returns undefined if it can. */
export function explainMissingCommit(commit: string): string | undefined {
  if (git('rev-parse', '--verify', '--quiet', '--end-of-options', `${commit}^{commit}`)) return undefined;
  return git('rev-parse', '--is-shallow-repository') === 'true'
    ? `This clone is shallow, and lacks the commit ${commit}. Fetch the history with \`git fetch --unshallow\`.`
    : `There is no commit ${commit} here. The check needs git, and a clone with the project's history.`;
}

/** Links this checkout's packages into a copy of the project. The SDK is the copy's own. */
export function linkPackages(folder: string): void {
  const packages = join(folder, 'node_modules');
  mkdirSync(join(packages, '@storeyboard'), { recursive: true });
  symlinkSync(join(folder, 'sdk'), join(packages, '@storeyboard/sdk'), 'junction');
  for (const name of readdirSync('node_modules'))
    if (name === '.bin' || !/^(\.|@storeyboard$)/.test(name))
      symlinkSync(resolve('node_modules', name), join(packages, name), 'junction');
}

/** Unpacks a commit with the packages of its time, and so with the workerd that wrote its state folders. */
export function checkOut(commit: string, folder: string): string {
  const tar = `${folder}.tar`;
  execFileSync('git', ['archive', '--output', tar, '--end-of-options', commit], { stdio: 'inherit' });
  mkdirSync(folder);
  execFileSync('tar', ['-xf', tar, '-C', folder]);
  if (readFileSync(join(folder, 'package-lock.json')).equals(readFileSync('package-lock.json'))) linkPackages(folder);
  else execFileSync('npm', ['ci', '--prefer-offline', '--loglevel=error'], { cwd: folder, stdio: 'inherit' });
  return folder;
}
