import { execFileSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { releasedCommits } from '../../scripts/compatibility/checkout.ts';
import { launch, scratchFolder } from '../support/command.ts';

async function runIn(cwd, ...commits) {
  const run = launch(commits, { cwd, program: resolve('scripts/compatibility.ts') });
  return { code: await run.ended, stderr: run.stderr };
}

test('a commit that is missing is named, and a shallow clone is told how to get it', async () => {
  const cwd = scratchFolder();
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=Ana', '-c', 'user.email=ana@example.org', ...args], { cwd });
  git('init', '--quiet');
  for (const message of ['First', 'Second']) git('commit', '--quiet', '--allow-empty', '--no-gpg-sign', '-m', message);
  git('clone', '--quiet', '--depth=1', pathToFileURL(cwd).href, 'shallow');

  expect(await runIn(cwd, 'HEAD', 'v9')).toEqual({ code: 1, stderr: expect.stringContaining('no commit v9') });
  expect(await runIn(join(cwd, 'shallow'))).toEqual({
    code: 1,
    stderr: expect.stringMatching(`lacks the commit ${releasedCommits()[0]}.*git fetch --unshallow`),
  });
});
