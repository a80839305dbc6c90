// Fills a state folder with the code of an earlier commit, and checks that the present code reads all of it.
// The commit's SDK leaves unsent work for the present one, and must itself work against the present service.
// usage: npm run test:compatibility [-- COMMIT...]   (default: those in compatibility/releases.txt)
import { join } from 'node:path';
import { checkOut, explainMissingCommit, releasedCommits } from './compatibility/checkout.ts';
import { compareAnswers } from './compatibility/compare.ts';
import { EXCEPTIONS } from './compatibility/exceptions.ts';
import { fill } from './compatibility/fill.ts';
import { findReadablePaths, readAll } from './compatibility/read.ts';
import { releasedSdkClaims } from './compatibility/released-sdk.ts';
import { leaveUnfinished, resumeWork } from './compatibility/resume.ts';
import { type Claims, loadSdk, SdkProject } from './compatibility/sdk-clients.ts';
import { ServiceProcess } from './compatibility/service.ts';
import { StubServer } from './compatibility/stub-server.ts';
import { leaveUnsentWork } from './compatibility/unsent-work.ts';
import { scratchFolder } from './scratch.ts';

const MAX_LISTED_FAULTS = 30;

async function faultsAmong(claims: Claims): Promise<string[]> {
  const faults: string[] = [];
  for (const [claim, check] of Object.entries(claims))
    await check().catch(({ message }: Error) => faults.push(`not true that ${claim}: ${message}`));
  return faults;
}

/** Lists what the present code gets wrong about the commit's data. */
async function faultsSince(commit: string, stub: StubServer): Promise<string[]> {
  const folder = scratchFolder('compatibility');
  const service = new ServiceProcess(join(folder, 'state'));
  const sdkProject = new SdkProject(service);
  try {
    const checkout = checkOut(commit, join(folder, 'code'));
    await service.start(checkout);
    const [Released, Present] = [await loadSdk(checkout), await loadSdk('.')];
    await sdkProject.create();
    const unsentWorkClaims = await leaveUnsentWork(sdkProject, Released, Present);
    const stored = await fill(service, stub);
    const routes = await findReadablePaths(service, stored.ids);
    const paths = [...routes.keys()];
    const before = await readAll(service, paths);
    const unfinished = await leaveUnfinished(service, stub, stored);
    await service.kill();

    stub.acceptsEvents = true;
    await service.start('.');
    const faults = compareAnswers(routes, before, await readAll(service, paths), EXCEPTIONS);
    console.log(`${commit}: compared ${paths.length} answers.`);
    // Work on data that reads wrongly would only run into timeouts.
    if (!faults.length) faults.push(...(await resumeWork(service, stub, { ...stored, ...unfinished })));
    const sdkClaims = { ...unsentWorkClaims, ...releasedSdkClaims(sdkProject, Released, Present) };
    faults.push(...(await faultsAmong(sdkClaims)));
    console.log(`${commit}: checked ${Object.keys(sdkClaims).length} claims about its SDK and its unsent work.`);
    return faults;
  } finally {
    sdkProject.closeTabs();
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
  const stub = await StubServer.start();
  const faults = await faultsSince(commit, stub).finally(() => stub.close());
  for (const fault of faults.slice(0, MAX_LISTED_FAULTS)) console.error(`  ${fault}`);
  console.log(`${commit}: ${faults.length ? `${faults.length} faults` : 'all data reads the same, and work goes on'}.`);
  if (faults.length) process.exitCode = 1;
}
