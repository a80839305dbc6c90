import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';

export function latestRelease(): string {
  return (
    spawnSync('git', ['describe', '--tags', '--abbrev=0', '--match', 'v*'], { encoding: 'utf8' }).stdout.trim() ||
    'HEAD'
  );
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

/** A commit's files with the packages of its time, and so with the workerd that wrote its state folders. */
export function checkOut(commit: string, folder: string): string {
  const tar = `${folder}.tar`;
  execFileSync('git', ['archive', '--output', tar, '--end-of-options', commit], { stdio: 'inherit' });
  mkdirSync(folder);
  execFileSync('tar', ['-xf', tar, '-C', folder]);
  if (readFileSync(join(folder, 'package-lock.json')).equals(readFileSync('package-lock.json'))) linkPackages(folder);
  else execFileSync('npm', ['ci', '--prefer-offline', '--loglevel=error'], { cwd: folder, stdio: 'inherit' });
  return folder;
}
