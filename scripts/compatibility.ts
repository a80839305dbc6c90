// Fills a state folder with the code of an earlier commit, and checks that the present code reads all of it.
// usage: npm run test:compatibility [-- COMMIT...]   (default: those in compatibility/releases.txt)
import { join } from 'node:path';
import { checkOut, explainMissingCommit, releasedCommits } from './compatibility/checkout.ts';
import { compareAnswers } from './compatibility/compare.ts';
import { EXCEPTIONS } from './compatibility/exceptions.ts';
import { fill } from './compatibility/fill.ts';
import { goOn, leaveUnfinished } from './compatibility/go-on.ts';
import { Outside } from './compatibility/outside.ts';
import { readAll, readable } from './compatibility/read.ts';
import { Service } from './compatibility/service.ts';
import { scratchFolder } from './scratch.ts';

const MOST_SHOWN = 30;

/** What the present code gets wrong about the commit's data. */
async function faultsSince(commit: string, outside: Outside): Promise<string[]> {
  const folder = scratchFolder('compatibility');
  const service = new Service(join(folder, 'state'));
  try {
    await service.start(checkOut(commit, join(folder, 'code')));
    const filled = await fill(service, outside);
    const routes = await readable(service, filled.ids);
    const paths = [...routes.keys()];
    const before = await readAll(service, paths);
    const unfinished = await leaveUnfinished(service, outside, filled);
    await service.kill();

    outside.acceptsEvents = true;
    await service.start('.');
    const faults = compareAnswers(routes, before, await readAll(service, paths), EXCEPTIONS);
    console.log(`${commit}: compared ${paths.length} answers.`);
    // Work on data that reads wrongly would only wait in vain.
    return faults.length ? faults : await goOn(service, outside, { ...filled, ...unfinished });
  } finally {
    await service.kill();
  }
}

const commits = process.argv.length > 2 ? process.argv.slice(2) : releasedCommits();
const missing = commits.map(explainMissingCommit).find(Boolean);
if (missing) {
  console.error(`error: ${missing}`);
  process.exit(1);
}

for (const { route, field, reason } of EXCEPTIONS) console.log(`${field} of GET ${route} is not compared: ${reason}`);
for (const commit of commits) {
  const outside = await Outside.start();
  const faults = await faultsSince(commit, outside).finally(() => outside.close());
  for (const fault of faults.slice(0, MOST_SHOWN)) console.error(`  ${fault}`);
  console.log(`${commit}: ${faults.length ? `${faults.length} faults` : 'all data reads the same, and work goes on'}.`);
  if (faults.length) process.exitCode = 1;
}
